/** The commands that clear images and attachments. */
import { refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { needed } from '../common/checks.js';
import type { Target } from '../resources/pass-formats.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Rectangle } from '../recording/encoder.js';
import { aspectsOf, blocksOf } from '../resources/formats.js';
import { levelSizeOf } from '../resources/subresources.js';
import { clearLayer, clearRectangles } from '../meta/clear.js';
import { locate, useImage } from './regions.js';

function clearImage(
  buffer: CommandBuffer,
  image: vk.VkImage,
  value: Partial<vk.VkClearValue>,
  ranges: vk.VkImageSubresourceRange[],
): void {
  const recording = buffer.requireOutsidePass();
  const { gpu } = useImage(recording, image, 'image', true);
  if (blocksOf(gpu.format).block[0] > 1 || (aspectsOf(gpu.format)[0] === 'color') !== !!value.color)
    refuse('image', `of the format ${gpu.format}`, 'This command does not clear that');
  for (const range of ranges) {
    const { baseMipLevel, mipLevelCount, baseArrayLayer, arrayLayerCount } = image.select(range, 'pRanges');
    const aspects = image.aspects(range.aspectMask, 'pRanges');
    for (let mipLevel = baseMipLevel; mipLevel < baseMipLevel + mipLevelCount; mipLevel++) {
      const layers = gpu.dimension === '3d' ? levelSizeOf(gpu, mipLevel)[2] : arrayLayerCount;
      for (let layer = baseArrayLayer; layer < baseArrayLayer + layers; layer++)
        clearLayer(recording, locate(image, mipLevel, [0, 0, layer]), aspects, value);
    }
  }
}

/** Fills an image with one colour. */
export function vkCmdClearColorImage(
  buffer: CommandBuffer,
  image: vk.VkImage,
  _layout: number,
  color: vk.VkClearColorValue | null,
  ranges: vk.VkImageSubresourceRange[],
): void {
  clearImage(buffer, image, { color: needed(color, 'pColor') }, ranges);
}

/** Fills the depth or the stencil of an image, or both. */
export function vkCmdClearDepthStencilImage(
  buffer: CommandBuffer,
  image: vk.VkImage,
  _layout: number,
  depthStencil: vk.VkClearDepthStencilValue,
  ranges: vk.VkImageSubresourceRange[],
): void {
  clearImage(buffer, image, { depthStencil }, ranges);
}

/** Fills rectangles of the attachments of the open pass, whatever is bound. */
export function vkCmdClearAttachments(
  buffer: CommandBuffer,
  attachments: vk.VkClearAttachment[],
  rects: vk.VkClearRect[],
): void {
  const recording = buffer.requireInPass();
  const rectangles = rects.map(({ rect: { offset, extent } }): Rectangle => [
    offset.x,
    offset.y,
    extent.width,
    extent.height,
  ]);
  for (const { aspectMask, colorAttachment, clearValue } of attachments) {
    const targets =
      aspectMask & vk.VK_IMAGE_ASPECT_COLOR_BIT ? [colorAttachment] : aspectsOf('depth24plus-stencil8', aspectMask);
    for (const target of targets as Target[]) {
      recording.segments!.noteWrite(target);
      clearRectangles(recording, target, clearValue, rectangles);
    }
  }
  buffer.draws.forgetPass();
}
