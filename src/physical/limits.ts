import * as vk from '../registry/c/constants.js';
import type { VkPhysicalDeviceLimits } from '../registry/c/types.js';
import type { Capabilities } from './capabilities.js';
import { MAP_ALIGNMENT } from './memory.js';

/** WebGPU has one sample or four. */
export const SAMPLE_COUNTS: number = vk.VK_SAMPLE_COUNT_1_BIT | vk.VK_SAMPLE_COUNT_4_BIT;
/** What WebGPU asks of `bytesPerRow`, and of any offset that is bound. */
export const ALIGNMENT = 256;
/** A pipeline layout can serve the vertex, the fragment and the compute stage. */
const STAGES = 3;
const COMPONENTS = 4;
/** WebGPU takes indirect draws one by one, and a browser needs seconds for this many. */
export const MAX_INDIRECT_DRAWS = 1 << 20;
/** What WebGPU counts for an RGBA8 attachment, against its bytes for each sample. */
const RGBA8_COST = 8;
/** WebGPU counts neither allocations nor samplers. These are far beyond what Vulkan asks for. */
const UNCOUNTED = 1 << 20;

/** Push constants are a uniform buffer with a dynamic offset, of which each is a multiple of this. */
export const PUSH_CONSTANTS_SIZE = 256;
/** What they take from each limit on uniform buffers. */
const FOR_PUSH_CONSTANTS = 1;

/** The least that Vulkan allows. */
export const MAX_PUSH_DESCRIPTORS = 32;
/** The most bytes of an inline uniform block, and the most blocks. Each is one of WebGPU's uniform buffers. */
export const INLINE_BLOCKS = { size: 4096, count: 4 };
/** WGSL's own bias ends just below 16. */
export const MAX_LOD_BIAS = 15;
/** The side of the largest point, in pixels. */
export const MAX_POINT_SIZE = 1024;
/** The most bytes of a texel. */
const LARGEST_TEXEL = 16;

/** Sets share bind groups where there are too few. A word has a bit for each set, and for those of the driver. */
export function maxSetsOf({ limits }: Capabilities): number {
  return Math.min(Math.max(limits.maxBindGroups, 8), 28);
}

const asUint32 = (limit: number): number => Math.min(limit, vk.UINT32_MAX);

/**
 * Every limit. Where WebGPU has the thing and states no figure, it is the least that Vulkan allows. Where WebGPU lacks
 * the thing, such as tessellation, it is left out and so zero, unless a program may divide by it.
 */
