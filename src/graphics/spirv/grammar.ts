/** The part of SPIR-V's grammar that the passes and their messages name. */

/** Opcodes. */
// prettier-ignore
export const Op = {
  Nop: 0, Undef: 1, SourceContinued: 2, Source: 3, SourceExtension: 4, Name: 5, MemberName: 6, String: 7, Line: 8,
  Extension: 10, ExtInstImport: 11, ExtInst: 12, MemoryModel: 14, EntryPoint: 15, ExecutionMode: 16, Capability: 17,
  TypeVoid: 19, TypeBool: 20, TypeInt: 21, TypeFloat: 22, TypeVector: 23, TypeMatrix: 24, TypeImage: 25,
  TypeSampler: 26, TypeSampledImage: 27, TypeArray: 28, TypeRuntimeArray: 29, TypeStruct: 30, TypePointer: 32,
  TypeFunction: 33, TypeForwardPointer: 39, ConstantTrue: 41, ConstantFalse: 42, Constant: 43, ConstantComposite: 44,
  ConstantNull: 46, SpecConstantTrue: 48, SpecConstantFalse: 49, SpecConstant: 50, SpecConstantComposite: 51,
  SpecConstantOp: 52, Function: 54, FunctionParameter: 55, FunctionEnd: 56, FunctionCall: 57, Variable: 59,
  ImageTexelPointer: 60, Load: 61, Store: 62, CopyMemory: 63, AccessChain: 65, InBoundsAccessChain: 66,
  PtrAccessChain: 67, ArrayLength: 68, Decorate: 71, MemberDecorate: 72, VectorExtractDynamic: 77,
  VectorInsertDynamic: 78, VectorShuffle: 79, CompositeConstruct: 80, CompositeExtract: 81, CompositeInsert: 82,
  CopyObject: 83, Transpose: 84, SampledImage: 86, ImageSampleImplicitLod: 87, ImageSampleExplicitLod: 88,
  ImageSampleDrefImplicitLod: 89, ImageSampleDrefExplicitLod: 90, ImageSampleProjImplicitLod: 91,
  ImageSampleProjExplicitLod: 92, ImageSampleProjDrefImplicitLod: 93, ImageSampleProjDrefExplicitLod: 94,
  ImageFetch: 95, ImageGather: 96, ImageDrefGather: 97, ImageRead: 98, ImageWrite: 99, Image: 100,
  ImageQuerySizeLod: 103, ImageQuerySize: 104, ImageQueryLod: 105, ImageQueryLevels: 106, ImageQuerySamples: 107,
  ConvertFToU: 109, ConvertFToS: 110, ConvertSToF: 111, ConvertUToF: 112, QuantizeToF16: 116, Bitcast: 124,
  SNegate: 126, FNegate: 127, IAdd: 128, FAdd: 129, ISub: 130, FSub: 131, IMul: 132, FMul: 133, UDiv: 134, SDiv: 135,
  FDiv: 136, UMod: 137, SRem: 138, SMod: 139, FRem: 140, FMod: 141, VectorTimesScalar: 142, MatrixTimesScalar: 143,
  VectorTimesMatrix: 144, MatrixTimesVector: 145, MatrixTimesMatrix: 146, OuterProduct: 147, Dot: 148, IAddCarry: 149,
  ISubBorrow: 150, UMulExtended: 151, SMulExtended: 152, Any: 154, All: 155, IsNan: 156, IsInf: 157, LogicalEqual: 164,
  LogicalNotEqual: 165, LogicalOr: 166, LogicalAnd: 167, LogicalNot: 168, Select: 169, IEqual: 170, INotEqual: 171,
  UGreaterThan: 172, SGreaterThan: 173, UGreaterThanEqual: 174, SGreaterThanEqual: 175, ULessThan: 176, SLessThan: 177,
  ULessThanEqual: 178, SLessThanEqual: 179, FOrdEqual: 180, FUnordEqual: 181, FOrdNotEqual: 182, FUnordNotEqual: 183,
  FOrdLessThan: 184, FUnordLessThan: 185, FOrdGreaterThan: 186, FUnordGreaterThan: 187, FOrdLessThanEqual: 188,
  FUnordLessThanEqual: 189, FOrdGreaterThanEqual: 190, FUnordGreaterThanEqual: 191, ShiftRightLogical: 194,
  ShiftRightArithmetic: 195, ShiftLeftLogical: 196, BitwiseOr: 197, BitwiseXor: 198, BitwiseAnd: 199, Not: 200,
  BitFieldInsert: 201, BitFieldSExtract: 202, BitFieldUExtract: 203, BitReverse: 204, BitCount: 205, DPdx: 207,
  DPdy: 208, Fwidth: 209, DPdxFine: 210, DPdyFine: 211, FwidthFine: 212, DPdxCoarse: 213, DPdyCoarse: 214,
  FwidthCoarse: 215, ControlBarrier: 224, MemoryBarrier: 225, AtomicLoad: 227, AtomicStore: 228, AtomicExchange: 229,
  AtomicCompareExchange: 230, AtomicIIncrement: 232, AtomicIDecrement: 233, AtomicIAdd: 234, AtomicISub: 235,
  AtomicSMin: 236, AtomicUMin: 237, AtomicSMax: 238, AtomicUMax: 239, AtomicAnd: 240, AtomicOr: 241, AtomicXor: 242,
  Phi: 245, LoopMerge: 246, SelectionMerge: 247, Label: 248, Branch: 249, BranchConditional: 250, Switch: 251,
  Kill: 252, Return: 253, ReturnValue: 254, Unreachable: 255, ImageSparseSampleImplicitLod: 305,
  ImageSparseSampleExplicitLod: 306, ImageSparseFetch: 313, ImageSparseTexelsResident: 316, NoLine: 317,
  ModuleProcessed: 330, ExecutionModeId: 331, DecorateId: 332, CopyLogical: 400, TerminateInvocation: 4416,
  ExtInstWithForwardRefs: 4433, DemoteToHelperInvocation: 5380, IsHelperInvocation: 5381, DecorateString: 5632,
  MemberDecorateString: 5633,
} as const;

