import * as vk from '../vulkan.js';

/** A swapchain format as WebGPU knows it. */
export interface SwapchainFormat {
  format: vk.VkFormat;
  texture: GPUTextureFormat;
  /** The same bytes, viewed without sRGB decoding. */
  raw: GPUTextureFormat;
  bits: 8 | 10 | 16;
}

/** Every format that a swapchain can have. */
export const SWAPCHAIN_FORMATS: readonly SwapchainFormat[] = [
  { format: vk.VK_FORMAT_B8G8R8A8_UNORM, texture: 'bgra8unorm', raw: 'bgra8unorm', bits: 8 },
  { format: vk.VK_FORMAT_B8G8R8A8_SRGB, texture: 'bgra8unorm-srgb', raw: 'bgra8unorm', bits: 8 },
  { format: vk.VK_FORMAT_R8G8B8A8_UNORM, texture: 'rgba8unorm', raw: 'rgba8unorm', bits: 8 },
  { format: vk.VK_FORMAT_R8G8B8A8_SRGB, texture: 'rgba8unorm-srgb', raw: 'rgba8unorm', bits: 8 },
  { format: vk.VK_FORMAT_A2B10G10R10_UNORM_PACK32, texture: 'rgb10a2unorm', raw: 'rgb10a2unorm', bits: 10 },
  { format: vk.VK_FORMAT_R16G16B16A16_SFLOAT, texture: 'rgba16float', raw: 'rgba16float', bits: 16 },
];

/** Each image usage that WebGPU has, with its `GPUTextureUsage` bit, which is not a global everywhere. */
const USAGES: [vk.VkImageUsageFlagBits, number][] = [
  [vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT, 0x01],
  [vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT, 0x02],
  [vk.VK_IMAGE_USAGE_SAMPLED_BIT, 0x04],
  [vk.VK_IMAGE_USAGE_STORAGE_BIT, 0x08],
  [vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 0x10],
];

/** The usages that some format has. */
export const ALL_USAGES: vk.VkImageUsageFlags =
  vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
  vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT |
  vk.VK_IMAGE_USAGE_SAMPLED_BIT |
  vk.VK_IMAGE_USAGE_STORAGE_BIT |
  vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;

/** Looks a format up. */
export function swapchainFormat(format: vk.VkFormat): SwapchainFormat | undefined {
  return SWAPCHAIN_FORMATS.find((entry) => entry.format === format);
}

/** The `VkFormat` of a WebGPU format, if a swapchain can have it. */
export function vulkanFormatOf(texture: unknown): vk.VkFormat | undefined {
  return SWAPCHAIN_FORMATS.find((entry) => entry.texture === texture)?.format;
}

/** Whether the hardware encodes on writing and decodes on reading. */
export function isSrgb({ texture, raw }: SwapchainFormat): boolean {
  return texture !== raw;
}

/** Whether a device has a format. One in compatibility mode lacks `bgra8unorm-srgb`. */
export function hasFormat(format: vk.VkFormat, isCore: boolean): boolean {
  return isCore || format !== vk.VK_FORMAT_B8G8R8A8_SRGB;
}

/** The usages that a format takes on a device with these WebGPU features. */
export function supportedUsage({ texture }: SwapchainFormat, features: ReadonlySet<string>): vk.VkImageUsageFlags {
  const hasStorage =
    texture === 'rgba8unorm' ||
    texture === 'rgba16float' ||
    (texture === 'bgra8unorm' && features.has('bgra8unorm-storage'));
  return hasStorage ? ALL_USAGES : ALL_USAGES & ~vk.VK_IMAGE_USAGE_STORAGE_BIT;
}

/** Vulkan's usage flags as WebGPU's. */
export function textureUsage(usage: vk.VkImageUsageFlags): GPUTextureUsageFlags {
  return USAGES.reduce((flags, [bit, gpuBit]) => (usage & bit ? flags | gpuBit : flags), 0);
}
