/** What the passes share. */
import type { DescriptorKeys } from './descriptor-keys.js';
import { Decoration, isChain, Op, Storage, type Stage } from './grammar.js';
import { ShaderError, type Instruction, type Module } from './module.js';
import {
  PUSH_CONSTANTS,
  type DescriptorId,
  type DrawWord,
  type DriverValue,
  type ShaderResource,
} from './reflection.js';

/** One entry point of a module, as a pipeline names it. */
export interface ShaderSource {
  words: Uint32Array;
  stage: Stage;
  name: string;
  /** The bits of each specialisation constant that the pipeline sets, by its id. */
  specialization: ReadonlyMap<number, number>;
  descriptors?: DescriptorKeys;
  /** A vertex shader that assembles primitives fetches from so many vertex buffers. */
  fetchedBuffers?: number;
  /** The device's features. By default it has none. */
  features?: ReadonlySet<string>;
}

/** A built-in, or a scalar or vector at a location, within an input or output variable. */
export interface InterfacePart {
  variable: number;
  /** The indices that lead to it from its variable. */
  path: number[];
  type: Instruction;
  builtIn?: number;
  location: number;
  component: number;
  /** Which of the two colours of dual-source blending it is. */
  index: number;
  /** Its decorations of interpolation and invariance. */
  qualifiers: number[];
}

/** The functions through which the entry point of an assembling shader reaches what the driver binds. */
export interface FetchFunctions {
  /** Each gives the word at an index. */
  indexWord: number;
  vertexWords: number[];
  /** Each gives one word that describes the draw. */
  drawWords: Map<DrawWord, number>;
}

/** A shader on its way through the passes. Each pass edits the module, and fills in what it has found. */
export class ShaderState {
  /** The function of the program's entry point. */
  entry = 0;
  /** The index of each variable that stands for one element of an array of descriptors. */
  readonly elements = new Map<number, number>();
  /** It indexes descriptors by a variable, so it has elements that it may never use. */
  hasDynamicIndexing = false;
  readonly resources: ShaderResource[] = [];
  /** The resource of each variable. Several variables of a buffer may have one. */
  readonly resourceOf = new Map<number, ShaderResource>();
  /** The dimension that each image was declared with. */
  readonly declaredDims = new Map<ShaderResource, number>();
  readonly driverValues: DriverValue[] = [];
  /** The variables of those, which are push constants beside the program's own. */
  readonly driverVariables = new Set<number>();
  pushConstantsSize = 0;
  /** The variable into which device addresses point, if the shader has any. */
  addressSpace?: number;
  fetchFunctions?: FetchFunctions;
  inputs: InterfacePart[] = [];
  outputs: InterfacePart[] = [];

  constructor(
    readonly module: Module,
    readonly source: ShaderSource,
  ) {}

  /** The descriptor that a variable is bound to. */
  descriptorOf(variable: number): DescriptorId {
    const { module } = this;
    const number = (kind: number): number => module.decoration(variable, kind)?.[0] ?? 0;
    if (module.get(variable).args[0] === Storage.PushConstant) return { set: PUSH_CONSTANTS, binding: 0, element: 0 };
    const element = this.elements.get(variable) ?? 0;
    return { set: number(Decoration.DescriptorSet), binding: number(Decoration.Binding), element };
  }

  /** `original` is the program's variable, if the resource has another. */
  addResource(resource: ShaderResource, original = resource.variable): ShaderResource {
    if (this.hasDynamicIndexing && this.elements.has(original)) resource.isOptional = true;
    this.resources.push(resource);
    this.resourceOf.set(resource.variable, resource);
    return resource;
  }

  /** The operands of an execution mode, if the shader has it. */
  mode(kind: number): number[] | undefined {
    return this.module.modes.find(({ args }) => args[1] === kind)?.args.slice(2);
  }
}

/** The storage classes of descriptors and push constants. */
export const BOUND_STORAGE: number[] = [
  Storage.UniformConstant,
  Storage.Uniform,
  Storage.StorageBuffer,
  Storage.PushConstant,
];

/** The variable or parameter that a pointer leads into, and the indices on the way. */
export function tracePointer(module: Module, pointer: number): { root: number; indices: number[] } {
  let indices: number[] = [];
  for (;;) {
    const { op, args } = module.get(pointer);
    if (!isChain(op) && op !== Op.CopyObject) return { root: pointer, indices };
    module.spend(1 + indices.length);
    [pointer, indices] = [args[0], [...args.slice(1), ...indices]];
  }
}

/** Whether a type is that of an image or a sampler. */
export function isOpaque({ op }: Instruction): boolean {
  return op === Op.TypeImage || op === Op.TypeSampler || op === Op.TypeSampledImage;
}

/** The variable that the image or the sampler of a value was loaded from. */
export function traceOpaque(module: Module, value: number, part: 'image' | 'sampler'): number {
  for (;;) {
    const { op, args } = module.get(value);
    if (op === Op.Variable && args[0] === Storage.UniformConstant) return value;
    if (op !== Op.Load && op !== Op.CopyObject && op !== Op.Image && op !== Op.SampledImage)
      throw new ShaderError(`it chooses the ${part} %${value} at run time, which WGSL cannot`);
    module.spend();
    value = args[op === Op.SampledImage && part === 'sampler' ? 1 : 0];
  }
}