export function limitsOf(capabilities: Capabilities): Partial<VkPhysicalDeviceLimits> {
  const { limits: gpu, features, isCore } = capabilities;
  const side = gpu.maxTextureDimension2D;
  const perStage = {
    samplers: gpu.maxSamplersPerShaderStage,
    uniformBuffers: gpu.maxUniformBuffersPerShaderStage - FOR_PUSH_CONSTANTS,
    storageBuffers: gpu.maxStorageBuffersPerShaderStage,
    sampledImages: gpu.maxSampledTexturesPerShaderStage,
    storageImages: gpu.maxStorageTexturesPerShaderStage,
  };
  const colors = Math.min(gpu.maxColorAttachments, Math.floor(gpu.maxColorAttachmentBytesPerSample / RGBA8_COST));
  const clipDistances = features.has('shaderClipDistance') ? 8 : 0;
  return {
    maxImageDimension1D: gpu.maxTextureDimension1D,
    maxImageDimension2D: side,
    maxImageDimension3D: gpu.maxTextureDimension3D,
    maxImageDimensionCube: side,
    maxImageArrayLayers: gpu.maxTextureArrayLayers,
    maxTexelBufferElements: Math.floor(asUint32(gpu.maxStorageBufferBindingSize) / LARGEST_TEXEL),
    maxUniformBufferRange: asUint32(gpu.maxUniformBufferBindingSize),
    maxStorageBufferRange: asUint32(gpu.maxStorageBufferBindingSize),
    maxPushConstantsSize: PUSH_CONSTANTS_SIZE,
    maxMemoryAllocationCount: UNCOUNTED,
    maxSamplerAllocationCount: UNCOUNTED,
    bufferImageGranularity: 1n,

    maxBoundDescriptorSets: maxSetsOf(capabilities),
    maxPerStageDescriptorSamplers: perStage.samplers,
    maxPerStageDescriptorUniformBuffers: perStage.uniformBuffers,
    maxPerStageDescriptorStorageBuffers: perStage.storageBuffers,
    maxPerStageDescriptorSampledImages: perStage.sampledImages,
    maxPerStageDescriptorStorageImages: perStage.storageImages,
    maxPerStageDescriptorInputAttachments: gpu.maxColorAttachments,
    maxPerStageResources:
      perStage.uniformBuffers +
      perStage.storageBuffers +
      perStage.sampledImages +
      perStage.storageImages +
      gpu.maxColorAttachments,
    maxDescriptorSetSamplers: STAGES * perStage.samplers,
    maxDescriptorSetUniformBuffers: STAGES * perStage.uniformBuffers,
    maxDescriptorSetUniformBuffersDynamic: gpu.maxDynamicUniformBuffersPerPipelineLayout - FOR_PUSH_CONSTANTS,
    maxDescriptorSetStorageBuffers: STAGES * perStage.storageBuffers,
    maxDescriptorSetStorageBuffersDynamic: gpu.maxDynamicStorageBuffersPerPipelineLayout,
    maxDescriptorSetSampledImages: STAGES * perStage.sampledImages,
    maxDescriptorSetStorageImages: STAGES * perStage.storageImages,
    maxDescriptorSetInputAttachments: gpu.maxColorAttachments,

    maxVertexInputAttributes: gpu.maxVertexAttributes,
    maxVertexInputBindings: gpu.maxVertexBuffers,
    maxVertexInputAttributeOffset: gpu.maxVertexBufferArrayStride - 1,
    maxVertexInputBindingStride: gpu.maxVertexBufferArrayStride,
    maxVertexOutputComponents: COMPONENTS * gpu.maxInterStageShaderVariables,
    maxFragmentInputComponents: COMPONENTS * gpu.maxInterStageShaderVariables,
    maxFragmentOutputAttachments: colors,
    maxFragmentDualSrcAttachments: Number(features.has('dualSrcBlend')),
    maxFragmentCombinedOutputResources: gpu.maxColorAttachments + perStage.storageBuffers + perStage.storageImages,
    maxClipDistances: clipDistances,
    maxCombinedClipAndCullDistances: clipDistances,

    maxComputeSharedMemorySize: gpu.maxComputeWorkgroupStorageSize,
    maxComputeWorkGroupCount: new Array<number>(3).fill(gpu.maxComputeWorkgroupsPerDimension),
    maxComputeWorkGroupInvocations: gpu.maxComputeInvocationsPerWorkgroup,
    maxComputeWorkGroupSize: [gpu.maxComputeWorkgroupSizeX, gpu.maxComputeWorkgroupSizeY, gpu.maxComputeWorkgroupSizeZ],

    subPixelPrecisionBits: 4,
    subTexelPrecisionBits: 4,
    mipmapPrecisionBits: 4,
    maxDrawIndexedIndexValue: vk.UINT32_MAX,
    maxDrawIndirectCount: MAX_INDIRECT_DRAWS,
    maxSamplerLodBias: MAX_LOD_BIAS,
    maxSamplerAnisotropy: 16,
    minTexelOffset: -8,
    maxTexelOffset: 7,
    minTexelGatherOffset: -8,
    maxTexelGatherOffset: 7,
    pointSizeRange: [1, features.has('largePoints') ? MAX_POINT_SIZE : 1],
    // Each side of a point is placed to a sixteenth of a pixel.
    pointSizeGranularity: features.has('largePoints') ? 1 / 8 : 0,
    lineWidthRange: [1, 1],
    standardSampleLocations: true,

    maxViewports: 1,
    maxViewportDimensions: [side, side],
    viewportBoundsRange: [-2 * side, 2 * side - 1],
    maxFramebufferWidth: side,
    maxFramebufferHeight: side,
    maxFramebufferLayers: 1,
    maxColorAttachments: colors,
    framebufferColorSampleCounts: SAMPLE_COUNTS,
    framebufferDepthSampleCounts: SAMPLE_COUNTS,
    framebufferStencilSampleCounts: SAMPLE_COUNTS,
    framebufferNoAttachmentsSampleCounts: vk.VK_SAMPLE_COUNT_1_BIT,
    sampledImageColorSampleCounts: SAMPLE_COUNTS,
    sampledImageIntegerSampleCounts: vk.VK_SAMPLE_COUNT_1_BIT,
    sampledImageDepthSampleCounts: isCore ? SAMPLE_COUNTS : vk.VK_SAMPLE_COUNT_1_BIT,
    sampledImageStencilSampleCounts: isCore ? SAMPLE_COUNTS : vk.VK_SAMPLE_COUNT_1_BIT,
    storageImageSampleCounts: vk.VK_SAMPLE_COUNT_1_BIT,
    maxSampleMaskWords: 1,

    timestampComputeAndGraphics: !!capabilities.hasTimestamps,
    timestampPeriod: 1,
    discreteQueuePriorities: 2,
    minMemoryMapAlignment: MAP_ALIGNMENT,
    minTexelBufferOffsetAlignment: BigInt(ALIGNMENT),
    minUniformBufferOffsetAlignment: BigInt(gpu.minUniformBufferOffsetAlignment),
    minStorageBufferOffsetAlignment: BigInt(gpu.minStorageBufferOffsetAlignment),
    optimalBufferCopyOffsetAlignment: 16n,
    optimalBufferCopyRowPitchAlignment: BigInt(ALIGNMENT),
    nonCoherentAtomSize: 4n,
  };
}
