/** The instructions that generated shaders have, with the operands for which each has a defined result. */
import { Glsl, Op } from '../../src/graphics/spirv/grammar.js';

/**
 * A letter for the result, and one for each operand. All have the same number of components, which is random unless a
 * digit follows the letter.
 *
 * - `b` is a bool.
 * - `i` is an integer of either sign, and `=` one of the result's type. `u` is unsigned.
 * - `d` is a divisor and `D` an unsigned one. `H` is two halves. `c` is the count of a shift, `L` greater than any `c`,
 *   `e` a small exponent and `w` a bit field's offset or width.
 * - `f` is a small multiple of a quarter, and `h` lies between two of those. `p` is positive, and `g` greater than any `f`.
 *   `n` lies between -1 and 1.
 * - As a result, `f` is exact and `~` is not.
 */
export type Signature = string;

/** An instruction, or with `glsl` a function of `GLSL.std.450`. */
export interface Recipe {
  signature: Signature;
  op: number;
  glsl?: number;
}

const ops = (signature: Signature, names: string): Recipe[] =>
  names.match(/\w+/g)!.map((name) => ({ signature, op: Op[name as keyof typeof Op] }));
const functions = (signature: Signature, names: string): Recipe[] =>
  names.match(/\w+/g)!.map((name) => ({ signature, op: Op.ExtInst, glsl: Glsl[name as keyof typeof Glsl] }));
const ordered = (names: string): string => names.replace(/\w+/g, 'FOrd$& FUnord$&');

/** Every instruction that takes only values. The generator has the others. */
export const RECIPES: Recipe[] = [
  ...ops('i i', 'SNegate Not BitCount Bitcast'),
  ...ops('i =', 'BitReverse'),
  ...ops('i i i', 'IAdd ISub IMul BitwiseOr BitwiseXor BitwiseAnd'),
  ...ops('i i d', 'SDiv SRem'),
  // Vulkan leaves this undefined for negative operands, and lavapipe differs from other drivers there.
  ...ops('i L L', 'SMod'),
  ...ops('u u D', 'UDiv UMod'),
  ...ops('i i c', 'ShiftRightLogical ShiftRightArithmetic ShiftLeftLogical'),
  ...ops('i = w1 w1', 'BitFieldSExtract BitFieldUExtract'),
  ...ops('i = = w1 w1', 'BitFieldInsert'),
  ...ops('i b = =', 'Select'),
  ...ops('b i i', 'IEqual INotEqual UGreaterThan SGreaterThan UGreaterThanEqual SGreaterThanEqual'),
  ...ops('b i i', 'ULessThan SLessThan ULessThanEqual SLessThanEqual'),
  ...ops('b c c', 'IEqual ULessThanEqual SGreaterThanEqual'),
  ...ops('b f f', ordered('Equal NotEqual LessThan GreaterThan LessThanEqual GreaterThanEqual')),
  ...ops('b f', 'IsNan IsInf'),
  ...ops('b b b', 'LogicalEqual LogicalNotEqual LogicalOr LogicalAnd'),
  ...ops('b b', 'LogicalNot'),
  ...ops('b1 b3', 'Any All'),
  ...ops('i f', 'ConvertFToS'),
  ...ops('u p', 'ConvertFToU'),
  ...ops('i p', 'Bitcast'),
  ...ops('f e', 'ConvertSToF'),
  ...ops('f c', 'ConvertUToF'),
  ...ops('f f', 'FNegate QuantizeToF16 CopyObject'),
  ...ops('f f f', 'FAdd FSub FMul'),
  ...ops('f b f f', 'Select'),
  ...ops('~ h p', 'FDiv FRem FMod'),
  ...ops('f3 f3 f1', 'VectorTimesScalar'),
  ...ops('f1 f4 f4', 'Dot'),
  ...functions('i i', 'SAbs SSign FindILsb FindSMsb FindUMsb'),
  ...functions('i i i', 'UMin SMin UMax SMax'),
  ...functions('i i c L', 'UClamp SClamp'),
  ...functions('f h', 'Round RoundEven Trunc Floor Ceil Fract'),
  ...functions('f f', 'RoundEven FAbs FSign'),
  ...functions('f f f', 'FMin FMax NMin NMax Step'),
  ...functions('f f n g', 'FClamp NClamp'),
  ...functions('f f f f', 'Fma'),
  ...functions('f f e', 'Ldexp'),
  ...functions('~ n', 'Degrees Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Atanh Exp Exp2'),
  ...functions('~ g', 'Radians Acosh'),
  ...functions('~ p', 'Log Log2 Sqrt InverseSqrt'),
  ...functions('~ h', 'Normalize'),
  ...functions('~ h h', 'Atan2'),
  ...functions('~ p n', 'Pow'),
  ...functions('~ f f n', 'FMix'),
  ...functions('~ n g p', 'SmoothStep'),
  ...functions('~1 f', 'Length'),
  ...functions('~1 f f', 'Distance'),
  ...functions('f3 f3 f3', 'Cross'),
  ...functions('f f f f', 'FaceForward'),
  ...functions('~ n n', 'Reflect'),
  ...functions('~ n n n1', 'Refract'),
  ...functions('i1 n4', 'PackSnorm4x8 PackUnorm4x8'),
  ...functions('i1 n2', 'PackSnorm2x16 PackUnorm2x16'),
  ...functions('i1 f2', 'PackHalf2x16'),
  ...functions('~2 i1', 'UnpackSnorm2x16 UnpackUnorm2x16'),
  ...functions('~4 i1', 'UnpackSnorm4x8 UnpackUnorm4x8'),
  ...functions('f2 H1', 'UnpackHalf2x16'),
];
