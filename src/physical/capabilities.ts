/** The one record of what a device can do. Queries and checks read it, and ask the browser nothing. */
import { DEVICE_EXTENSIONS, EXTENSION_FEATURES } from '../registry/tables.js';
import { BUILT_IN_FEATURES, CORE_LEVEL_FEATURES, GPU_FEATURES } from './features.js';

/** The limits of WebGPU from which Vulkan's are derived. */
export const GPU_LIMITS = [
  'maxTextureDimension1D',
  'maxTextureDimension2D',
  'maxTextureDimension3D',
  'maxTextureArrayLayers',
  'maxBindGroups',
  'maxBindingsPerBindGroup',
  'maxDynamicUniformBuffersPerPipelineLayout',
  'maxDynamicStorageBuffersPerPipelineLayout',
  'maxSampledTexturesPerShaderStage',
  'maxSamplersPerShaderStage',
  'maxStorageBuffersPerShaderStage',
  'maxStorageTexturesPerShaderStage',
  'maxUniformBuffersPerShaderStage',
  'maxUniformBufferBindingSize',
  'maxStorageBufferBindingSize',
  'minUniformBufferOffsetAlignment',
  'minStorageBufferOffsetAlignment',
  'maxVertexBuffers',
  'maxBufferSize',
  'maxVertexAttributes',
  'maxVertexBufferArrayStride',
  'maxInterStageShaderVariables',
  'maxColorAttachments',
  'maxColorAttachmentBytesPerSample',
  'maxComputeWorkgroupStorageSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
  'maxComputeWorkgroupSizeY',
  'maxComputeWorkgroupSizeZ',
  'maxComputeWorkgroupsPerDimension',
] as const;

/** What a physical device can do. */
export interface Capabilities {
  info: GPUAdapterInfo;
  /** It is not in WebGPU's compatibility mode. */
  isCore: boolean;
  limits: Record<(typeof GPU_LIMITS)[number], number>;
  /** The optional features of WebGPU that it can use. */
  gpuFeatures: ReadonlySet<string>;
  /** The members of Vulkan's feature structs that are true. */
  features: ReadonlySet<string>;
  /** The features that are reported and accepted although it lacks them. */
  claimed: readonly string[];
  /** Its device extensions, with their versions. */
  extensions: Record<string, number>;
  hasTimestamps?: boolean;
  pipelineCacheUUID?: number[];
}

/** What an adapter can do with no driver, given the limits that its devices have by default. */
export function describeAdapter(adapter: GPUAdapter, limits: GPUSupportedLimits, isCore: boolean): Capabilities {
  const { info, features: gpuFeatures } = adapter;
  const features = new Set([
    ...BUILT_IN_FEATURES,
    ...EXTENSION_FEATURES,
    ...(isCore ? CORE_LEVEL_FEATURES : []),
    ...Object.keys(GPU_FEATURES).filter((name) => gpuFeatures.has(GPU_FEATURES[name]!)),
  ]);
  return { info, isCore, limits, gpuFeatures, features, claimed: [], extensions: DEVICE_EXTENSIONS };
}
