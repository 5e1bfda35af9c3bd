/**
 * Where `translateSpirv` binds a shader's resources. It sees one stage at a time, so a descriptor keeps its own numbers where
 * it can, and what needs a new number takes one from a range that only its stage uses.
 */
import { refuse } from '../../base/failure.js';
import { roundUp } from '../common/arithmetic.js';
import type { Stage } from '../spirv/grammar.js';
import type { LinkKey } from '../spirv/link-key.js';
import { ShaderError } from '../spirv/module.js';
import {
  DrawWord,
  PUSH_CONSTANTS,
  type DriverValue,
  type Reflection,
  type ShaderResource,
} from '../spirv/reflection.js';

/** A binding of WebGPU's. */
export interface SpirvPlace {
  group: number;
  binding: number;
}

/** One descriptor of Vulkan's. */
export interface SpirvDescriptorId {
  set: number;
  binding: number;
  /** Its index in an array of descriptors, or 0. */
  element: number;
}

/** A buffer, an image or a sampler that the shader uses. A combined image sampler gives two. */
export interface SpirvDescriptor extends SpirvDescriptorId {
  kind: 'uniform' | 'storage' | 'image' | 'sampler';
  /** Its group in WebGPU, which is its set. */
  group: number;
  /** Its entry in the layout of that group, with WebGPU's `binding`. */
  layout: GPUBindGroupLayoutEntry;
}

/** A `u32` that the shader cannot ask WGSL for, and that the program must write beside the push constants. */
export interface SpirvDriverValue {
  /** The bytes of a buffer's binding, the layers of an image's view, or the draw's own numbers. */
  kind: 'range' | 'layers' | 'baseVertex' | 'baseInstance' | 'drawIndex';
  /** The buffer or the image. */
  descriptor?: SpirvDescriptorId;
  /** Where it goes, in bytes. */
  offset: number;
}

/** The uniform buffer that has the push constants, each at its own offset. */
export interface SpirvPushConstants {
  group: number;
  /** Its entry in the layout of that group. The buffer needs `buffer.minBindingSize` bytes. */
  layout: GPUBindGroupLayoutEntry;
  /** Most shaders have none. */
  driverValues: SpirvDriverValue[];
}

/** Where the resources of a stage went. */
export interface SpirvBindings {
  descriptors: SpirvDescriptor[];
  /** It has none if the shader uses none. */
  pushConstants?: SpirvPushConstants;
}

/** WebGPU's bindings end at 999. Those below the push constants are the program's, and the rest are for new numbers. */
export const PUSH_CONSTANTS_PLACE: SpirvPlace = { group: 0, binding: 399 };
const NEW_BINDINGS = { vertex: 400, fragment: 700, compute: 700, count: 300 };

/** The bits of `GPUShaderStage`, which a build step that runs in Node does not have. */
const VISIBILITY: Record<Stage, number> = { vertex: 1, fragment: 2, compute: 4 };
const UNIFORM_ALIGNMENT = 16;

const DRAW_WORDS: Record<number, SpirvDriverValue['kind']> = {
  [DrawWord.BaseVertex]: 'baseVertex',
  [DrawWord.BaseInstance]: 'baseInstance',
  [DrawWord.DrawIndex]: 'drawIndex',
};

function describeValue({ kind, set, binding, element, offset }: DriverValue): SpirvDriverValue {
  if (kind === 'draw') return { kind: DRAW_WORDS[binding], offset };
  return { kind: kind as 'range' | 'layers', descriptor: { set, binding, element }, offset };
}

function layoutOf(
  { kind, isWritten, declared, size }: ShaderResource,
  stage: Stage,
  binding: number,
): GPUBindGroupLayoutEntry {
  const common = { binding, visibility: VISIBILITY[stage] };
  if (declared) return { ...common, ...declared };
  if (kind === 'uniform')
    return { ...common, buffer: { type: kind, minBindingSize: roundUp(size, UNIFORM_ALIGNMENT) } };
  return { ...common, buffer: { type: isWritten ? 'storage' : 'read-only-storage' } };
}

/** Gives each resource a place. `places` has them in the order of the reflection. */
export function placeResources(
  stage: Stage,
  { resources, driverValues }: Reflection,
  forPush: SpirvPlace,
): SpirvBindings & { places: LinkKey['bindings'] } {
  const newCounts = new Map<number, number>();
  const taken = new Set<string>();
  const bindingOf = (resource: ShaderResource): number => {
    const { set, binding, element, kind } = resource;
    const hasImage = (other: ShaderResource): boolean =>
      other.kind === 'image' && other.set === set && other.binding === binding;
    const keepsNumber =
      !element && binding < PUSH_CONSTANTS_PLACE.binding && !(kind === 'sampler' && resources.some(hasImage));
    if (keepsNumber && !taken.has(`${set} ${binding}`)) {
      taken.add(`${set} ${binding}`);
      return binding;
    }
    const count = newCounts.get(set) ?? 0;
    if (count === NEW_BINDINGS.count) throw new ShaderError(`set ${set} needs more than ${count} new bindings`);
    newCounts.set(set, count + 1);
    return NEW_BINDINGS[stage] + count;
  };

  const bindings: SpirvBindings = { descriptors: [] };
  const places = resources.map((resource): [number, number] => {
    const { set, binding, element, kind } = resource;
    if (set === PUSH_CONSTANTS) {
      const layout = layoutOf(resource, stage, forPush.binding);
      bindings.pushConstants = { group: forPush.group, layout, driverValues: driverValues.map(describeValue) };
      return [forPush.group, forPush.binding];
    }
    const layout = layoutOf(resource, stage, bindingOf(resource));
    if (set === forPush.group && layout.binding === forPush.binding)
      refuse('pushConstants', `the place of the descriptor at set ${set}, binding ${binding}`, 'Pass a free one');
    bindings.descriptors.push({ set, binding, element, kind, group: set, layout });
    return [set, layout.binding];
  });
  return { ...bindings, places };
}