/** The instructions of `GLSL.std.450`. */
// prettier-ignore
export const Glsl = {
  Round: 1, RoundEven: 2, Trunc: 3, FAbs: 4, SAbs: 5, FSign: 6, SSign: 7, Floor: 8, Ceil: 9, Fract: 10, Radians: 11,
  Degrees: 12, Sin: 13, Cos: 14, Tan: 15, Asin: 16, Acos: 17, Atan: 18, Sinh: 19, Cosh: 20, Tanh: 21, Asinh: 22,
  Acosh: 23, Atanh: 24, Atan2: 25, Pow: 26, Exp: 27, Log: 28, Exp2: 29, Log2: 30, Sqrt: 31, InverseSqrt: 32,
  Determinant: 33, MatrixInverse: 34, Modf: 35, ModfStruct: 36, FMin: 37, UMin: 38, SMin: 39, FMax: 40, UMax: 41,
  SMax: 42, FClamp: 43, UClamp: 44, SClamp: 45, FMix: 46, Step: 48, SmoothStep: 49, Fma: 50, Frexp: 51, FrexpStruct: 52,
  Ldexp: 53, PackSnorm4x8: 54, PackUnorm4x8: 55, PackSnorm2x16: 56, PackUnorm2x16: 57, PackHalf2x16: 58,
  UnpackSnorm2x16: 60, UnpackUnorm2x16: 61, UnpackHalf2x16: 62, UnpackSnorm4x8: 63, UnpackUnorm4x8: 64, Length: 66,
  Distance: 67, Cross: 68, Normalize: 69, FaceForward: 70, Reflect: 71, Refract: 72, FindILsb: 73, FindSMsb: 74,
  FindUMsb: 75, InterpolateAtCentroid: 76, InterpolateAtSample: 77, InterpolateAtOffset: 78, NMin: 79, NMax: 80,
  NClamp: 81,
} as const;

/** Storage classes. */
// prettier-ignore
export const Storage = {
  UniformConstant: 0, Input: 1, Uniform: 2, Output: 3, Workgroup: 4, Private: 6, Function: 7, PushConstant: 9, Image: 11,
  StorageBuffer: 12, PhysicalStorageBuffer: 5349,
} as const;

/** Decorations. */
// prettier-ignore
export const Decoration = {
  RelaxedPrecision: 0, SpecId: 1, Block: 2, BufferBlock: 3, RowMajor: 4, ColMajor: 5, ArrayStride: 6, MatrixStride: 7,
  GLSLShared: 8, GLSLPacked: 9, BuiltIn: 11, NoPerspective: 13, Flat: 14, Patch: 15, Centroid: 16, Sample: 17,
  Invariant: 18, Restrict: 19, Aliased: 20, Volatile: 21, Coherent: 23, NonWritable: 24, NonReadable: 25, Uniform: 26,
  Stream: 29, Location: 30, Component: 31, Index: 32, Binding: 33, DescriptorSet: 34, Offset: 35, XfbBuffer: 36,
  XfbStride: 37, FPRoundingMode: 39, FPFastMathMode: 40, NoContraction: 42, InputAttachmentIndex: 43, Alignment: 44,
  NoSignedWrap: 4469, NoUnsignedWrap: 4470, PerVertex: 5285, NonUniform: 5300, RestrictPointer: 5355,
  AliasedPointer: 5356,
} as const;

