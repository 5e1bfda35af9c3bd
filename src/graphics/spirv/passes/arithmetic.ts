/** Arithmetic that WGSL or its translators lack, or do inexactly, in terms of what they have. */
import { Glsl, Op } from '../grammar.js';
import type { Instruction, Module, Scalar } from '../module.js';

/** Emits the replacement of an instruction, or returns false to leave it. */
export type Lowering = (module: Module, instruction: Instruction) => unknown;

const [SIGN, MAGNITUDE, INFINITY, FLT_MAX] = [0x80000000, 0x7fffffff, 0x7f800000, 0x7f7fffff];

/** Emits arithmetic on values that all have as many components as one type. */
class Lanes {
  private readonly length: number;

  constructor(
    private readonly module: Module,
    type: number,
    private readonly scalar: Scalar,
  ) {
    this.length = module.lengthOf(module.get(type)) || 1;
  }

  get type(): number {
    return this.module.numberType(this.scalar, this.length);
  }

  splat(bits: number): number {
    const { module } = this;
    const part = module.constant(bits, this.scalar);
    if (this.length === 1) return part;
    return module.intern(Op.ConstantComposite, this.type, ...module.mapParts(module.get(this.type), () => part));
  }

  cast(value: number): number {
    return this.module.get(value).type === this.type ? value : this.do(Op.Bitcast, value);
  }

  do(op: number, ...operands: number[]): number {
    return this.module.emit(op, this.type, operands);
  }

  /** With a constant as the second operand. */
  with(op: number, value: number, bits: number): number {
    return this.do(op, value, this.splat(bits));
  }

  test(op: number, one: number, other: number): number {
    const bool = this.module.intern(Op.TypeBool, 0);
    const type = this.length > 1 ? this.module.intern(Op.TypeVector, 0, bool, this.length) : bool;
    return this.module.emit(op, type, [one, other]);
  }
}

/** Makes a value the result of an instruction, in the type of that. */
function give(module: Module, { type, id }: Instruction, value: number): void {
  module.emit(module.get(value).type === type ? Op.CopyObject : Op.Bitcast, type, [value], id);
}

/** WGSL lets a compiler assume that floats are finite, so the bits are compared. */
function compareWithInfinity(comparison: number): Lowering {
  return (module, instruction) => {
    const bits = new Lanes(module, instruction.type, 'uint');
    const magnitude = bits.with(Op.BitwiseAnd, bits.cast(instruction.args[0]), MAGNITUDE);
    give(module, instruction, bits.test(comparison, magnitude, bits.splat(INFINITY)));
  };
}

/** The remainder that has the sign of the divisor. naga would go by way of floats. */
const modulo: Lowering = (module, instruction) => {
  const ints = new Lanes(module, instruction.type, 'sint');
  const [dividend, divisor] = instruction.args.map((operand) => ints.cast(operand));
  const [rest, zero] = [ints.do(Op.SRem, dividend, divisor), ints.splat(0)];
  const step = ints.do(Op.Select, ints.test(Op.SLessThan, ints.do(Op.BitwiseXor, rest, divisor), zero), divisor, zero);
  give(module, instruction, ints.do(Op.Select, ints.test(Op.IEqual, rest, zero), zero, ints.do(Op.IAdd, rest, step)));
};

/** In WGSL the result has the type of the operand, which is the last one here. */
function onKind(scalar: Scalar): Lowering {
  return (module, instruction) => {
    const { op, type, args } = instruction;
    const lanes = new Lanes(module, type, scalar);
    give(module, instruction, lanes.do(op, ...args.slice(0, -1), lanes.cast(args.at(-1)!)));
  };
}

/** An instruction whose result is a struct of a low and a high word. */
function wide(words: (bits: Lanes, one: number, other: number) => number[]): Lowering {
  return (module, { type, id, args }) => {
    const bits = new Lanes(module, module.get(args[0]).type, 'uint');
    module.emit(Op.CompositeConstruct, type, words(bits, args[0], args[1]), id);
  };
}

const isBelow = (bits: Lanes, one: number, other: number): number =>
  bits.do(Op.Select, bits.test(Op.ULessThan, one, other), bits.splat(1), bits.splat(0));

function multiply(bits: Lanes, one: number, other: number): number[] {
  const low = (value: number): number => bits.with(Op.BitwiseAnd, value, 0xffff);
  const high = (value: number): number => bits.with(Op.ShiftRightLogical, value, 16);
  const plus = (sum: number, a: number, b: number): number => bits.do(Op.IAdd, sum, bits.do(Op.IMul, a, b));
  const first = plus(high(bits.do(Op.IMul, low(one), low(other))), high(one), low(other));
  const second = plus(low(first), low(one), high(other));
  return [bits.do(Op.IMul, one, other), plus(bits.do(Op.IAdd, high(first), high(second)), high(one), high(other))];
}

