/**
 * WGSL has no strides and no row-major matrices, and translators silently drop offsets. So a buffer that WGSL would lay
 * out differently becomes an array of words, and each access computes its own address. So does a buffer that is
 * declared with two types, or is shorter than its block.
 */
import { Decoration, isAtomic, Op } from '../grammar.js';
import { wgslLayoutOf } from '../layout.js';
import { typeOperands, type Module } from '../module.js';
import { tracePointer, type ShaderState } from '../pass.js';
import { nameOf } from '../reflection.js';
import { WordAccess } from '../word-access.js';

const { Block, BufferBlock, RowMajor, ColMajor, ArrayStride, MatrixStride, Offset } = Decoration;

/** The variables in which an atomic operation works on one component of a vector. WGSL's vectors cannot be atomic. */
function withAtomicVectors(module: Module): Set<number> {
  const traces = module.code.filter(({ op }) => isAtomic(op)).map(({ args }) => tracePointer(module, args[0]));
  const isInVector = ({ root, indices }: (typeof traces)[number]): boolean =>
    indices.slice(0, -1).reduce((type, index) => module.partOf(type, module.valueOf(index) ?? 0), module.pointee(root))
      .op === Op.TypeVector;
  return new Set(traces.filter(isInVector).map(({ root }) => root));
}

/** Makes each buffer mean in WGSL what it means in SPIR-V, and notes its size. */
export function layOutBlocks({ module, source, resources, resourceOf }: ShaderState): void {
  const access = new WordAccess(module);
  const atomicVectors = withAtomicVectors(module);
  const buffers = resources.filter(({ kind }) => kind === 'uniform' || kind === 'storage');
  for (const resource of buffers) {
    const { variable, kind } = resource;
    module.spend(resourceOf.size >> 4);
    const variables = [...resourceOf.keys()].filter((id) => resourceOf.get(id) === resource);
    const range = source.descriptors?.[nameOf(resource)]?.range;
    const keepsType = variables.length === 1 && range === undefined && !atomicVectors.has(variable);
    const layout = keepsType && wgslLayoutOf(module, { type: module.pointee(variable) }, kind === 'uniform');
    if (layout) resource.size = layout.size;
    else access.declare(resource, variables, range);
  }
  module.rewrite((instruction) => access.replace(instruction));

  // A translator would also check the layout of a type that is no longer in any buffer.
  const inBuffers = new Set(buffers.map(({ variable }) => module.pointee(variable).id));
  for (const { op, id, args } of [...module.declarations].reverse()) {
    if (op !== Op.TypeStruct && op !== Op.TypeArray && op !== Op.TypeRuntimeArray) continue;
    if (inBuffers.has(id)) for (const part of typeOperands(op, args)) inBuffers.add(part);
    else module.undecorate(id, [Block, BufferBlock, RowMajor, ColMajor, ArrayStride, MatrixStride, Offset]);
  }
}
