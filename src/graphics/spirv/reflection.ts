/** What a shader tells its pipeline, and the keys by which the pipeline chooses a variant of it. */
import type { BufferFormat } from '../../physical/format-table.js';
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
export interface Resource extends DescriptorId {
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

/** An attribute that is fetched as whole words and unpacked by the shader. */
export interface PackedAttribute {
  /** Its bytes begin so far into the first word. */
  shift: number;
  format: GPUVertexFormat;
}

/** What passes through one location. */
export interface Slot {
  location: number;
  /** Which of the two colours of dual-source blending it is. */
  index: number;
  scalar: Scalar;
  /** Its decorations of interpolation. */
  qualifiers: number[];
}

/** What a shader asks of its pipeline. */
export interface Reflection {
  resources: Resource[];
  driverValues: DriverValue[];
  /** The bytes of the program's own push constants. */
  pushConstantsSize: number;
  inputs: Slot[];
  outputs: Slot[];
  /** Of a compute shader. */
  workgroupSize?: number[];
  hasBarrier: boolean;
  writesSampleMask: boolean;
  /** It may give a point another size than one pixel. */
  sizesPoints: boolean;
  readsPointCoord: boolean;
  readsFacing: boolean;
}

/** How a sampler filters. Each flag is true for linear. */
export interface Filter {
  mag: boolean;
  min: boolean;
  mip: boolean;
  minLod: number;
  maxLod: number;
}

/** What `CLAMP_TO_BORDER` reads beyond an image. */
export interface Border {
  /** Whether each axis has the border. */
  axes: boolean[];
  color: number[];
  /** The sampler's `VkCompareOp`. */
  compareOp: number;
}

/** The state of a sampler that WebGPU's lack. */
export interface SamplerState {
  /** It has one if it has a border or coordinates in texels. */
  filter?: Filter;
  border?: Border;
  bias?: number;
  isUnnormalized?: boolean;
}

/** What a shader needs to know of a view, to give it a border. */
export interface BorderedView {
  /** What each component reads: a channel that the format has, or `0` or `1`. */
  swizzle: string;
  hasLevels: boolean;
  /** Its depth is a fixed-point number, so references are clamped. */
  clampsReference: boolean;
}

/** What a bound descriptor has that WebGPU cannot give the shader as it was written. */
export interface DescriptorKey {
  /** A buffer of so many bytes, which is fewer than the shader's block has. */
  range?: number;
  /** An image that WebGPU cannot filter, and whose sampler may ask for that. */
  unfilterable?: { format: string; levels: number };
  /** A sampler that filters. It has this key only beside an image that has the one above. */
  filter?: Filter;
  /** A sampler with state that the shader has to apply. */
  sampler?: SamplerState;
  /** An image that may be sampled with a border. It has this key only beside a sampler that has one. */
  bordered?: BorderedView;
  /** A storage image of this format, which the shader does not declare. HLSL compilers guess one, and Slang gives none. */
  storageFormat?: GPUTextureFormat;
  /** A storage buffer with a device address, which a shader that follows addresses writes. */
  isAddressed?: boolean;
  /** A texel buffer with this format. */
  texelFormat?: BufferFormat;
  /** A view with this swizzle, where the browser has none. */
  swizzle?: string;
}

/** The key of each descriptor that has one, by {@link nameOf}. Most draws have none. */
export type DescriptorKeys = Record<string, DescriptorKey | undefined>;

/** An attribute that the vertex shader fetches by itself. */
export interface FetchedAttribute {
  /** Which of the fetched vertex buffers has it. */
  buffer: number;
  offset: number;
  stride: number;
  format: GPUVertexFormat;
}

/** Primitives that WebGPU cannot draw, and the vertex shader makes from those that it can. */
export interface Assembly {
  topology: 'points' | 'list' | 'strip' | 'fan';
  /** What is drawn for each: a triangle, its three edges, or a square at each vertex. */
  mode: 'fill' | 'line' | 'point';
  restarts: boolean;
}

/** All that a vertex shader needs to know, to assemble primitives. */
export interface AssemblyKey extends Assembly {
  /** By location. */
  attributes: Record<number, FetchedAttribute | undefined>;
  /** Of a polygon that is not filled: whether its front faces are culled, its back faces, and whether the front is clockwise. */
  facing?: { cullsFront: boolean; cullsBack: boolean; isClockwise: boolean };
  /** Of such a polygon. `unit` is what the constant factor counts, or is 0 for depth that is a float. */
  depthBias?: { constant: number; clamp: number; slope: number; unit: number };
}

/** The rest of a variant's key: what the pipeline decides, once it has the reflection of all its stages. */
export interface LinkKey {
  /** Where each of the resources is bound. */
  bindings: [group: number, binding: number][];
  /** The locations of the entry point, which need not be those that the shader declares. */
  inputs: Slot[];
  outputs: Slot[];
  /** Vertex: the position's Y is negated. */
  negatesY?: boolean;
  /** Vertex: depth runs from 1 to 0, for a viewport whose `minDepth` is the greater. */
  reversesZ?: boolean;
  /** Vertex: the attributes that WebGPU cannot fetch in their own format, by location. */
  packedAttributes?: Record<number, PackedAttribute | undefined>;
  /** Vertex: it fetches its vertices, and assembles primitives. */
  assembly?: AssemblyKey;
  /** Both: the location at which such a vertex shader passes on the point's coordinates and the polygon's facing. */
  assemblySlot?: Slot;
  /** Fragment: the pass has no depth, so the shader's own is dropped. */
  lacksDepth?: boolean;
  /** Fragment: the pass has four samples. */
  isMultisampled?: boolean;
  /** Fragment: it runs for each sample, whatever it reads. */
  isPerSample?: boolean;
  /** Fragment: the shader itself turns alpha into coverage. */
  coversByAlpha?: boolean;
  /** The control flow of every function is flattened, which WGSL accepts where it refuses the original. */
  isFlat?: boolean;
}
