/** What each format can do. */
import { findInChain } from './layer.js';
import * as vk from '../vulkan.js';
import { adapterOf, type Adapter } from './adapter.js';
import { IMAGE_FORMATS, imageFeatures, isMultisampled, VERTEX_FORMATS } from '../../physical/format-table.js';
import { SAMPLE_COUNTS } from '../../physical/limits.js';

const ATTACHMENT = vk.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;

/** Each usage that WebGPU has, with the format features of which it needs one. */
const USAGES: [usage: number, features: number][] = [
  [vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT, vk.VK_FORMAT_FEATURE_TRANSFER_SRC_BIT],
  [vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT, vk.VK_FORMAT_FEATURE_TRANSFER_DST_BIT],
  [vk.VK_IMAGE_USAGE_SAMPLED_BIT, vk.VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT],
  [vk.VK_IMAGE_USAGE_STORAGE_BIT, vk.VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT],
  [vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, vk.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT],
  [vk.VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT],
  [vk.VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT, ATTACHMENT],
  [vk.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, ATTACHMENT],
];

const CUBE = vk.VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
const SLICES = vk.VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT;
const VIEW_FLAGS = vk.VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | vk.VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;

/** WebGPU has no linear tiling and no texel buffers. */
export function vkGetPhysicalDeviceFormatProperties(physicalDevice: object, format: number): vk.VkFormatProperties {
  return {
    linearTilingFeatures: 0,
    optimalTilingFeatures: imageFeatures(adapterOf(physicalDevice), format),
    bufferFeatures: VERTEX_FORMATS.has(format) ? vk.VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT : 0,
  };
}

/** The same, also as a `VkFormatProperties3`. No format has any of the features of `VkFormatProperties4KHR`. */
export function vkGetPhysicalDeviceFormatProperties2(physicalDevice: object, format: number): object {
  const formatProperties = vkGetPhysicalDeviceFormatProperties(physicalDevice, format);
  const compares = formatProperties.optimalTilingFeatures && IMAGE_FORMATS.get(format)!.texture.startsWith('depth');
  const optimalTilingFeatures =
    BigInt(formatProperties.optimalTilingFeatures) |
    (compares ? vk.VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT : 0n);
  const wide = { ...formatProperties, optimalTilingFeatures, sType: vk.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3 };
  return { formatProperties, pNext: [wide, { sType: vk.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_4_KHR }] };
}

/** How large WebGPU can make such an image, if at all. */
export function imageLimits(
  adapter: Adapter,
  { format, type, tiling, usage, flags }: Omit<vk.VkPhysicalDeviceImageFormatInfo2, 'sType' | 'pNext'>,
): vk.VkImageFormatProperties | undefined {
  const features = tiling === vk.VK_IMAGE_TILING_OPTIMAL ? imageFeatures(adapter, format) : 0;
  if (!features) return undefined;

  const { limits, isCore } = adapter;
  const { block, bytes } = IMAGE_FORMATS.get(format)!;
  const [is1D, is2D] = [type === vk.VK_IMAGE_TYPE_1D, type === vk.VK_IMAGE_TYPE_2D];
  const isOnly2D = block[0] > 1 || features & vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
  const usable = is1D ? features & ~ATTACHMENT : features;
  const usages = USAGES.reduce((all, [bit, needed]) => (usable & needed ? all | bit : all), 0);
  const allowedFlags = (isCore ? VIEW_FLAGS : 0) | (is2D ? CUBE : is1D ? 0 : SLICES);
  const side = [limits.maxTextureDimension1D, limits.maxTextureDimension2D, limits.maxTextureDimension3D][type];
  if (!side || usage & ~usages || flags & ~allowedFlags || (isOnly2D && !is2D)) return undefined;

  const maxExtent = { width: side, height: is1D ? 1 : side, depth: is1D || is2D ? 1 : side };
  const maxArrayLayers = is2D ? limits.maxTextureArrayLayers : 1;
  const isSingleSampled = !is2D || flags & CUBE || usage & vk.VK_IMAGE_USAGE_STORAGE_BIT;
  return {
    maxExtent,
    maxMipLevels: is1D ? 1 : Math.floor(Math.log2(side)) + 1,
    maxArrayLayers,
    sampleCounts: !isSingleSampled && isMultisampled(adapter, format) ? SAMPLE_COUNTS : vk.VK_SAMPLE_COUNT_1_BIT,
    // Twice the largest level is room for all the others.
    maxResourceSize: BigInt(2 * bytes * side * maxExtent.height * maxExtent.depth * maxArrayLayers),
  };
}

/** For an image that WebGPU cannot make, every member is zero. */
export function vkGetPhysicalDeviceImageFormatProperties(
  physicalDevice: object,
  ...[format, type, tiling, usage, flags]: number[]
): [result: number, Partial<vk.VkImageFormatProperties>] {
  const limits = imageLimits(adapterOf(physicalDevice), { format, type, tiling, usage, flags });
  return limits ? [vk.VK_SUCCESS, limits] : [vk.VK_ERROR_FORMAT_NOT_SUPPORTED, {}];
}

/** The same, with a chain. No image can be shared with another process. */
export function vkGetPhysicalDeviceImageFormatProperties2(
  physicalDevice: object,
  info: vk.VkPhysicalDeviceImageFormatInfo2,
): [result: number, object] {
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
export function nothingSparse(): never[] {
  return [];
}

export {
  nothingSparse as vkGetPhysicalDeviceSparseImageFormatProperties,
  nothingSparse as vkGetPhysicalDeviceSparseImageFormatProperties2,
};
