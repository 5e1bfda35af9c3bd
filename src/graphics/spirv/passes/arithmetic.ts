/** Arithmetic that WGSL or its translators lack, or do inexactly, in terms of what they have. */
import { Builder, cast, define } from '../builder.js';
import { Glsl, Op } from '../grammar.js';
import type { Instruction, Module } from '../module.js';
import type { ShaderState } from '../pass.js';

/** Emits the replacement of an instruction, or returns false to leave it. */
type Lowering = (module: Module, instruction: Instruction) => unknown;

const MAGNITUDE = 0x7fffffff;
const INFINITY = 0x7f800000;

/** WGSL lets a compiler assume that floats are finite, so the bits are compared. */
function compareWithInfinity(comparison: number): Lowering {
  return (module, instruction) => {
    const bits = Builder.like(module, instruction.type, 'uint');
    const magnitude = bits.with(Op.BitwiseAnd, bits.cast(instruction.args[0]), MAGNITUDE);
    define(module, instruction, bits.compare(comparison, magnitude, bits.splat(INFINITY)));
  };
}

/** The remainder that has the sign of the divisor. naga would go by way of floats. */
const modulo: Lowering = (module, instruction) => {
  const ints = Builder.like(module, instruction.type, 'sint');
  const [dividend, divisor] = instruction.args.map((operand) => ints.cast(operand));
  const rest = ints.do(Op.SRem, dividend, divisor);
  const zero = ints.splat(0);
  const step = ints.do(
    Op.Select,
    ints.compare(Op.SLessThan, ints.do(Op.BitwiseXor, rest, divisor), zero),
    divisor,
    zero,
  );
  define(
    module,
    instruction,
    ints.do(Op.Select, ints.compare(Op.IEqual, rest, zero), zero, ints.do(Op.IAdd, rest, step)),
  );
};

/** The bits of the least normal half, and of the least float that is too large for a half. */
const LEAST_HALF = 0x38800000;
const BEYOND_HALF = 0x47800000;

/** Rounds to the precision of a half, toward zero. naga lacks the instruction, and WGSL's own leaves overflow undefined. */
const quantize: Lowering = (module, instruction) => {
  const bits = Builder.like(module, instruction.type, 'uint');
  const all = bits.cast(instruction.args[0]);
  const magnitude = bits.with(Op.BitwiseAnd, all, MAGNITUDE);
  const below = (bound: number, value: number, otherwise: number): number =>
    bits.do(Op.Select, bits.compare(Op.ULessThan, magnitude, bits.splat(bound)), value, otherwise);
  const large = below(INFINITY, bits.splat(INFINITY), magnitude);
  const rounded = below(
    LEAST_HALF,
    bits.splat(0),
    below(BEYOND_HALF, bits.with(Op.BitwiseAnd, magnitude, ~0x1fff), large),
  );
  define(module, instruction, bits.do(Op.BitwiseOr, rounded, bits.with(Op.BitwiseAnd, all, ~MAGNITUDE)));
};

/** An instruction whose result is a struct of a low and a high word. */
function wide(words: (bits: Builder, one: number, other: number) => number[]): Lowering {
  return (module, { type, id, args }) => {
    const bits = Builder.like(module, module.get(args[0]).type, 'uint');
    const parts = words(bits, bits.cast(args[0]), bits.cast(args[1]));
    module.emit(
      Op.CompositeConstruct,
      type,
      parts.map((part) => cast(module, part, module.get(args[0]).type)),
      id,
    );
  };
}

const isBelow = (bits: Builder, one: number, other: number): number =>
  bits.do(Op.Select, bits.compare(Op.ULessThan, one, other), bits.splat(1), bits.splat(0));

function multiply(bits: Builder, one: number, other: number): number[] {
  const low = (value: number): number => bits.with(Op.BitwiseAnd, value, 0xffff);
  const high = (value: number): number => bits.with(Op.ShiftRightLogical, value, 16);
  const plus = (sum: number, a: number, b: number): number => bits.do(Op.IAdd, sum, bits.do(Op.IMul, a, b));
  const first = plus(high(bits.do(Op.IMul, low(one), low(other))), high(one), low(other));
  const second = plus(low(first), low(one), high(other));
  return [bits.do(Op.IMul, one, other), plus(bits.do(Op.IAdd, high(first), high(second)), high(one), high(other))];
}

