/** Compares the layout that a shader gives a buffer with the one that WGSL would give the same types. */
import { roundUp } from '../common/arithmetic.js';
import { Decoration, Op } from './grammar.js';
import type { Instruction, Module } from './module.js';

/** A type in a buffer. A matrix takes its stride and its order from the member that holds it. */
export interface LaidOut {
  type: Instruction;
  matrixStride?: number;
  isRowMajor?: boolean;
  /** From one component of a vector to the next, in a column of a row-major matrix. */
  componentStride?: number;
}

/** The bytes of a scalar. */
export const WORD_SIZE = 4;
/** What WGSL aligns arrays and structs to in a uniform buffer, and the bytes of a `vec4`. */
export const ROW_SIZE = 16;

/** One member of a struct, with its offset. */
export function memberOf(module: Module, struct: Instruction, index: number): [offset: number, LaidOut] {
  const decoration = (kind: number): number[] | undefined => module.decoration(struct.id, kind, index);
  const matrixStride = decoration(Decoration.MatrixStride)?.[0];
  const isRowMajor = !!decoration(Decoration.RowMajor);
  return [decoration(Decoration.Offset)?.[0] ?? 0, { type: module.partOf(struct, index), matrixStride, isRowMajor }];
}

/** The elements of an array, a matrix or a vector, with the bytes from one to the next. */
export function elementOf(module: Module, laidOut: LaidOut): [stride: number, LaidOut] {
  const { type, matrixStride = 0, isRowMajor, componentStride = WORD_SIZE } = laidOut;
  const part = module.partOf(type, 0);
  if (type.op === Op.TypeVector) return [componentStride, { type: part }];
  if (type.op !== Op.TypeMatrix)
    return [module.decoration(type.id, Decoration.ArrayStride)?.[0] ?? 0, { ...laidOut, type: part }];
  return isRowMajor ? [WORD_SIZE, { type: part, componentStride: matrixStride }] : [matrixStride, { type: part }];
}

/** Where a type ends as the shader lays it out. An array of no fixed length counts as one element. */
export function extentOf(module: Module, laidOut: LaidOut): number {
  const { type } = laidOut;
  if (type.op === Op.TypeStruct) {
    const members = module.mapParts(type, (_, index) => memberOf(module, type, index));
    return members.reduce((end, [offset, member]) => Math.max(end, offset + extentOf(module, member)), 0);
  }
  if (type.op === Op.TypeInt || type.op === Op.TypeFloat || type.op === Op.TypeBool) return WORD_SIZE;
  const [stride, element] = elementOf(module, laidOut);
  return stride * Math.max(module.lengthOf(type) - 1, 0) + extentOf(module, element);
}

/** A type's size and alignment in WGSL, unless some part of it would lie elsewhere there. */
export function wgslLayoutOf(
  module: Module,
  laidOut: LaidOut,
  isUniform: boolean,
): { size: number; alignment: number } | undefined {
  const { type } = laidOut;
  if (type.op === Op.TypeInt || type.op === Op.TypeFloat) return { size: WORD_SIZE, alignment: WORD_SIZE };
  const length = module.lengthOf(type);
  if (type.op === Op.TypeVector) return { size: WORD_SIZE * length, alignment: length > 2 ? ROW_SIZE : ROW_SIZE / 2 };
  if (type.op === Op.TypeStruct) {
    let size = 0;
    let alignment = WORD_SIZE;
    let earliest = 0;
    for (const [offset, member] of module.mapParts(type, (_, index) => memberOf(module, type, index))) {
      const layout = wgslLayoutOf(module, member, isUniform);
      if (!layout || offset !== roundUp(size, layout.alignment) || offset < earliest) return undefined;
      const takesRows = isUniform && (member.type.op === Op.TypeStruct || member.type.op === Op.TypeArray);
      if (takesRows && offset % ROW_SIZE) return undefined;
      size = offset + layout.size;
      earliest = takesRows ? roundUp(size, ROW_SIZE) : size;
      alignment = Math.max(alignment, layout.alignment);
    }
    return { size: roundUp(size, alignment), alignment };
  }
  const [stride, element] = elementOf(module, laidOut);
  const layout = wgslLayoutOf(module, element, isUniform);
  if (!layout || stride !== roundUp(layout.size, layout.alignment) || (isUniform && stride % ROW_SIZE))
    return undefined;
  return { size: stride * Math.max(length, 1), alignment: layout.alignment };
}
