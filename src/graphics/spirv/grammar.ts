/** SPIR-V's generated tables, and what the passes ask of them. */
import { Capability, ExecutionModel, Op, TYPES } from '../../registry/spirv.js';

export * from '../../registry/spirv.js';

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

/** The execution model of each stage that WebGPU has. */
export const MODELS = {
  vertex: ExecutionModel.Vertex,
  fragment: ExecutionModel.Fragment,
  compute: ExecutionModel.GLCompute,
} as const;

/** A stage. */
export type Stage = keyof typeof MODELS;

/**
 * The feature that a capability needs. Compilers declare other capabilities without using them, so those are judged by the
 * instructions that the shader has.
 */
export const CAPABILITY_FEATURES: Record<number, string | undefined> = {
  [Capability.Tessellation]: 'tessellationShader',
  [Capability.Float16]: 'shaderFloat16',
  [Capability.Float64]: 'shaderFloat64',
  [Capability.Int64]: 'shaderInt64',
  [Capability.Int16]: 'shaderInt16',
  [Capability.Int8]: 'shaderInt8',
  [Capability.GroupNonUniform]: 'subgroup operations',
  [Capability.VariablePointersStorageBuffer]: 'variablePointersStorageBuffer',
  [Capability.VariablePointers]: 'variablePointers',
  [Capability.VulkanMemoryModel]: 'vulkanMemoryModel',
  [Capability.PhysicalStorageBufferAddresses]: 'bufferDeviceAddress',
};

/** Whether an opcode declares a type. */
export const isType = (op: number): boolean => TYPES.has(op);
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