/** Built-in variables. */
// prettier-ignore
export const BuiltIn = {
  Position: 0, PointSize: 1, ClipDistance: 3, CullDistance: 4, PrimitiveId: 7, Layer: 9, ViewportIndex: 10,
  FragCoord: 15, PointCoord: 16, FrontFacing: 17, SampleId: 18, SamplePosition: 19, SampleMask: 20, FragDepth: 22,
  HelperInvocation: 23, NumWorkgroups: 24, WorkgroupSize: 25, WorkgroupId: 26, LocalInvocationId: 27,
  GlobalInvocationId: 28, LocalInvocationIndex: 29, VertexIndex: 42, InstanceIndex: 43, BaseVertex: 4424,
  BaseInstance: 4425, DrawIndex: 4426, DeviceIndex: 4438, ViewIndex: 4440,
} as const;

/** The operands of `OpTypeImage`, by their position. */
export const ImageType = {
  SampledType: 0,
  Dim: 1,
  Depth: 2,
  Arrayed: 3,
  Multisampled: 4,
  Sampled: 5,
  Format: 6,
} as const;

/** The dimensions of an image. */
export const Dim = { '1D': 0, '2D': 1, '3D': 2, Cube: 3, Rect: 4, Buffer: 5, SubpassData: 6 } as const;

/** The bits of an image instruction's mask. Their values follow it in this order. */
// prettier-ignore
export const ImageOperand = {
  Bias: 0x1, Lod: 0x2, Grad: 0x4, ConstOffset: 0x8, Offset: 0x10, ConstOffsets: 0x20, Sample: 0x40, MinLod: 0x80,
  SignExtend: 0x1000, ZeroExtend: 0x2000, Nontemporal: 0x4000,
} as const;

/** Execution modes. */
// prettier-ignore
export const Mode = {
  PixelCenterInteger: 6, OriginUpperLeft: 7, OriginLowerLeft: 8, EarlyFragmentTests: 9, Xfb: 11, DepthReplacing: 12,
  DepthGreater: 14, DepthLess: 15, DepthUnchanged: 16, LocalSize: 17, LocalSizeHint: 18, LocalSizeId: 38,
  PostDepthCoverage: 4446, DenormPreserve: 4459, DenormFlushToZero: 4460, SignedZeroInfNanPreserve: 4461,
  RoundingModeRTE: 4462, RoundingModeRTZ: 4463, StencilRefReplacing: 5027,
} as const;

/** The execution model of each stage that WebGPU has. */
export const MODELS = { vertex: 0, fragment: 4, compute: 5 } as const;

/** A stage. */
export type Stage = keyof typeof MODELS;

/** Opcodes that have no result. Types, labels and imports have only an id, and all others a type too. */
// prettier-ignore
export const WITHOUT_RESULT: ReadonlySet<number> = new Set([
  Op.Name, Op.MemberName, Op.Extension, Op.MemoryModel, Op.EntryPoint, Op.ExecutionMode, Op.ExecutionModeId,
  Op.Capability, Op.Decorate, Op.MemberDecorate, Op.FunctionEnd, Op.Store, Op.CopyMemory, Op.ImageWrite,
  Op.ControlBarrier, Op.MemoryBarrier, Op.AtomicStore, Op.LoopMerge, Op.SelectionMerge, Op.Branch,
  Op.BranchConditional, Op.Switch, Op.Kill, Op.Return, Op.ReturnValue, Op.Unreachable, Op.TerminateInvocation,
  Op.DemoteToHelperInvocation, Op.TypeForwardPointer,
]);

/** Whether an opcode declares a type. */
export const isType = (op: number): boolean => op >= Op.TypeVoid && op <= Op.TypeFunction;
/** Whether an opcode is an atomic operation. */
export const isAtomic = (op: number): boolean => op >= Op.AtomicLoad && op <= Op.AtomicXor;
/** Whether an opcode steps into what a pointer points to. */
export const isChain = (op: number): boolean => op === Op.AccessChain || op === Op.InBoundsAccessChain;

const names = new WeakMap<object, Map<number, string>>();

/** The name of a value in one of these tables, or else its number. */
export function nameIn(table: Record<string, number>, value: number): string {
  if (!names.has(table)) names.set(table, new Map(Object.entries(table).map(([name, number]) => [number, name])));
  return names.get(table)!.get(value) ?? String(value);
}
