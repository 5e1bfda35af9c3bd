/** The properties and features of the physical device and its memory, in full. */
import { propertiesOf } from '../api/core/physical-device.js';
import type { PhysicalDevice } from '../device/physical-device.js';
import type { Capabilities } from '../physical/capabilities.js';
import { FEATURE_STRUCT_NAMES, featuresIn } from '../physical/claims.js';
import { ALIGNMENT, INLINE_BLOCKS, limitsOf, MAX_PUSH_DESCRIPTORS } from '../physical/limits.js';
import { HEAP_SIZE, MEMORY_PROPERTIES } from '../physical/memory.js';
import { EXTENDERS, STRUCTS } from '../registry/c/layouts.js';
import * as vk from './vulkan.js';

type NewerProperties = vk.VkPhysicalDeviceVulkan11Properties &
  vk.VkPhysicalDeviceVulkan12Properties &
  vk.VkPhysicalDeviceVulkan13Properties &
  vk.VkPhysicalDeviceSubgroupProperties &
  vk.VkPhysicalDevicePortabilitySubsetPropertiesKHR &
  vk.VkPhysicalDevicePushDescriptorProperties;

const uuidOf = (text: string): number[] =>
  [...new TextEncoder().encode(text.padEnd(vk.VK_UUID_SIZE))].slice(0, vk.VK_UUID_SIZE);

/** A member has the same name in each struct that has it, so one object answers for all. What it lacks is zero. */
function newerProperties({ limits }: Capabilities, deviceName: string): Partial<NewerProperties> {
  return {
    deviceUUID: uuidOf(deviceName),
    driverUUID: uuidOf('webgpu-wsi'),
    driverName: 'webgpu-wsi',
    driverInfo: 'A subset of Vulkan on WebGPU. Not conformant.',
    // With no subgroup operations, each invocation is on its own.
    subgroupSize: 1,
    minSubgroupSize: 1,
    maxSubgroupSize: 1,
    maxComputeWorkgroupSubgroups: limits.maxComputeInvocationsPerWorkgroup,
    pointClippingBehavior: vk.VK_POINT_CLIPPING_BEHAVIOR_USER_CLIP_PLANES_ONLY,
    supportedDepthResolveModes: vk.VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
    supportedStencilResolveModes: vk.VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
    independentResolveNone: true,
    independentResolve: true,
    maxPerSetDescriptors: limits.maxBindingsPerBindGroup,
    maxMemoryAllocationSize: HEAP_SIZE,
    maxBufferSize: BigInt(limits.maxBufferSize),
    denormBehaviorIndependence: vk.VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    roundingModeIndependence: vk.VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    maxTimelineSemaphoreValueDifference: vk.UINT64_MAX,
    framebufferIntegerColorSampleCounts: vk.VK_SAMPLE_COUNT_1_BIT,
    storageTexelBufferOffsetAlignmentBytes: BigInt(ALIGNMENT),
    uniformTexelBufferOffsetAlignmentBytes: BigInt(ALIGNMENT),
    minVertexInputBindingStrideAlignment: 4,
    maxPushDescriptors: MAX_PUSH_DESCRIPTORS,
    maxInlineUniformBlockSize: INLINE_BLOCKS.size,
    maxInlineUniformTotalSize: INLINE_BLOCKS.size * INLINE_BLOCKS.count,
    maxPerStageDescriptorInlineUniformBlocks: INLINE_BLOCKS.count,
    maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks: INLINE_BLOCKS.count,
    maxDescriptorSetInlineUniformBlocks: INLINE_BLOCKS.count,
    maxDescriptorSetUpdateAfterBindInlineUniformBlocks: INLINE_BLOCKS.count,
  };
}

/** The core's answer, with every limit. */
export function vkGetPhysicalDeviceProperties(
  physicalDevice: PhysicalDevice,
): vk.Answer<vk.VkPhysicalDeviceProperties> {
  return { ...propertiesOf(physicalDevice), limits: limitsOf(physicalDevice.capabilities) };
}

/** The properties, and each property struct of Vulkan 1.3. */
export function vkGetPhysicalDeviceProperties2(
  physicalDevice: PhysicalDevice,
): vk.Answer<vk.VkPhysicalDeviceProperties2> {
  const properties = vkGetPhysicalDeviceProperties(physicalDevice);
  const newer = newerProperties(physicalDevice.capabilities, properties.deviceName!);
  const pNext = EXTENDERS.VkPhysicalDeviceProperties2.map((struct) => ({ ...newer, sType: STRUCTS[struct].sType }));
  return { properties, pNext };
}

/** Every feature struct that the tables have. */
export function vkGetPhysicalDeviceFeatures2(physicalDevice: PhysicalDevice): vk.Answer<vk.VkPhysicalDeviceFeatures2> {
  const [features, ...pNext] = FEATURE_STRUCT_NAMES.map((struct) => ({
    ...Object.fromEntries(featuresIn(struct).map((name) => [name, physicalDevice.supports(name)])),
    sType: STRUCTS[struct].sType,
  }));
  return { features: features as object, pNext };
}

/** The types of memory, and their heaps. */
export function vkGetPhysicalDeviceMemoryProperties(): Partial<vk.VkPhysicalDeviceMemoryProperties> {
  return MEMORY_PROPERTIES;
}

/** As {@link vkGetPhysicalDeviceMemoryProperties}. */
export function vkGetPhysicalDeviceMemoryProperties2(): vk.Answer<vk.VkPhysicalDeviceMemoryProperties2> {
  return { memoryProperties: vkGetPhysicalDeviceMemoryProperties() };
}

/** No tool is attached. */
export function vkGetPhysicalDeviceToolProperties(): [number, never[]] {
  return [vk.VK_SUCCESS, []];
}

/** WebGPU shares no buffer, fence or semaphore with other processes, so every member is zero. */
function nothingExternal(): object {
  return {};
}

export {
  nothingExternal as vkGetPhysicalDeviceExternalBufferProperties,
  nothingExternal as vkGetPhysicalDeviceExternalFenceProperties,
  nothingExternal as vkGetPhysicalDeviceExternalSemaphoreProperties,
};
