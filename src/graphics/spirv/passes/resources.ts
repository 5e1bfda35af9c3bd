/** Finds the descriptors that a shader uses, and gives each part of each a variable of its own, as WGSL has them. */
import { Decoration, isAtomic, isChain, Op, Storage } from '../grammar.js';
import { pointersOf, pointerSpan, ShaderError, type Instruction, type Module } from '../module.js';

/** One buffer, image or sampler of a shader. Push constants are a buffer in the set {@link PUSH_CONSTANTS}. */
export interface Resource {
  variable: number;
  set: number;
  binding: number;
  element: number;
  kind: 'uniform' | 'storage' | 'image' | 'sampler';
  isWritten: boolean;
  /** The bytes of a buffer that the shader declares. */
  size: number;
}

/** The set of push constants, which is no program's. */
export const PUSH_CONSTANTS = -1;

const BOUND: number[] = [Storage.UniformConstant, Storage.Uniform, Storage.StorageBuffer, Storage.PushConstant];
/** Where `OpTypeImage` says whether it is for sampling, and its value for a storage image. */
const [SAMPLED, FOR_STORAGE] = [5, 2];

/** Replaces each array of descriptors by the elements that are used, and gives the index of each. */
function splitArrays(module: Module): Map<number, number> {
  const isArray = ({ op }: Instruction): boolean => op === Op.TypeArray || op === Op.TypeRuntimeArray;
  const arrays = new Map(
    module.variables
      .filter(({ id, args }) => BOUND.includes(args[0]) && isArray(module.pointee(id)))
      .map(({ id }) => [id, new Map<number, number>()]),
  );
  const elements = new Map<number, number>();
  const aliases = new Map<number, number>();
  module.rewrite((instruction) => {
    const { op, id, args } = instruction;
    const [start, end] = pointerSpan(instruction);
    for (let at = start; at < end; at++) args[at] = aliases.get(args[at]) ?? args[at];
    const array = pointersOf(instruction).find((pointer) => arrays.has(pointer));
    if (!array) return false;
    const index = isChain(op) ? module.valueOf(args[1]) : undefined;
    if (index === undefined)
      throw new ShaderError('it indexes an array of descriptors by a variable, which needs ArrayDynamicIndexing');
    const known = arrays.get(array)!;
    if (!known.has(index))
      known.set(index, module.addVariable(module.get(array).args[0], module.pointee(array).args[0], array));
    elements.set(known.get(index)!, index);
    args.splice(0, 2, known.get(index)!);
    if (args.length === 1) aliases.set(id, args[0]);
    return args.length === 1;
  });
  return elements;
}

/** Makes an image of each combined image sampler, and gives the sampler that goes with each. */
function splitSamplers(module: Module): Map<number, number> {
  const samplerType = module.intern(Op.TypeSampler, 0);
  const samplerPointer = module.pointerType(Storage.UniformConstant, samplerType);
  /** The type that stands for a pointer to a combined image sampler, if it is one. */
  const imagePointer = (type: number): number | undefined => {
    const { op, args } = module.get(type);
    const pointee = op === Op.TypePointer ? module.get(args[1]) : undefined;
    return pointee?.op === Op.TypeSampledImage ? module.pointerType(args[0], pointee.args[0]) : undefined;
  };
  const samplers = new Map<number, number>();
  for (const variable of module.variables.filter(({ type }) => imagePointer(type))) {
    variable.type = imagePointer(variable.type)!;
    samplers.set(variable.id, module.addVariable(Storage.UniformConstant, samplerType, variable.id));
  }

  module.rewrite((instruction) => {
    const { op, type, id, args } = instruction;
    if (op === Op.Function) {
      const types = module.get(args[1]).args;
      const split = types.flatMap((type) => (imagePointer(type) ? [imagePointer(type)!, samplerPointer] : type));
      if (split.length > types.length) args[1] = module.intern(Op.TypeFunction, 0, ...split);
    } else if (op === Op.FunctionCall) {
      instruction.args = args.flatMap((arg) => (samplers.has(arg) ? [arg, samplers.get(arg)!] : arg));
    } else if (op === Op.FunctionParameter && imagePointer(type)) {
      module.emit(op, imagePointer(type)!, [], id);
      samplers.set(id, module.emit(op, samplerPointer, []));
      return true;
    } else if (op === Op.Load && samplers.has(args[0])) {
      const image = module.emit(Op.Load, module.pointee(args[0]).id, [args[0]]);
      module.emit(Op.SampledImage, type, [image, module.emit(Op.Load, samplerType, [samplers.get(args[0])!])], id);
      return true;
    }
    return false;
  });
  return samplers;
}

