/**
 * The last pass. Translators drop some things silently, so a module may have only what a test has shown to survive
 * translation. To allow more, add a shader that uses it to the scenes or to the generator in `tools/shaders/`.
 */
import { textOf } from '../binary.js';
import {
  BuiltIn,
  Decoration,
  Glsl,
  ImageOperand,
  ImageType,
  MASK_POSITIONS,
  Mode,
  nameIn,
  Op,
  Storage,
} from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';
import { readImageOperands } from '../operands.js';
import type { ShaderState } from '../pass.js';

const each = (prefix: string, names: string): string[] => names.match(/\S+/g)!.map((name) => prefix + name);

/** Everything that may reach the translator, in the words of {@link constructsOf}. */
export const ALLOWED: ReadonlySet<string> = new Set([
  ...each(
    'Op',
    `
    TypeVoid TypeBool TypeInt TypeFloat TypeVector TypeMatrix TypeImage TypeSampler TypeSampledImage TypeArray
    TypeRuntimeArray TypeStruct TypePointer TypeFunction
    ConstantTrue ConstantFalse Constant ConstantComposite ConstantNull
    Function FunctionParameter FunctionEnd FunctionCall Variable Load Store AccessChain
    VectorExtractDynamic VectorInsertDynamic VectorShuffle CompositeConstruct CompositeExtract CompositeInsert
    CopyObject Transpose
    SampledImage ImageSampleImplicitLod ImageSampleExplicitLod ImageSampleDrefImplicitLod ImageSampleDrefExplicitLod
    ImageFetch ImageGather ImageDrefGather ImageRead ImageWrite
    ImageQuerySizeLod ImageQuerySize ImageQueryLevels ImageQuerySamples
    ConvertFToU ConvertFToS ConvertSToF ConvertUToF Bitcast
    SNegate FNegate IAdd FAdd ISub FSub IMul FMul UDiv SDiv FDiv UMod SRem FRem FMod
    VectorTimesScalar MatrixTimesScalar VectorTimesMatrix MatrixTimesVector MatrixTimesMatrix Dot
    Any All LogicalEqual LogicalNotEqual LogicalOr LogicalAnd LogicalNot Select
    IEqual INotEqual UGreaterThan SGreaterThan UGreaterThanEqual SGreaterThanEqual
    ULessThan SLessThan ULessThanEqual SLessThanEqual
    FOrdEqual FUnordEqual FOrdNotEqual FUnordNotEqual FOrdLessThan FUnordLessThan FOrdGreaterThan FUnordGreaterThan
    FOrdLessThanEqual FUnordLessThanEqual FOrdGreaterThanEqual FUnordGreaterThanEqual
    ShiftRightLogical ShiftRightArithmetic ShiftLeftLogical BitwiseOr BitwiseXor BitwiseAnd Not
    BitFieldInsert BitFieldSExtract BitFieldUExtract BitReverse BitCount
    DPdx DPdy Fwidth DPdxFine DPdyFine FwidthFine DPdxCoarse DPdyCoarse FwidthCoarse
    ControlBarrier MemoryBarrier AtomicLoad AtomicStore AtomicExchange AtomicCompareExchange AtomicIIncrement
    AtomicIDecrement AtomicIAdd AtomicISub AtomicSMin AtomicUMin AtomicSMax AtomicUMax AtomicAnd AtomicOr AtomicXor
    LoopMerge SelectionMerge Label Branch BranchConditional Switch Kill Return ReturnValue Unreachable`,
  ),
  ...each(
    'the function ',
    `
    Round RoundEven Trunc FAbs SAbs FSign SSign Floor Ceil Fract Radians Degrees
    Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh Atan2 Pow Exp Log Exp2 Log2 Sqrt InverseSqrt
    Determinant MatrixInverse FMin UMin SMin FMax UMax SMax FClamp UClamp SClamp NMin NMax NClamp FMix Step SmoothStep
    Fma Ldexp PackSnorm4x8 PackUnorm4x8 PackSnorm2x16 PackUnorm2x16 PackHalf2x16
    UnpackSnorm2x16 UnpackUnorm2x16 UnpackHalf2x16 UnpackSnorm4x8 UnpackUnorm4x8
    Length Distance Cross Normalize FaceForward Reflect Refract FindILsb FindSMsb FindUMsb`,
  ),
  ...each('OpImageSampleImplicitLod with ', 'Bias ConstOffset'),
  ...each('OpImageSampleExplicitLod with ', 'Lod Grad ConstOffset'),
  ...each('OpImageSampleDrefImplicitLod with ', 'ConstOffset'),
  ...each('OpImageSampleDrefExplicitLod with ', 'Lod ConstOffset'),
  ...each('OpImageGather with ', 'ConstOffset'),
  ...each('OpImageDrefGather with ', 'ConstOffset'),
  ...each('OpImageFetch with ', 'Lod Sample'),
  ...each('the storage class ', 'UniformConstant Input Uniform Output Workgroup Private Function StorageBuffer'),
  ...each(
    'the decoration ',
    `
    Block BufferBlock ColMajor ArrayStride MatrixStride Offset NonWritable NonReadable Binding DescriptorSet
    Location Index NoPerspective Flat Centroid Sample Invariant`,
  ),
  ...each(
    'the built-in ',
    `
    Position ClipDistance VertexIndex InstanceIndex FragCoord FrontFacing SampleId SampleMask FragDepth
    NumWorkgroups WorkgroupId LocalInvocationId GlobalInvocationId LocalInvocationIndex`,
  ),
  ...each('the execution mode ', 'OriginUpperLeft DepthReplacing LocalSize'),
]);

function* constructsIn(module: Module, instruction: Instruction): Generator<string> {
  const { op, args } = instruction;
  const name = nameIn(Op, op)
    .replace(/^(?=\D)/, 'Op')
    .replace(/^\d/, 'the opcode $&');
  if (op === Op.ExtInst) {
    const set = textOf(module.get(args[0]).args);
    yield set === 'GLSL.std.450' ? `the function ${nameIn(Glsl, args[1])}` : `the instruction set ${set}`;
  } else yield name;
  if (op === Op.Variable) yield `the storage class ${nameIn(Storage, args[0])}`;
  if ((op === Op.TypeInt || op === Op.TypeFloat) && args[0] !== 32) yield `numbers of ${args[0]} bits`;
  if (op === Op.TypeImage && args.length > ImageType.Format + 1) yield 'an image with an access qualifier';
  if (MASK_POSITIONS[op])
    for (const bit of readImageOperands(instruction)[1].keys()) yield `${name} with ${nameIn(ImageOperand, bit)}`;
}

/** Each instruction, operand, decoration and execution mode that a module has, in words that complete "it uses …". */
export function constructsOf(module: Module): Set<string> {
  const found = new Set<string>();
  for (const instruction of [...module.code, ...module.variables, ...module.declarations]) {
    for (const construct of constructsIn(module, instruction)) found.add(construct);
    for (const { kind, args } of module.annotations.get(instruction.id) ?? []) {
      const isBuiltIn = kind === Decoration.BuiltIn;
      found.add(isBuiltIn ? `the built-in ${nameIn(BuiltIn, args[0])}` : `the decoration ${nameIn(Decoration, kind)}`);
    }
  }
  for (const { args } of module.modes) found.add(`the execution mode ${nameIn(Mode, args[1])}`);
  return found;
}

/** Refuses a module that has anything else. */
export function checkAllowList({ module }: ShaderState): void {
  for (const construct of constructsOf(module))
    if (!ALLOWED.has(construct)) throw new ShaderError(`it uses ${construct}, which WebGPU or the translator lacks`);
}