/** The unsigned product's high word is too large by each factor whose partner is negative. */
function multiplySigned(bits: Builder, one: number, other: number): number[] {
  const [low, high] = multiply(bits, one, other);
  const ifNegative = (sign: number, value: number): number =>
    bits.do(Op.IMul, bits.with(Op.ShiftRightLogical, sign, 31), value);
  return [low, bits.do(Op.ISub, high, bits.do(Op.IAdd, ifNegative(one, other), ifNegative(other, one)))];
}

/** A function with two results: a struct of both, or the first, with the second stored through a pointer. */
function twoResults(split: (module: Module, value: number, set: number) => number[]): Lowering {
  return (module, { type, id, args: [set, , value, pointer] }) => {
    const parts = split(module, value, set);
    // The exponent of `frexp` may be unsigned.
    parts[1] = cast(module, parts[1], (pointer ? module.pointee(pointer) : module.partOf(module.get(type), 1)).id);
    if (!pointer) return module.emit(Op.CompositeConstruct, type, parts, id);
    module.emit(Op.Store, 0, [pointer, parts[1]]);
    return module.emit(Op.CopyObject, type, [parts[0]], id);
  };
}

const modf = twoResults((module, value, set) => {
  const floats = Builder.like(module, module.get(value).type, 'float');
  const whole = floats.do(Op.ExtInst, set, Glsl.Trunc, value);
  return [floats.do(Op.FSub, value, whole), whole];
});

const frexp = twoResults((module, value) => {
  const [floats, ints] = (['float', 'sint'] as const).map((kind) => Builder.like(module, module.get(value).type, kind));
  const bits = ints.cast(value);
  const biased = ints.with(Op.ShiftRightArithmetic, ints.with(Op.BitwiseAnd, bits, INFINITY), 23);
  const fraction = ints.with(Op.BitwiseOr, ints.with(Op.BitwiseAnd, bits, ~INFINITY), 126 << 23);
  const unlessZero = (part: number): number =>
    ints.do(Op.Select, ints.compare(Op.IEqual, biased, ints.splat(0)), ints.splat(0), part);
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
};

/** By opcode. */
const LOWERINGS: Record<number, Lowering | undefined> = {
  [Op.ExtInst]: (module, instruction) =>
    !!FUNCTIONS[instruction.args[1]] && FUNCTIONS[instruction.args[1]]!(module, instruction),
  [Op.IsNan]: compareWithInfinity(Op.UGreaterThan),
  [Op.IsInf]: compareWithInfinity(Op.IEqual),
  [Op.SMod]: modulo,
  [Op.QuantizeToF16]: quantize,
  [Op.IAddCarry]: wide((bits, one, other) => {
    const sum = bits.do(Op.IAdd, one, other);
    return [sum, isBelow(bits, sum, one)];
  }),
  [Op.ISubBorrow]: wide((bits, one, other) => [bits.do(Op.ISub, one, other), isBelow(bits, one, other)]),
  [Op.UMulExtended]: wide(multiply),
  [Op.SMulExtended]: wide(multiplySigned),
  [Op.OuterProduct]: (module, { type, id, args: [column, row] }) => {
    const columns = module.mapParts(module.get(type), (part, index) =>
      module.emit(Op.VectorTimesScalar, part.id, [
        column,
        module.emit(Op.CompositeExtract, part.args[0], [row, index]),
      ]),
    );
    module.emit(Op.CompositeConstruct, type, columns, id);
  },
};

/** Replaces each such instruction. */
export function lowerArithmetic({ module }: ShaderState): void {
  module.rewrite((instruction) => {
    const lowering = LOWERINGS[instruction.op];
    return !!lowering && lowering(module, instruction) !== false;
  });
}
