/** In SPIR-V the opcode says whether integers are signed, and in WGSL their type does. So operands are cast to agree. */
import { Builder, define } from '../builder.js';
import { Glsl, Op } from '../grammar.js';
import type { Module, Scalar } from '../module.js';
import type { ShaderState } from '../pass.js';

/**
 * A letter for the result, and one for each operand: `s` is signed, `u` unsigned, `=` as the first operand has it, and
 * `-` is no integer.
 */
const SIGNATURES: [signature: string, ops: number[], functions?: number[]][] = [
  ['ss', [Op.SNegate], [Glsl.SAbs, Glsl.SSign, Glsl.FindSMsb]],
  ['uu', [Op.BitCount], [Glsl.FindILsb, Glsl.FindUMsb]],
  ['==', [Op.Not, Op.BitReverse]],
  ['sss', [Op.SDiv, Op.SRem], [Glsl.SMin, Glsl.SMax]],
  ['uuu', [Op.UDiv, Op.UMod, Op.ShiftRightLogical], [Glsl.UMin, Glsl.UMax]],
  ['===', [Op.IAdd, Op.ISub, Op.IMul, Op.BitwiseOr, Op.BitwiseXor, Op.BitwiseAnd]],
  ['ssu', [Op.ShiftRightArithmetic]],
  ['==u', [Op.ShiftLeftLogical]],
  ['ssss', [], [Glsl.SClamp]],
  ['uuuu', [Op.BitFieldUExtract], [Glsl.UClamp]],
  ['ssuu', [Op.BitFieldSExtract]],
  ['===uu', [Op.BitFieldInsert]],
  ['-ss', [Op.SLessThan, Op.SLessThanEqual, Op.SGreaterThan, Op.SGreaterThanEqual]],
  ['-uu', [Op.ULessThan, Op.ULessThanEqual, Op.UGreaterThan, Op.UGreaterThanEqual]],
  ['-==', [Op.IEqual, Op.INotEqual]],
  ['-s', [Op.ConvertSToF]],
  [
    '-u',
    [Op.ConvertUToF],
    [Glsl.UnpackSnorm2x16, Glsl.UnpackUnorm2x16, Glsl.UnpackHalf2x16, Glsl.UnpackSnorm4x8, Glsl.UnpackUnorm4x8],
  ],
  ['s-', [Op.ConvertFToS]],
  [
    'u-',
    [Op.ConvertFToU],
    [Glsl.PackSnorm2x16, Glsl.PackUnorm2x16, Glsl.PackHalf2x16, Glsl.PackSnorm4x8, Glsl.PackUnorm4x8],
  ],
  ['--s', [], [Glsl.Ldexp]],
  ['u', [Op.ImageQuerySize, Op.ImageQuerySizeLod, Op.ImageQueryLevels, Op.ImageQuerySamples]],
];

const [OPS, FUNCTIONS] = ([1, 2] as const).map(
  (column) => new Map(SIGNATURES.flatMap((row) => (row[column] ?? []).map((op) => [op, row[0]]))),
);

function builderOf(module: Module, letter: string | undefined, type: number, first: number): Builder | undefined {
  const named: Record<string, Scalar> = { s: 'sint', u: 'uint' };
  const scalar = letter === '=' ? module.scalarOf(module.typeOf(first)) : named[letter!];
  return scalar && Builder.like(module, type, scalar);
}

/** Casts each operand and each result whose type has the other sign. */
export function matchSignedness({ module }: ShaderState): void {
  module.rewrite((instruction) => {
    const { op, type, args } = instruction;
    const signature = op === Op.ExtInst ? FUNCTIONS.get(args[1]) : OPS.get(op);
    if (!signature) return false;
    const start = op === Op.ExtInst ? 2 : 0;
    const first = args[start];
    for (let at = start; at < Math.min(args.length, start + signature.length - 1); at++)
      args[at] =
        builderOf(module, signature[1 + at - start], module.get(args[at]).type, first)?.cast(args[at]) ?? args[at];
    const result = builderOf(module, signature[0], type, first);
    if (!result || result.type === type) return false;
    define(module, instruction, result.do(op, ...args));
    return true;
  });
}
