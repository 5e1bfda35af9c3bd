/** What a shader tells its pipeline. */
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import type { Scalar } from './module.js';

/** The set of push constants and driver data, which is no program's. The driver's other sets are below it. */
export const PUSH_CONSTANTS = -1;

/** The bytes of driver data that each stage has. They follow the push constants, in the same uniform buffer. */
export const DRIVER_DATA_SIZE = 128;
/** The most bytes that the buffer of push constants and driver data can have. */
export const MAX_CONSTANTS_SIZE: number = PUSH_CONSTANTS_SIZE + 2 * DRIVER_DATA_SIZE;

/** One descriptor of a pipeline layout. */
export interface DescriptorId {
  set: number;
  binding: number;
  element: number;
}

/** A descriptor as the key of a map. */
export function nameOf({ set, binding, element }: DescriptorId): string {
  return `${set} ${binding} ${element}`;
}

/** One buffer, image or sampler of a shader. A descriptor may give several. */
export interface ShaderResource extends DescriptorId {
  variable: number;
  kind: 'uniform' | 'storage' | 'image' | 'sampler';
  isWritten: boolean;
  /** The bytes of a buffer that the shader declares. */
  size: number;
  /** WebGPU's description of an image or a sampler. */
  declared?: Pick<GPUBindGroupLayoutEntry, 'sampler' | 'texture' | 'storageTexture'>;
  /** An image that is sampled with the sampler of another descriptor. */
  hasSeparateSampler?: boolean;
  /** An image that is compared at a level which WGSL cannot choose. */
  needsOneLevel?: boolean;
  /** An image whose descriptor the shader also declares with another type, so the view may not fit this one. */
  isAliased?: boolean;
  /** An element of an array that is indexed by a variable. Programs leave unwritten those that they do not choose. */
  isOptional?: boolean;
  /** A storage buffer that is written by a compute shader which also follows device addresses. */
  isBesideAddresses?: boolean;
  /** A sampler whose clamps on the level of detail the shader applies. WebGPU gets them rounded outwards. */
  hasWholeLevels?: boolean;
  /** A linear sampler that WebGPU gets as a nearest one, for an image of this format. */
  nearestFor?: { format: string; isFilteredByShader: boolean };
}

/** The set of the buffers from which a vertex shader fetches: its indices, and then its vertices. */
export const FETCHED_SET = -2;

/** The set of the one buffer into which all device addresses point. */
export const ADDRESSES_SET = -3;

/** The words that describe a draw to its vertex shader. */
export const enum DrawWord {
  /** The vertex offset of an indexed draw, and the first vertex of any other. */
  BaseVertex,
  BaseInstance,
  DrawIndex,
  FirstIndex,
  /** The bytes of an index, which are 0 in a draw without any, and where the indices begin in their binding. */
  IndexSize,
  IndexOffset,
  /** Floats, of the viewport. The first two are the size of a pixel in clip space, where `w` is 1. */
  PixelWidth,
  PixelHeight,
  MinDepth,
  DepthRange,
  /** The word at which each fetched vertex buffer begins in its binding. */
  VertexOffsets,
}

/** A word that the driver writes for each draw or dispatch, at `offset` among the push constants. */
export interface DriverValue extends DescriptorId {
  /**
   * The bytes, the texels or the address of a buffer's descriptor, the layers of an image's view, or the {@link DrawWord}
   * that `binding` is.
   */
  kind: 'range' | 'texels' | 'address' | 'layers' | 'draw';
  offset: number;
}

/** What passes through one location. */
export interface InterfaceSlot {
  location: number;
  /** Which of the two colours of dual-source blending it is. */
  index: number;
  scalar: Scalar;
  /** Its decorations of interpolation. */
  qualifiers: number[];
}

/** What a shader asks of its pipeline. */
export interface Reflection {
  resources: ShaderResource[];
  driverValues: DriverValue[];
  /** The bytes of the program's own push constants. */
  pushConstantsSize: number;
  inputs: InterfaceSlot[];
  outputs: InterfaceSlot[];
  /** Of a compute shader. */
  workgroupSize?: number[];
  hasBarrier: boolean;
  writesSampleMask: boolean;
  /** It may give a point another size than one pixel. */
  sizesPoints: boolean;
  readsPointCoord: boolean;
  readsFacing: boolean;
}