/** A function with two results: a struct of both, or the first, with the second stored through a pointer. */
function twoResults(split: (module: Module, value: number, set: number) => number[]): Lowering {
  return (module, { type, id, args: [set, , value, pointer] }) => {
    const parts = split(module, value, set);
    if (!pointer) return module.emit(Op.CompositeConstruct, type, parts, id);
    module.emit(Op.Store, 0, [pointer, parts[1]]);
    return module.emit(Op.CopyObject, type, [parts[0]], id);
  };
}

const modf = twoResults((module, value, set) => {
  const floats = new Lanes(module, module.get(value).type, 'float');
  const whole = floats.do(Op.ExtInst, set, Glsl.Trunc, value);
  return [floats.do(Op.FSub, value, whole), whole];
});

const frexp = twoResults((module, value) => {
  const [floats, ints] = (['float', 'sint'] as const).map((kind) => new Lanes(module, module.get(value).type, kind));
  const bits = ints.cast(value);
  const biased = ints.with(Op.ShiftRightArithmetic, ints.with(Op.BitwiseAnd, bits, INFINITY), 23);
  const fraction = ints.with(Op.BitwiseOr, ints.with(Op.BitwiseAnd, bits, ~INFINITY), 126 << 23);
  const unlessZero = (part: number): number =>
    ints.do(Op.Select, ints.test(Op.IEqual, biased, ints.splat(0)), ints.splat(0), part);
  return [floats.cast(unlessZero(fraction)), unlessZero(ints.with(Op.ISub, biased, 126))];
});

/** A function of geometry that WGSL has only for vectors, with this many of them as its first operands. */
function asVectors(count: number): Lowering {
  return (module, { op, type, id, args: [set, name, ...operands] }) => {
    if (module.get(type).op !== Op.TypeFloat) return false;
    const vec2 = module.numberType('float', 2);
    const widen = (value: number): number =>
      module.emit(Op.CompositeConstruct, vec2, [value, module.constant(0, 'float')]);
    const widened = operands.map((value, index) => (index < count ? widen(value) : value));
    return module.emit(Op.CompositeExtract, type, [module.emit(op, vec2, [set, name, ...widened]), 0], id);
  };
}

/** WGSL has no constant that is not finite, and Vulkan does not promise to keep one. */
export function finiteBits(bits: number): number {
  return (bits & MAGNITUDE) >= INFINITY ? ((bits & SIGN) | FLT_MAX) >>> 0 : bits;
}

/** By the number in `GLSL.std.450`, the only set of instructions that is kept. */
const FUNCTIONS: Record<number, Lowering | undefined> = {
  [Glsl.Modf]: modf,
  [Glsl.ModfStruct]: modf,
  [Glsl.Frexp]: frexp,
  [Glsl.FrexpStruct]: frexp,
  [Glsl.Normalize]: asVectors(1),
  [Glsl.FaceForward]: asVectors(3),
  [Glsl.Reflect]: asVectors(2),
  [Glsl.Refract]: asVectors(2),
  [Glsl.FindILsb]: onKind('uint'),
  [Glsl.FindSMsb]: onKind('sint'),
  [Glsl.FindUMsb]: onKind('uint'),
};

/** By opcode. */
export const ARITHMETIC: Record<number, Lowering | undefined> = {
  [Op.ExtInst]: (module, instruction) =>
    !!FUNCTIONS[instruction.args[1]] && FUNCTIONS[instruction.args[1]]!(module, instruction),
  [Op.IsNan]: compareWithInfinity(Op.UGreaterThan),
  [Op.IsInf]: compareWithInfinity(Op.IEqual),
  [Op.SMod]: modulo,
  [Op.SNegate]: onKind('sint'),
  [Op.BitCount]: onKind('uint'),
  [Op.IAddCarry]: wide((bits, one, other) => {
    const sum = bits.do(Op.IAdd, one, other);
    return [sum, isBelow(bits, sum, one)];
  }),
  [Op.ISubBorrow]: wide((bits, one, other) => [bits.do(Op.ISub, one, other), isBelow(bits, one, other)]),
  [Op.UMulExtended]: wide(multiply),
  [Op.OuterProduct]: (module, { type, id, args: [column, row] }) => {
    const columns = module.mapParts(module.get(type), (part, index) =>
      module.emit(Op.VectorTimesScalar, part.id, [
        column,
        module.emit(Op.CompositeExtract, part.args[0], [row, index]),
      ]),
    );
    module.emit(Op.CompositeConstruct, type, columns, id);
  },
  [Op.Bitcast]: (module, { type, id, args }) => {
    const bits =
      module.get(type).op === Op.TypeFloat ? module.definitions.get(args[0]) && module.valueOf(args[0]) : undefined;
    return bits !== undefined && module.emit(Op.CopyObject, type, [module.constant(finiteBits(bits), 'float')], id);
  },
};
