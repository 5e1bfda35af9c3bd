/** Reads the images and regions of transfer commands. */
import { refuse } from '../../base/failure.js';
import type * as vk from '../../dispatch/vulkan.js';
import type { Recording } from '../recording/recording.js';
import { blocksOf, type Aspect } from '../resources/formats.js';
import { Image } from '../resources/image.js';
import { levelSizeOf, type Size } from '../resources/subresources.js';
import type { ImageLocation } from '../meta/image-location.js';

/** A box of texels. Its depth is in slices of a 3D image, and in layers of any other. */
export interface Box {
  place: ImageLocation;
  size: Size;
  aspects: Aspect[];
}

/** The image that a transfer reads, or writes. Only a swapchain's can lack what WebGPU needs for that. */
export function useImage(recording: Recording, image: Image, name: string, isWritten: boolean): Image {
  recording.useImage(Image.bound(image, name), isWritten);
  if (isWritten && !(image.gpu.usage & (GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT)))
    refuse(name, 'without VK_IMAGE_USAGE_TRANSFER_DST_BIT', 'Create it with that usage');
  return image;
}

/** A texel of an image, in the image's own format. */
export function locate({ gpu: texture, format }: Image, mipLevel: number, origin: Size): ImageLocation {
  return { texture, mipLevel, origin, format: format === texture.format ? undefined : format };
}

/** A box of an image. One that is empty, or not within the image, is refused. */
export function readBox(
  image: Image,
  { aspectMask, mipLevel, baseArrayLayer, layerCount }: vk.VkImageSubresourceLayers,
  { x, y, z }: vk.VkOffset3D,
  { width, height, depth }: vk.VkExtent3D,
): Box {
  const name = 'pRegions';
  const range = { aspectMask, baseMipLevel: mipLevel, levelCount: 1, baseArrayLayer, layerCount };
  const { arrayLayerCount } = image.select(range, name);
  const { gpu } = image;
  const origin: Size = [x, y, gpu.dimension === '3d' ? z : baseArrayLayer];
  const size: Size = [width, height, gpu.dimension === '3d' ? depth : arrayLayerCount];
  const level = levelSizeOf(gpu, mipLevel);
  const block = [...blocksOf(gpu.format).block, 1];
  // A level may end within a block.
  const fits = (axis: number): boolean =>
    size[axis] > 0 &&
    origin[axis] >= 0 &&
    origin[axis] % block[axis] === 0 &&
    origin[axis] + size[axis] < level[axis] + block[axis];
  if (![0, 1, 2].every(fits))
    refuse(
      name,
      `${size.join(' × ')} texels from ${origin.join(', ')}, of ${level.join(' × ')}`,
      'Pass a box within the image',
    );
  return { place: locate(image, mipLevel, origin), size, aspects: image.aspects(aspectMask, name) };
}
