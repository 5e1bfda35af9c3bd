/**
 * WGSL evaluates constant operands when it compiles a shader, and refuses an overflow, a division by zero or an index out
 * of bounds, even in a branch that never runs. It also has no literal for infinity. So such values are hidden from it.
 */
import { Builder, throughCall } from '../builder.js';
import { capture, editFunctions } from '../functions.js';
import { Glsl, Op, Storage } from '../grammar.js';
import type { Instruction, Module } from '../module.js';
import { idsOf, mapIds } from '../operands.js';
import type { ShaderState } from '../pass.js';

/** Says whether constant operands are harmless, given the bits of one component of each. */
type Rule = [positions: number[], isHarmless: (...bits: number[]) => boolean];

const asFloat = (bits: number): number => new Float32Array(Uint32Array.of(bits).buffer)[0];

const DIVISION: Rule = [[1], (divisor): boolean => divisor !== 0];
const SHIFT: Rule = [[1], (count): boolean => count < 32];
const field = (first: number): Rule => [[first, first + 1], (offset, count): boolean => offset + count <= 32];
const FLOAT_BOUNDS: Rule = [[3, 4], (low, high): boolean => asFloat(low) <= asFloat(high)];

/** The instructions that WGSL refuses for some of their operands, although the others are not constant. */
// prettier-ignore
const RULES: Record<number, Rule | undefined> = {
  [Op.UDiv]: DIVISION, [Op.SDiv]: DIVISION, [Op.UMod]: DIVISION, [Op.SRem]: DIVISION,
  [Op.FDiv]: DIVISION, [Op.FRem]: DIVISION, [Op.FMod]: DIVISION,
  [Op.ShiftLeftLogical]: SHIFT, [Op.ShiftRightLogical]: SHIFT, [Op.ShiftRightArithmetic]: SHIFT,
  [Op.BitFieldInsert]: field(2), [Op.BitFieldSExtract]: field(1), [Op.BitFieldUExtract]: field(1),
  [Op.VectorExtractDynamic]: [[1], (): boolean => false], [Op.VectorInsertDynamic]: [[2], (): boolean => false],
};
const FUNCTION_RULES: Record<number, Rule | undefined> = {
  [Glsl.FClamp]: FLOAT_BOUNDS,
  [Glsl.NClamp]: FLOAT_BOUNDS,
  [Glsl.UClamp]: [[3, 4], (low, high): boolean => low <= high],
  [Glsl.SClamp]: [[3, 4], (low, high): boolean => (low | 0) <= (high | 0)],
  [Glsl.SmoothStep]: [[2, 3], (low, high): boolean => asFloat(low) < asFloat(high)],
  [Glsl.Ldexp]: [[3], (exponent): boolean => (exponent | 0) <= 128],
};

/** Whether an instruction only rearranges its operands. That cannot fail, but gives a constant if they all are. */
const rearranges = (op: number): boolean => op >= Op.VectorShuffle && op <= Op.Transpose;
/** Whether an instruction computes a value from its operands alone. */
const computes = (op: number): boolean =>
  op === Op.ExtInst || op === Op.VectorExtractDynamic || (op >= Op.ConvertFToU && op <= Op.BitCount);

class Constants {
  /** The ids that WGSL may take for constant expressions. */
  private readonly known: Set<number>;
  /** The constants that are infinite or no number, or have such a part. */
  private readonly nonFinite = new Set<number>();

  constructor(private readonly module: Module) {
    this.known = new Set(module.declarations.filter(({ type }) => type).map(({ id }) => id));
    for (const { op, type, id, args } of module.declarations) {
      const isFloat = op === Op.Constant && module.get(type).op === Op.TypeFloat;
      const isComposite = op === Op.ConstantComposite;
      if (isFloat ? !Number.isFinite(asFloat(args[0])) : isComposite && args.some((part) => this.nonFinite.has(part)))
        this.nonFinite.add(id);
    }
  }

  /** Takes from a variable an initializer that is not finite, and gives the store that takes its place. */
  initialize({ id, args }: Instruction): Instruction[] {
    if (!this.nonFinite.has(args[1])) return [];
    return capture(this.module, () => this.module.emit(Op.Store, 0, [id, args.pop()!]));
  }

  /** Emits what an instruction needs before it, and changes its operands. */
  hideIn(instruction: Instruction): void {
    const { module, known } = this;
    const { op, id } = instruction;
    const args = (instruction.args = mapIds(instruction, (operand) => this.build(operand)));
    const first = op === Op.ExtInst ? 2 : 0;
    const isConstant = idsOf(instruction)
      .slice(Math.min(first, 1))
      .every((operand) => known.has(operand));
    const hide = (at: number): void => void (args[at] = throughCall(module, args[at]));
    if (isConstant && rearranges(op)) known.add(id);
    if (isConstant && computes(op)) hide(first);

    const rule = op === Op.ExtInst ? FUNCTION_RULES[args[1]] : RULES[op];
    if (rule?.[0].every((at) => known.has(args[at])) && !this.isHarmless(rule, args)) hide(rule[0][0]);
    if (op !== Op.AccessChain) return;
    for (let at = 1, type = module.pointee(args[0]); at < args.length; at++) {
      const index = module.valueOf(args[at]);
      const length = module.lengthOf(type) || 2 ** 31;
      if (type.op !== Op.TypeStruct && known.has(args[at]) && !(index! < length)) hide(at);
      type = module.partOf(type, index ?? 0);
    }
  }

  /** A value that is the same as a constant, and is made at run time if the constant is not finite. */
  private build(id: number): number {
    if (!this.nonFinite.has(id)) return id;
    const { module } = this;
    const { op, type, args } = module.get(id);
    if (op === Op.Constant) return new Builder(module, 'float').cast(throughCall(module, module.constant(args[0])));
    return module.emit(
      Op.CompositeConstruct,
      type,
      args.map((part) => this.build(part)),
    );
  }

  private isHarmless([positions, isHarmless]: Rule, args: number[]): boolean {
    const { module } = this;
    const operands = positions.map((at) => {
      const { op, args: parts } = module.get(args[at]);
      return (op === Op.ConstantComposite ? parts : [args[at]]).map((part) => module.valueOf(part));
    });
    const componentAt = (index: number): number[] => operands.map((bits) => bits[index] ?? bits[0]!);
    return !operands.flat().includes(undefined) && [0, 1, 2, 3].every((index) => isHarmless(...componentAt(index)));
  }
}

/** Makes run-time values of the constants that WGSL would refuse. */
export function hideConstants({ module, entry }: ShaderState): void {
  const constants = new Constants(module);
  const privates = module.variables.filter(({ args }) => args[0] === Storage.Private);
  editFunctions(module, ({ definition, variables, blocks: [first] }) => {
    const initialized = [...(definition.id === entry ? privates : []), ...variables];
    first.body = [...initialized.flatMap((variable) => constants.initialize(variable)), ...first.body];
  });
  module.rewrite((instruction) => {
    constants.hideIn(instruction);
    return false;
  });
}
