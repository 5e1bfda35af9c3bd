import { hasFormat, swapchainFormat, supportedUsage } from '../../physical/swapchain-formats.js';
import type { PhysicalDevice } from '../../device/physical-device.js';
import { CORE_FEATURES, FEATURE_STRUCTS } from '../../registry/tables.js';
import * as vk from '../../vulkan.js';
import { command, NULL, TUPLE } from '../call/command.js';
import { readPhysicalDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** PCI ids of the vendors that WebGPU names. */
const VENDOR_IDS: Record<string, number | undefined> = {
  amd: 0x1002,
  apple: 0x106b,
  arm: 0x13b5,
  google: 0x1ae0,
  intel: 0x8086,
  nvidia: 0x10de,
  qualcomm: 0x5143,
};

const VIEW_FLAGS = vk.VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | vk.VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;

/** The properties of a physical device, of whose limits it has only those of images. */
export function propertiesOf({ capabilities }: PhysicalDevice): vk.VkPhysicalDeviceProperties {
  const { info, limits, pipelineCacheUUID = new Array<number>(16).fill(0) } = capabilities;
  return {
    apiVersion: vk.VK_API_VERSION_1_3,
    driverVersion: 1,
    vendorID: VENDOR_IDS[info.vendor] ?? 0,
    deviceID: 0,
    deviceType: info.isFallbackAdapter ? vk.VK_PHYSICAL_DEVICE_TYPE_CPU : vk.VK_PHYSICAL_DEVICE_TYPE_OTHER,
    deviceName: `WebGPU ${info.description || `${info.vendor} ${info.architecture}`}`.trim(),
    pipelineCacheUUID: [...pipelineCacheUUID],
    limits: {
      maxImageDimension1D: limits.maxTextureDimension1D,
      maxImageDimension2D: limits.maxTextureDimension2D,
      maxImageDimension3D: limits.maxTextureDimension3D,
      maxImageDimensionCube: limits.maxTextureDimension2D,
      maxImageArrayLayers: limits.maxTextureArrayLayers,
    },
  };
}

function featuresOf(physicalDevice: PhysicalDevice, members: string[]): Required<vk.VkPhysicalDeviceFeatures> {
  const entries = members.map((name) => [name, physicalDevice.supports(name)]);
  return Object.fromEntries(entries);
}

function queueFamilyOf({ capabilities }: PhysicalDevice): vk.VkQueueFamilyProperties {
  return {
    queueFlags: vk.VK_QUEUE_GRAPHICS_BIT | vk.VK_QUEUE_COMPUTE_BIT | vk.VK_QUEUE_TRANSFER_BIT,
    queueCount: 1,
    timestampValidBits: capabilities.hasTimestamps ? 64 : 0,
    minImageTransferGranularity: { width: 1, height: 1, depth: 1 },
  };
}

/** The adapter's name and vendor, as far as the browser tells, and the image limits that a device has by default. */
export const vkGetPhysicalDeviceProperties = command(
  'vkGetPhysicalDeviceProperties',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): vk.VkPhysicalDeviceProperties =>
    propertiesOf(readPhysicalDevice(physicalDevice)),
);

/** As {@link vkGetPhysicalDeviceProperties}, with a chain. */
export const vkGetPhysicalDeviceProperties2 = command(
  'vkGetPhysicalDeviceProperties2',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): vk.VkPhysicalDeviceProperties2 => ({
    sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
    pNext: [
      {
        sType: vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_PROPERTIES,
        maxTimelineSemaphoreValueDifference: vk.UINT64_MAX,
      },
    ],
    properties: propertiesOf(readPhysicalDevice(physicalDevice)),
  }),
);

/** The core features. Those that are true, WebGPU has. */
export const vkGetPhysicalDeviceFeatures = command(
  'vkGetPhysicalDeviceFeatures',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): Required<vk.VkPhysicalDeviceFeatures> =>
    featuresOf(readPhysicalDevice(physicalDevice), CORE_FEATURES),
);

/** All features. The result can go straight into the `pNext` of `vkCreateDevice`, to enable them all. */
export const vkGetPhysicalDeviceFeatures2 = command(
  'vkGetPhysicalDeviceFeatures2',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): Required<vk.VkPhysicalDeviceFeatures2> => {
    const device = readPhysicalDevice(physicalDevice);
    const sType = vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    const pNext = Object.entries(FEATURE_STRUCTS).map(([type, members]) => ({
      sType: Number(type),
      ...featuresOf(device, members),
    }));
    return { sType, pNext: pNext as never, features: featuresOf(device, CORE_FEATURES) };
  },
);

/** The one queue family, which has one queue and can do everything. */
export const vkGetPhysicalDeviceQueueFamilyProperties = command(
  'vkGetPhysicalDeviceQueueFamilyProperties',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): vk.VkQueueFamilyProperties[] => [
    queueFamilyOf(readPhysicalDevice(physicalDevice)),
  ],
);

/** As {@link vkGetPhysicalDeviceQueueFamilyProperties}, with a chain. */
export const vkGetPhysicalDeviceQueueFamilyProperties2 = command(
  'vkGetPhysicalDeviceQueueFamilyProperties2',
  NULL,
  (physicalDevice: vk.VkPhysicalDevice): vk.VkQueueFamilyProperties2[] => {
    const queueFamilyProperties = queueFamilyOf(readPhysicalDevice(physicalDevice));
    return [{ sType: vk.VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2, pNext: [], queueFamilyProperties }];
  },
);

/** Whether a swapchain image of this format takes this usage, and how large it can be. */
export const vkGetPhysicalDeviceImageFormatProperties = command(
  'vkGetPhysicalDeviceImageFormatProperties',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    format: vk.VkFormat,
    type: vk.VkImageType,
    tiling: vk.VkImageTiling,
    usage: vk.VkImageUsageFlags,
    flags?: vk.VkImageCreateFlags,
  ): VkOutcome<[vk.VkImageFormatProperties]> => {
    const { capabilities, level } = readPhysicalDevice(physicalDevice);
    const known = swapchainFormat(read.uint32(format, 'format'));
    const mismatches = [
      read.uint32(type, 'type') !== vk.VK_IMAGE_TYPE_2D,
      read.uint32(tiling, 'tiling') !== vk.VK_IMAGE_TILING_OPTIMAL,
      read.integer(usage, 'usage', 1) & ~(known ? supportedUsage(known, capabilities.gpuFeatures) : 0),
      read.uint32(flags ?? 0, 'flags') & ~(level.isCore ? VIEW_FLAGS : 0),
      !hasFormat(format, level.isCore),
    ];
    if (!known || mismatches.some(Boolean)) return [vk.VK_ERROR_FORMAT_NOT_SUPPORTED];
    const side = level.maxSide;
    return [
      vk.VK_SUCCESS,
      {
        maxExtent: { width: side, height: side, depth: 1 },
        maxMipLevels: 1,
        maxArrayLayers: 1,
        sampleCounts: vk.VK_SAMPLE_COUNT_1_BIT,
        maxResourceSize: BigInt(side * side * (known.bits === 16 ? 8 : 4)),
      },
    ];
  },
);
