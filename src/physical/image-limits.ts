/** Which images a device can make, and how large. */
import * as vk from '../registry/c/constants.js';
import type { VkImageFormatProperties, VkPhysicalDeviceImageFormatInfo2 } from '../registry/c/types.js';
import type { Capabilities } from './capabilities.js';
import { IMAGE_FORMATS, imageFeatures, isMultisampled, linearFeatures, withoutSrgb } from './format-table.js';
import { SAMPLE_COUNTS } from './limits.js';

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

/** How large WebGPU can make such an image, if at all. */
export function imageLimits(
  capabilities: Capabilities,
  { format, type, tiling, usage, flags }: Omit<VkPhysicalDeviceImageFormatInfo2, 'sType' | 'pNext'>,
): VkImageFormatProperties | undefined {
  const isLinear = tiling === vk.VK_IMAGE_TILING_LINEAR;
  const featuresOf = isLinear ? linearFeatures : imageFeatures;
  const features = featuresOf(capabilities, format);
  if (!features || !(isLinear || tiling === vk.VK_IMAGE_TILING_OPTIMAL)) return undefined;

  const { limits, isCore } = capabilities;
  const { texture, block, bytes } = IMAGE_FORMATS.get(format)!;
  const is1D = type === vk.VK_IMAGE_TYPE_1D;
  const is2D = type === vk.VK_IMAGE_TYPE_2D;
  const isOnly2D = isLinear || block[0] > 1 || features & vk.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
  // With this flag, an image can have the usages of any format that its views can have.
  const isExtended = flags & vk.VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  const [plain] = [...IMAGE_FORMATS].find(([, other]) => other.texture === withoutSrgb(texture))!;
  const usable = (features | (isExtended ? featuresOf(capabilities, plain) : 0)) & (is1D ? ~ATTACHMENT : ~0);
  const usages = USAGES.reduce((all, [bit, needed]) => (usable & needed ? all | bit : all), 0);
  const allowedFlags = (isCore ? VIEW_FLAGS : 0) | (isLinear || is1D ? 0 : is2D ? CUBE : SLICES);
  const side = [limits.maxTextureDimension1D, limits.maxTextureDimension2D, limits.maxTextureDimension3D][type];
  if (!side || usage & ~usages || flags & ~allowedFlags || (isOnly2D && !is2D)) return undefined;

  const maxExtent = { width: side, height: is1D ? 1 : side, depth: is1D || is2D ? 1 : side };
  const maxArrayLayers = is2D && !isLinear ? limits.maxTextureArrayLayers : 1;
  const isSingleSampled = isLinear || !is2D || flags & CUBE || usage & vk.VK_IMAGE_USAGE_STORAGE_BIT;
  // Twice the largest level is room for all the others. The rows of a linear image are one buffer.
  const size = 2 * bytes * side * maxExtent.height * maxExtent.depth * maxArrayLayers;
  return {
    maxExtent,
    maxMipLevels: is1D || isLinear ? 1 : Math.floor(Math.log2(side)) + 1,
    maxArrayLayers,
    sampleCounts: !isSingleSampled && isMultisampled(capabilities, format) ? SAMPLE_COUNTS : vk.VK_SAMPLE_COUNT_1_BIT,
    maxResourceSize: BigInt(isLinear ? Math.min(size, limits.maxBufferSize) : size),
  };
}
