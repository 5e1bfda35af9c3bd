/** What the device of a C program will have. C cannot ask for WebGPU's limits and features, so it gets the best. */
import { Failure } from '../../base/failure.js';
import * as wsi from '../../index.js';

/** The limits that Vulkan's are made of. */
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

/** The features that widen what a format can do. Vulkan reports those with no need to enable anything. */
const FORMAT_FEATURES: GPUFeatureName[] = [
  'bgra8unorm-storage',
  'depth32float-stencil8',
  'float32-blendable',
  'float32-filterable',
  'rg11b10ufloat-renderable',
  'texture-component-swizzle' as GPUFeatureName,
  'texture-compression-astc',
  'texture-compression-bc',
  'texture-compression-etc2',
];

/** The adapter behind a physical device. */
export interface Adapter {
  limits: Record<(typeof LIMITS)[number], number>;
  features: GPUFeatureName[];
  /** The physical device's core features. */
  supports: Required<wsi.VkPhysicalDeviceFeatures>;
  /** It is not in WebGPU's compatibility mode. */
  isCore: boolean;
}

const adapters = new WeakMap<object, Adapter>();

/** Asks the browser once for each physical device, since the queries cannot wait. */
export async function learnAdapter(physicalDevice: wsi.VkPhysicalDevice): Promise<void> {
  if (adapters.has(physicalDevice)) return;
  const supports = wsi.vkGetPhysicalDeviceFeatures(physicalDevice);
  const isCore = supports.imageCubeArray;
  const adapter = await navigator.gpu.requestAdapter(isCore ? undefined : { featureLevel: 'compatibility' });
  if (!adapter) throw new Failure(wsi.VK_ERROR_INITIALIZATION_FAILED, 'WebGPU offers no adapter any more.');
  adapters.set(physicalDevice, {
    limits: Object.fromEntries(LIMITS.map((name) => [name, adapter.limits[name]])) as Adapter['limits'],
    features: FORMAT_FEATURES.filter((name) => adapter.features.has(name)),
    supports,
    isCore,
  });
}

/** The adapter of a physical device that has been enumerated. */
export function adapterOf(physicalDevice: object): Adapter {
  return adapters.get(physicalDevice)!;
}

/** Asks for a device of which the queries' answers are true. */
export function deviceDescriptor(physicalDevice: object): GPUDeviceDescriptor {
  const { limits, features } = adapterOf(physicalDevice);
  return { requiredLimits: limits, requiredFeatures: features };
}
