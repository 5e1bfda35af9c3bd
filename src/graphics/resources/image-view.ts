import { Failure, refuse } from '../../base/failure.js';
import { IMAGE_FORMATS } from '../../wasm/queries/format-table.js';
import * as vk from '../../wasm/vulkan.js';
import { destructor, Device, DeviceObject } from '../device.js';
import { Image } from './image.js';

const DIMENSIONS: Record<number, GPUTextureViewDimension | undefined> = {
  [vk.VK_IMAGE_VIEW_TYPE_2D]: '2d',
  [vk.VK_IMAGE_VIEW_TYPE_2D_ARRAY]: '2d-array',
};

/** A `VkImageView`. */
export class ImageView extends DeviceObject {
  private view?: GPUTextureView;

  constructor(
    readonly image: Image,
    readonly descriptor: GPUTextureViewDescriptor,
  ) {
    super(image.device);
  }

  /** It is made when first needed, by which time it has its debug name. */
  override get exposed(): GPUTextureView {
    return (this.view ??= this.image.texture.createView({ ...this.descriptor, label: this.label }));
  }
}

function isIdentity({ r, g, b, a }: vk.VkComponentMapping): boolean {
  return [r, g, b, a].every((swizzle, index) => !swizzle || swizzle === vk.VK_COMPONENT_SWIZZLE_R + index);
}

/** A view can differ from its image in sRGB encoding, and in nothing else. */
export function vkCreateImageView(device: object, info: vk.VkImageViewCreateInfo): [number, ImageView] {
  const image = Image.of(Device.of(device), info.image, 'pCreateInfo.image');
  const format = IMAGE_FORMATS.get(info.format)?.texture;
  if (format?.replace('-srgb', '') !== image.texture.format.replace('-srgb', ''))
    refuse('pCreateInfo.format', info.format, "Pass the image's format, or its sRGB or UNORM twin");
  if (!isIdentity(info.components))
    throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, 'WebGPU has no swizzles. Pass the identity as components.');
  const dimension = DIMENSIONS[info.viewType] ?? refuse('pCreateInfo.viewType', info.viewType, 'Pass a 2D type');
  const subresources = image.select(info.subresourceRange, 'pCreateInfo.subresourceRange');
  return [vk.VK_SUCCESS, new ImageView(image, { format, dimension, ...subresources })];
}

/** Destroys a view. */
export const vkDestroyImageView = destructor('imageView');
