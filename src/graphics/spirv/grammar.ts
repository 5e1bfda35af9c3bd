/** The part of SPIR-V's grammar that the rewrites name. Any other instruction passes through unread. */

/** Opcodes. */
// prettier-ignore
export const Op = {
  Nop: 0, Undef: 1, SourceContinued: 2, Source: 3, SourceExtension: 4, Name: 5, MemberName: 6, String: 7, Line: 8,
  Extension: 10, ExtInstImport: 11, ExtInst: 12, MemoryModel: 14, EntryPoint: 15, ExecutionMode: 16, Capability: 17,
  TypeVoid: 19, TypeBool: 20, TypeInt: 21, TypeFloat: 22, TypeVector: 23, TypeMatrix: 24, TypeImage: 25,
  TypeSampler: 26, TypeSampledImage: 27, TypeArray: 28, TypeRuntimeArray: 29, TypeStruct: 30, TypePointer: 32,
  TypeFunction: 33,
  ConstantTrue: 41, ConstantFalse: 42, Constant: 43, ConstantComposite: 44, ConstantNull: 46,
  SpecConstantTrue: 48, SpecConstantFalse: 49, SpecConstant: 50, SpecConstantComposite: 51, SpecConstantOp: 52,
  Function: 54, FunctionParameter: 55, FunctionEnd: 56, FunctionCall: 57,
  Variable: 59, ImageTexelPointer: 60, Load: 61, Store: 62, CopyMemory: 63, AccessChain: 65, InBoundsAccessChain: 66,
  ArrayLength: 68, Decorate: 71, MemberDecorate: 72,
  VectorShuffle: 79, CompositeConstruct: 80, CompositeExtract: 81, CopyObject: 83,
  SampledImage: 86, ImageFetch: 95, ImageRead: 98, ImageWrite: 99, ImageQuerySizeLod: 103, ImageQueryLevels: 106,
  ConvertFToS: 110, Bitcast: 124, SNegate: 126, FNegate: 127, IAdd: 128, ISub: 130, FSub: 131, IMul: 132, UDiv: 134,
  SDiv: 135, UMod: 137, SRem: 138, SMod: 139, VectorTimesScalar: 142, OuterProduct: 147, IAddCarry: 149,
  ISubBorrow: 150, UMulExtended: 151, IsNan: 156, IsInf: 157,
  LogicalEqual: 164, LogicalNotEqual: 165, LogicalOr: 166, LogicalAnd: 167, LogicalNot: 168, Select: 169,
  IEqual: 170, INotEqual: 171, UGreaterThan: 172, SGreaterThan: 173, UGreaterThanEqual: 174, SGreaterThanEqual: 175,
  ULessThan: 176, SLessThan: 177, ULessThanEqual: 178, SLessThanEqual: 179,
  ShiftRightLogical: 194, ShiftRightArithmetic: 195, ShiftLeftLogical: 196, BitwiseOr: 197, BitwiseXor: 198,
  BitwiseAnd: 199, Not: 200, BitCount: 205,
  ControlBarrier: 224, MemoryBarrier: 225, AtomicLoad: 227, AtomicStore: 228, AtomicXor: 242,
  LoopMerge: 246, SelectionMerge: 247, Label: 248, Branch: 249, BranchConditional: 250, Switch: 251, Kill: 252,
  Return: 253, ReturnValue: 254, Unreachable: 255, NoLine: 317, ModuleProcessed: 330, ExecutionModeId: 331,
  DecorateId: 332, CopyLogical: 400, TerminateInvocation: 4416, ExtInstWithForwardRefs: 4433,
  DemoteToHelperInvocation: 5380, DecorateString: 5632, MemberDecorateString: 5633,
} as const;

/** The instructions of `GLSL.std.450`. */
// prettier-ignore
export const Glsl = {
  Trunc: 3, Modf: 35, ModfStruct: 36, Frexp: 51, FrexpStruct: 52, Normalize: 69, FaceForward: 70, Reflect: 71,
  Refract: 72, FindILsb: 73, FindSMsb: 74, FindUMsb: 75,
} as const;

/** Storage classes. */
// prettier-ignore
export const Storage = {
  UniformConstant: 0, Input: 1, Uniform: 2, Output: 3, Private: 6, PushConstant: 9, StorageBuffer: 12,
} as const;

/** Decorations. */
// prettier-ignore
export const Decoration = {
  SpecId: 1, Block: 2, BufferBlock: 3, RowMajor: 4, ColMajor: 5, ArrayStride: 6, MatrixStride: 7, BuiltIn: 11,
  NoPerspective: 13, Flat: 14, Centroid: 16, Sample: 17, Invariant: 18, Volatile: 21, Coherent: 23, NonWritable: 24,
  NonReadable: 25, Location: 30, Component: 31, Index: 32, Binding: 33, DescriptorSet: 34, Offset: 35,
  InputAttachmentIndex: 43,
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

/** Execution modes. */
export const Mode = {
  OriginUpperLeft: 7,
  EarlyFragmentTests: 9,
  DepthReplacing: 12,
  LocalSize: 17,
  LocalSizeId: 38,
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
  Op.DemoteToHelperInvocation,
]);

/** Whether an opcode declares a type. */
export const isType = (op: number): boolean => op >= Op.TypeVoid && op <= Op.TypeFunction;
/** Whether an opcode is an atomic operation. */
export const isAtomic = (op: number): boolean => op >= Op.AtomicLoad && op <= Op.AtomicXor;
/** Whether an opcode steps into what a pointer points to. */
export const isChain = (op: number): boolean => op === Op.AccessChain || op === Op.InBoundsAccessChain;

/** The name of a value in one of these tables, for a message. */
export function nameIn(table: Record<string, number>, value: number): string {
  return Object.keys(table).find((name) => table[name] === value) ?? String(value);
}
