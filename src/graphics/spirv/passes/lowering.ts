/** Instructions on composites and memory that WGSL or its translators lack, in terms of those that they have. */
import { define } from '../builder.js';
import { Op } from '../grammar.js';
import type { Instruction, Module } from '../module.js';
import type { ShaderState } from '../pass.js';

/** Emits the replacement of an instruction, or returns false to leave it. */
type Lowering = (shader: ShaderState, instruction: Instruction) => unknown;

function copyLogically(module: Module, value: number, type: Instruction): number {
  const source = module.typeOf(value);
  if (source === type) return value;
  const parts = module.mapParts(type, (part, index) =>
    copyLogically(module, module.emit(Op.CompositeExtract, module.partOf(source, index).id, [value, index]), part),
  );
  return module.emit(Op.CompositeConstruct, type.id, parts);
}

const isSelectable = ({ op }: Instruction): boolean =>
  op !== Op.TypeMatrix && op !== Op.TypeArray && op !== Op.TypeStruct;

/** WGSL's `select` takes only scalars and vectors. */
function selectInParts(module: Module, type: Instruction, [condition, ...values]: number[]): number {
  if (isSelectable(type)) return module.emit(Op.Select, type.id, [condition, ...values]);
  const parts = module.mapParts(type, (part, index) =>
    selectInParts(module, part, [
      condition,
      ...values.map((value) => module.emit(Op.CompositeExtract, part.id, [value, index])),
    ]),
  );
  return module.emit(Op.CompositeConstruct, type.id, parts);
}

/** WGSL's `&&` and `||` take only scalars. */
function onVectors(isOr: boolean): Lowering {
  return ({ module }, { type, id, args: [one, other] }) =>
    module.get(type).op === Op.TypeVector &&
    module.emit(Op.Select, type, isOr ? [one, one, other] : [one, other, one], id);
}

/** Drops the memory operands, which are hints, or belong to a memory model that the device lacks. */
function keepOperands(count: number): Lowering {
  return (_, { args }) => {
    args.splice(count);
    return false;
  };
}

const LOWERINGS: Record<number, Lowering | undefined> = {
  [Op.Undef]: ({ module }, instruction) => define(module, instruction, module.zero(instruction.type)),
  [Op.CopyLogical]: ({ module }, instruction) =>
    define(module, instruction, copyLogically(module, instruction.args[0], module.get(instruction.type))),
  [Op.Select]: ({ module }, instruction) =>
    !isSelectable(module.get(instruction.type)) &&
    define(module, instruction, selectInParts(module, module.get(instruction.type), instruction.args)),
  [Op.LogicalAnd]: onVectors(false),
  [Op.LogicalOr]: onVectors(true),
  [Op.CopyMemory]: ({ module }, { args: [target, source] }) =>
    module.emit(Op.Store, 0, [target, module.emit(Op.Load, module.pointee(source).id, [source])]),
  [Op.Load]: keepOperands(1),
  [Op.Store]: keepOperands(2),
  [Op.InBoundsAccessChain]: ({ module }, { type, id, args }) => module.emit(Op.AccessChain, type, args, id),
  [Op.TerminateInvocation]: ({ module }) => module.emit(Op.Kill, 0, []),
  // WGSL has barriers only in compute shaders. In any other, no invocation can wait for another's writes.
  [Op.MemoryBarrier]: ({ source }) => source.stage !== 'compute',
};

/** Replaces each such instruction. */
export function lowerInstructions(shader: ShaderState): void {
  const { module } = shader;
  for (const declaration of module.declarations) if (declaration.op === Op.Undef) declaration.op = Op.ConstantNull;
  module.rewrite((instruction) => {
    const lowering = LOWERINGS[instruction.op];
    return !!lowering && lowering(shader, instruction) !== false;
  });
}
