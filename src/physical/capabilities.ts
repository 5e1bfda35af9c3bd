/** The one record of what a C program's device can do. Queries and checks read it, and ask the browser nothing. */
import { GRAPHICS_EXTENSIONS } from '../registry/c/commands.js';
import { FORMAT_FEATURES, GPU_FEATURES, GRAPHICS_FEATURES, VERTEX_STORAGE_FEATURES } from './features.js';

/** The limits of WebGPU from which Vulkan's are derived. */
const LIMITS = [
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
  /** WebGPU's limits. C cannot ask for them, so its device gets the adapter's best. */
  limits: Record<(typeof LIMITS)[number], number>;
  /** The optional features that its `GPUDevice` gets. */
  gpuFeatures: GPUFeatureName[];
  /** The members of Vulkan's feature structs that are true. */
  features: ReadonlySet<string>;
  /** Those of them that graphics adds, and the library does not know. */
  graphicsFeatures: string[];
  /** The device extensions that it has beside the library's, with their versions. */
  extensions: Record<string, number>;
  /** It is not in WebGPU's compatibility mode. */
  isCore: boolean;
}

/** The capabilities of a physical device with this adapter, for which the library reports these features. */
export function describeAdapter(adapter: GPUAdapter, libraryFeatures: string[], hasGraphics: boolean): Capabilities {
  // Desktop drivers let a program use a feature that it has not enabled, so the device gets all that the adapter has.
  const wanted = [...FORMAT_FEATURES, ...(Object.values(GPU_FEATURES) as GPUFeatureName[])];
  const isCore = libraryFeatures.includes('imageCubeArray');
  const graphicsFeatures = hasGraphics ? [...GRAPHICS_FEATURES, ...(isCore ? VERTEX_STORAGE_FEATURES : [])] : [];
  const isOffered = ([name]: [string, number]): boolean =>
    hasGraphics && (isCore || name !== 'VK_KHR_buffer_device_address');
  return {
    limits: Object.fromEntries(LIMITS.map((name) => [name, adapter.limits[name]])) as Capabilities['limits'],
    gpuFeatures: wanted.filter((name) => adapter.features.has(name)),
    features: new Set([...libraryFeatures, ...graphicsFeatures]),
    graphicsFeatures,
    extensions: Object.fromEntries(Object.entries(GRAPHICS_EXTENSIONS).filter(isOffered)),
    isCore,
  };
}