/** The variables that are written, and the images that are read. What is passed to a function may be both. */
function findAccesses(module: Module): { read: Set<number>; written: Set<number> } {
  const roots = new Map(module.variables.map(({ id }) => [id, id]));
  const [read, written] = [new Set<number>(), new Set<number>()];
  for (const { op, type, id, args } of module.code) {
    const root = roots.get(args[0]);
    if (op === Op.FunctionCall) {
      for (const arg of args.filter((arg) => roots.has(arg)))
        for (const set of [read, written]) set.add(roots.get(arg)!);
    } else if (!root) continue;
    else if (isChain(op) || op === Op.CopyObject || (op === Op.Load && module.get(type).op === Op.TypeImage))
      roots.set(id, root);
    else if (op === Op.ImageRead) read.add(root);
    // WGSL has atomics only in what can be written.
    else if (op === Op.Store || op === Op.CopyMemory || op === Op.ImageWrite || isAtomic(op)) written.add(root);
  }
  return { read, written };
}

function kindOf(module: Module, { id, args: [storage] }: Instruction): Resource['kind'] {
  const type = module.pointee(id);
  if (storage === Storage.UniformConstant) return type.op === Op.TypeSampler ? 'sampler' : 'image';
  const isStorage = storage === Storage.StorageBuffer || module.decoration(type.id, Decoration.BufferBlock);
  return isStorage ? 'storage' : 'uniform';
}

/**
 * Lists the resources. Each is marked with the access that the code has, whatever was declared: WebGPU allows more to
 * one that is only read, or only written.
 */
export function splitResources(module: Module): Resource[] {
  const elements = splitArrays(module);
  for (const [image, sampler] of splitSamplers(module)) elements.set(sampler, elements.get(image) ?? 0);
  module.prune();
  const { read, written } = findAccesses(module);

  const resources = module.variables
    .filter(({ args }) => BOUND.includes(args[0]))
    .map((variable): Resource => {
      const { id, args } = variable;
      const type = module.pointee(id);
      const kind = kindOf(module, variable);
      const isStorageImage = type.op === Op.TypeImage && type.args[SAMPLED] === FOR_STORAGE;
      const isWritable = kind === 'storage' || isStorageImage;
      const isWriteOnly = isStorageImage && module.decoration(id, Decoration.NonReadable);
      const isWritten = isWritable && written.has(id) && !module.decoration(id, Decoration.NonWritable);
      for (const target of [id, type.id])
        module.undecorate(target, [Decoration.NonReadable, Decoration.NonWritable, Decoration.Coherent]);
      if (isWritable && !isWritten && !isWriteOnly) module.decorate(id, Decoration.NonWritable);
      else if (isStorageImage && (isWriteOnly || !read.has(id))) module.decorate(id, Decoration.NonReadable);
      const number = (kind: number): number => module.decoration(id, kind)?.[0] ?? 0;
      const set = args[0] === Storage.PushConstant ? PUSH_CONSTANTS : number(Decoration.DescriptorSet);
      const element = elements.get(id) ?? 0;
      return { variable: id, set, binding: number(Decoration.Binding), element, kind, isWritten, size: 0 };
    });
  module.moveStorage(Storage.PushConstant, Storage.Uniform);
  return resources;
}
