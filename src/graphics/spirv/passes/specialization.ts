/** Turns specialisation constants into plain ones. WGSL's `override` could not size an array. */
import { BuiltIn, Decoration, Mode, nameIn, Op } from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';
import type { ShaderState } from '../pass.js';

/** A scalar's bits, or the parts of a composite. */
type Value = number | Value[];
type Fold = (a: number, b: number, c: number) => number | boolean;

const FOLDS: Record<number, Fold | undefined> = {
  [Op.SNegate]: (a) => -a,
  [Op.Not]: (a) => ~a,
  [Op.IAdd]: (a, b) => a + b,
  [Op.ISub]: (a, b) => a - b,
  [Op.IMul]: Math.imul,
  [Op.UDiv]: (a, b) => a / b,
  [Op.SDiv]: (a, b) => (a | 0) / (b | 0),
  [Op.UMod]: (a, b) => a % b,
  [Op.SRem]: (a, b) => (a | 0) % (b | 0),
  [Op.SMod]: (a, b) => (((a | 0) % (b | 0)) + (b | 0)) % (b | 0),
  [Op.ShiftRightLogical]: (a, b) => a >>> b,
  [Op.ShiftRightArithmetic]: (a, b) => a >> b,
  [Op.ShiftLeftLogical]: (a, b) => a << b,
  [Op.BitwiseOr]: (a, b) => a | b,
  [Op.BitwiseXor]: (a, b) => a ^ b,
  [Op.BitwiseAnd]: (a, b) => a & b,
  [Op.LogicalOr]: (a, b) => a | b,
  [Op.LogicalAnd]: (a, b) => a & b,
  [Op.LogicalNot]: (a) => !a,
  [Op.LogicalEqual]: (a, b) => a === b,
  [Op.LogicalNotEqual]: (a, b) => a !== b,
  [Op.Select]: (a, b, c) => (a ? b : c),
  [Op.IEqual]: (a, b) => a === b,
  [Op.INotEqual]: (a, b) => a !== b,
  [Op.ULessThan]: (a, b) => a < b,
  [Op.SLessThan]: (a, b) => (a | 0) < (b | 0),
  [Op.UGreaterThan]: (a, b) => a > b,
  [Op.SGreaterThan]: (a, b) => (a | 0) > (b | 0),
  [Op.ULessThanEqual]: (a, b) => a <= b,
  [Op.SLessThanEqual]: (a, b) => (a | 0) <= (b | 0),
  [Op.UGreaterThanEqual]: (a, b) => a >= b,
  [Op.SGreaterThanEqual]: (a, b) => (a | 0) >= (b | 0),
};

const partOf = (value: Value, index: number): Value => (Array.isArray(value) ? (value[index] ?? 0) : value);

function read(module: Module, id: number): Value {
  const { op, args } = module.get(id);
  module.spend();
  return op === Op.ConstantComposite ? args.map((part) => read(module, part)) : (module.valueOf(id) ?? 0);
}

function fold(module: Module, { type, args: [op, ...operands] }: Instruction): Value {
  if (op === Op.CompositeExtract) return operands.slice(1).reduce(partOf, read(module, operands[0]));
  if (op === Op.VectorShuffle) {
    const both = operands.slice(0, 2).flatMap((vector) => read(module, vector));
    return operands.slice(2).map((index) => partOf(both, index));
  }
  if (op === Op.CompositeInsert) {
    const insert = (whole: Value, [index, ...rest]: number[]): Value =>
      index === undefined
        ? read(module, operands[0])
        : [whole].flat().map((part, at) => (at === index ? insert(part, rest) : part));
    return insert(read(module, operands[1]), operands.slice(2));
  }
  const apply = FOLDS[op];
  if (!apply) throw new ShaderError(`it specialises a constant with the operation ${nameIn(Op, op)}`);
  const values = operands.slice(0, 3).map((id) => read(module, id));
  const at = (index: number): number =>
    Number(apply(...(values.map((value) => partOf(value, index)) as Parameters<Fold>))) >>> 0;
  return module.lengthOf(module.get(type)) ? module.mapParts(module.get(type), (_, index) => at(index)) : at(0);
}

/** The opcode and operands of a plain constant. */
function toConstant(module: Module, type: Instruction, value: Value): Pick<Instruction, 'op' | 'args'> {
  if (type.op === Op.TypeBool) return { op: value ? Op.ConstantTrue : Op.ConstantFalse, args: [] };
  if (!module.lengthOf(type)) return { op: Op.Constant, args: [Number(value) >>> 0] };
  const args = module.mapParts(type, (part, index) => {
    const { op, args } = toConstant(module, part, partOf(value, index));
    return module.declare({ op, type: part.id, id: module.bound++, args });
  });
  return { op: Op.ConstantComposite, args };
}

/** SPIR-V has three ways to give a workgroup's size. Translators know only `LocalSize`. */
function settleWorkgroupSize(module: Module): void {
  const builtIn = module.declarations.find(
    ({ id }) => module.decoration(id, Decoration.BuiltIn)?.[0] === BuiltIn.WorkgroupSize,
  );
  const mode = module.modes.find(({ args }) => args[1] === Mode.LocalSizeId);
  const size = (builtIn?.args ?? mode?.args.slice(2))?.map((id) => module.valueOf(id) ?? 0);
  if (builtIn) module.undecorate(builtIn.id, [Decoration.BuiltIn]);
  if (!size) return;
  module.modes = module.modes.filter(({ args }) => args[1] !== Mode.LocalSize && args[1] !== Mode.LocalSizeId);
  module.modes.push({ op: Op.ExecutionMode, type: 0, id: 0, args: [0, Mode.LocalSize, ...size] });
}

/** Gives each specialisation constant its value, or its default, and works out those that are made of others. */
export function specialize({ module, source: { specialization, stage } }: ShaderState): void {
  const { declarations } = module;
  module.declarations = [];
  for (const declaration of declarations) {
    const { op, type, id, args } = declaration;
    if (op === Op.SpecConstantComposite) declaration.op = Op.ConstantComposite;
    else if (op >= Op.SpecConstantTrue && op <= Op.SpecConstantOp) {
      const given = specialization.get(module.decoration(id, Decoration.SpecId)?.[0] ?? -1);
      const fallback = op === Op.SpecConstant ? args[0] : Number(op === Op.SpecConstantTrue);
      const value = op === Op.SpecConstantOp ? fold(module, declaration) : (given ?? fallback);
      Object.assign(declaration, toConstant(module, module.get(type), value));
      module.undecorate(id, [Decoration.SpecId]);
    }
    module.declarations.push(declaration);
  }
  if (stage === 'compute') settleWorkgroupSize(module);
}
