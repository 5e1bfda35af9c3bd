/** A `VkImageCreateInfo`: whether it can be met, and with what. */
import { Failure, hex, refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { IMAGE_FORMATS, imageFeatures, withoutSrgb } from '../../physical/format-table.js';
import { imageLimits } from '../../physical/image-limits.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { roundUp } from '../common/arithmetic.js';
import { unsupported } from '../common/checks.js';
import { compatibleFormats } from './formats.js';

const DIMENSIONS: GPUTextureDimension[] = ['1d', '2d', '3d'];

/** Refuses an image unless `vkGetPhysicalDeviceImageFormatProperties` allows it. */
export function checkImageInfo({ capabilities }: Device, info: vk.VkImageCreateInfo): void {
  const limits = imageLimits(capabilities, { ...info, type: info.imageType });
  if (!limits) {
    const { format, imageType, tiling, usage, flags } = info;
    const values = `${format}, ${imageType}, ${tiling}, ${hex(usage)} and ${hex(flags)}`;
    const message = `WebGPU has no image of this format, type, tiling, usage and flags (${values}).`;
    const advice = tiling
      ? 'Linear tiling is for 2D colour images that are copied, blitted or sampled.'
      : 'Ask for its properties first.';
    throw new Failure(vk.VK_ERROR_FORMAT_NOT_SUPPORTED, `${message} ${advice}`);
  }
  const { width, height, depth } = info.extent;
  const isMultisampled = info.samples > 1;
  const levels = isMultisampled ? 1 : Math.floor(Math.log2(Math.max(width, height, depth))) + 1;
  const ranges: [name: string, value: number, most: number][] = [
    ['extent.width', width, limits.maxExtent.width],
    ['extent.height', height, limits.maxExtent.height],
    ['extent.depth', depth, limits.maxExtent.depth],
    ['mipLevels', info.mipLevels, Math.min(limits.maxMipLevels, levels)],
    ['arrayLayers', info.arrayLayers, limits.maxArrayLayers],
  ];
  for (const [name, value, most] of ranges)
    if (!value || value > most) refuse(`pCreateInfo.${name}`, String(value), `Pass a number from 1 to ${most}`);
  if (!(info.samples & limits.sampleCounts) || info.samples & (info.samples - 1))
    refuse('pCreateInfo.samples', String(info.samples), "Pass one of the format's sampleCounts");
  if (isMultisampled && info.arrayLayers > 1) unsupported('multisampled arrays', 'Create an image for each layer');
  const { block } = IMAGE_FORMATS.get(info.format)!;
  if (width % block[0] || height % block[1])
    unsupported('compressed images that end within a block', `Round the extent up to ${block.join(' × ')}`);
}

/** The bytes of an image. Its texture is not in its `VkDeviceMemory`, but allocators and heaps count by this. */
export function footprintOf({ format, extent, mipLevels, arrayLayers, samples }: vk.VkImageCreateInfo): number {
  const { block, bytes } = IMAGE_FORMATS.get(format)!;
  let blocks = 0;
  for (let level = 0; level < mipLevels; level++) {
    const along = (side: number, blockSide = 1): number => Math.ceil(Math.max(side >> level, 1) / blockSide);
    blocks += along(extent.width, block[0]) * along(extent.height, block[1]) * along(extent.depth);
  }
  return roundUp(blocks * bytes * arrayLayers * samples, ALIGNMENT);
}

/** The texture that holds such an image. */
export function describeTexture({ capabilities }: Device, info: vk.VkImageCreateInfo): GPUTextureDescriptor {
  const { extent, flags } = info;
  const { texture } = IMAGE_FORMATS.get(info.format)!;
  // No sRGB texture can be stored to, so with `EXTENDED_USAGE` it is the views that are sRGB.
  const format = info.usage & vk.VK_IMAGE_USAGE_STORAGE_BIT ? withoutSrgb(texture) : texture;
  const dimension = DIMENSIONS[info.imageType];
  const isDrawable = dimension !== '1d' && imageFeatures(capabilities, info.format) & vk.VK_FORMAT_FEATURE_BLIT_DST_BIT;
  // Transfers are done by copies and by draws, whichever WebGPU allows, so every image is fit for both.
  const usage =
    GPUTextureUsage.COPY_SRC |
    GPUTextureUsage.COPY_DST |
    GPUTextureUsage.TEXTURE_BINDING |
    (isDrawable ? GPUTextureUsage.RENDER_ATTACHMENT : 0) |
    (info.usage & vk.VK_IMAGE_USAGE_STORAGE_BIT ? GPUTextureUsage.STORAGE_BINDING : 0);
  const isCube = flags & vk.VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
  return {
    size: [extent.width, extent.height, extent.depth * info.arrayLayers],
    mipLevelCount: info.mipLevels,
    sampleCount: info.samples,
    viewFormats:
      flags & vk.VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT ? compatibleFormats(format) : format === texture ? [] : [texture],
    ...{ format, dimension, usage },
    ...(isCube && !capabilities.isCore && { textureBindingViewDimension: 'cube' }),
  };
}
