/** The queries of what each format can do. */
import type { PhysicalDevice } from '../device/physical-device.js';
import { bufferFeatures, IMAGE_FORMATS, imageFeatures, linearFeatures } from '../physical/format-table.js';
import { imageLimits } from '../physical/image-limits.js';
import { findInChain } from './chain.js';
import * as vk from './vulkan.js';

/** What images and buffers of a format can do. */
export function vkGetPhysicalDeviceFormatProperties(
  physicalDevice: PhysicalDevice,
  format: number,
): vk.VkFormatProperties {
  return {
    linearTilingFeatures: linearFeatures(physicalDevice.capabilities, format),
    optimalTilingFeatures: imageFeatures(physicalDevice.capabilities, format),
    bufferFeatures: bufferFeatures(format),
  };
}

/** The features of a format, also as a `VkFormatProperties3`. No format has any of the features of `VkFormatProperties4KHR`. */
export function vkGetPhysicalDeviceFormatProperties2(
  physicalDevice: PhysicalDevice,
  format: number,
): vk.Answer<vk.VkFormatProperties2> {
  const formatProperties = vkGetPhysicalDeviceFormatProperties(physicalDevice, format);
  const compares = formatProperties.optimalTilingFeatures && IMAGE_FORMATS.get(format)!.texture.startsWith('depth');
  const optimalTilingFeatures =
    BigInt(formatProperties.optimalTilingFeatures) |
    (formatProperties.optimalTilingFeatures & vk.VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT
      ? vk.VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT
      : 0n) |
    (compares ? vk.VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT : 0n);
  const wide = { ...formatProperties, optimalTilingFeatures, sType: vk.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3 };
  return { formatProperties, pNext: [wide, { sType: vk.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_4_KHR }] };
}

/** For an image that WebGPU cannot make, every member is zero. */
export function vkGetPhysicalDeviceImageFormatProperties(
  physicalDevice: PhysicalDevice,
  ...[format, type, tiling, usage, flags]: number[]
): [result: number, Partial<vk.VkImageFormatProperties>] {
  const limits = imageLimits(physicalDevice.capabilities, { format, type, tiling, usage, flags });
  return limits ? [vk.VK_SUCCESS, limits] : [vk.VK_ERROR_FORMAT_NOT_SUPPORTED, {}];
}

/** The limits of an image, with a chain. No image can be shared with another process. */
export function vkGetPhysicalDeviceImageFormatProperties2(
  physicalDevice: PhysicalDevice,
  info: vk.VkPhysicalDeviceImageFormatInfo2,
): [result: number, vk.Answer<vk.VkImageFormatProperties2>] {
  const { format, type, tiling, usage, flags } = info;
  if (findInChain(info, vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO)?.handleType)
    return [vk.VK_ERROR_FORMAT_NOT_SUPPORTED, {}];
  const [result, imageFormatProperties] = vkGetPhysicalDeviceImageFormatProperties(
    physicalDevice,
    format,
    type,
    tiling,
    usage,
    flags,
  );
  const pNext = [
    { sType: vk.VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES },
    {
      sType: vk.VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES,
      combinedImageSamplerDescriptorCount: 1,
    },
  ];
  return [result, { imageFormatProperties, pNext }];
}

/** WebGPU has no sparse images. */
export function vkGetPhysicalDeviceSparseImageFormatProperties(): never[] {
  return [];
}

export { vkGetPhysicalDeviceSparseImageFormatProperties as vkGetPhysicalDeviceSparseImageFormatProperties2 };
