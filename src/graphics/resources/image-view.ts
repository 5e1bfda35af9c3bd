import { refuse } from '../../base/failure.js';
import { IMAGE_FORMATS, imageFeatures } from '../../physical/format-table.js';
import * as vk from '../../wasm/vulkan.js';
import { lookUp, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../device.js';
import { areTwins, GPU_ASPECTS, type Aspect } from './formats.js';
import { Image } from './image.js';
import type { Subresources } from './subresources.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkImageView: ImageView;
  }
}

/** By `VkImageViewType`. */
const DIMENSIONS: (GPUTextureViewDimension | undefined)[] = [
  '1d',
  '2d',
  '3d',
  'cube',
  undefined,
  '2d-array',
  'cube-array',
];
/** By `VkComponentSwizzle`, after the identity. */
const SWIZZLES = ['', '0', '1', 'r', 'g', 'b', 'a'];
const IDENTITY = 'rgba';

/** A `VkImageView`. WebGPU's views are made when first needed, by which time it has its debug name. */
export class ImageView extends DeviceObject {
  readonly format: GPUTextureFormat;
  readonly subresources: Subresources;
  /** The first of its aspects, which is the one that a shader reads. */
  readonly aspect: Aspect;
  readonly isFilterable: boolean;
  private readonly dimension: GPUTextureViewDimension;
  private readonly swizzle: string;
  private readonly views = new Map<string, GPUTextureView>();

  constructor(
    readonly image: Image,
    { format, viewType, components, subresourceRange: range }: vk.VkImageViewCreateInfo,
  ) {
    super(image.device);
    const { capabilities } = this.device;
    const known = IMAGE_FORMATS.get(format)?.texture;
    if (!known || !areTwins(known, image.gpu.format))
      refuse('pCreateInfo.format', format, "Pass the image's format, or its sRGB or UNORM twin");
    if (viewType === vk.VK_IMAGE_VIEW_TYPE_1D_ARRAY) unsupported('arrays of 1D images', 'Use a 2D array');
    this.format = known;
    this.dimension = lookUp(DIMENSIONS, viewType, 'pCreateInfo.viewType');
    this.subresources = image.select(range, 'pCreateInfo.subresourceRange', this.dimension !== '3d');
    [this.aspect] = image.aspects(range.aspectMask, 'pCreateInfo.subresourceRange');
    this.isFilterable = !!(imageFeatures(capabilities, format) & vk.VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
    this.swizzle = [components.r, components.g, components.b, components.a]
      .map((swizzle, index) => lookUp(SWIZZLES, swizzle, 'pCreateInfo.components') || IDENTITY[index])
      .join('');
    if (this.swizzle !== IDENTITY && !capabilities.gpuFeatures.includes('texture-component-swizzle' as GPUFeatureName))
      unsupported('swizzles in this browser', 'Pass the identity as pCreateInfo.components');
  }

  override get exposed(): GPUTextureView {
    return this.view('whole', { dimension: this.dimension, ...this.subresources });
  }

  /** For a shader, which may declare one layer as an array. */
  forShader(dimension: GPUTextureViewDimension, isStorage: boolean): GPUTextureView {
    return this.view(`${dimension} ${isStorage}`, {
      ...{ dimension, aspect: GPU_ASPECTS[this.aspect], ...this.subresources },
      ...(isStorage && { mipLevelCount: 1 }),
      ...(this.swizzle !== IDENTITY && { swizzle: this.swizzle }),
      usage: isStorage ? GPUTextureUsage.STORAGE_BINDING : GPUTextureUsage.TEXTURE_BINDING,
    });
  }

  /** Its first layer, to render to. Of a 3D image, the pass picks the slice. */
  forAttachment(): GPUTextureView {
    const { baseMipLevel, baseArrayLayer } = this.subresources;
    const layer = this.image.gpu.dimension === '3d' ? {} : { dimension: '2d' as const, baseArrayLayer };
    const usage = GPUTextureUsage.RENDER_ATTACHMENT;
    return this.view('attachment', { baseMipLevel, mipLevelCount: 1, ...layer, usage });
  }

  override onName(name: string): void {
    super.onName(name);
    for (const view of this.views.values()) view.label = name;
  }

  private view(purpose: string, descriptor: GPUTextureViewDescriptor): GPUTextureView {
    // One aspect of depth and stencil has a format of its own, which WebGPU works out.
    const format = this.aspect === 'color' ? this.format : undefined;
    if (!this.views.has(purpose))
      this.views.set(purpose, this.image.gpu.createView({ label: this.label, format, ...descriptor }));
    return this.views.get(purpose)!;
  }
}

/** A view can differ from its image in sRGB encoding, and in no other part of its format. */
export function vkCreateImageView(device: object, info: vk.VkImageViewCreateInfo): [number, ImageView] {
  return [vk.VK_SUCCESS, new ImageView(Image.bound(Device.of(device), info.image, 'pCreateInfo.image'), info)];
}

/** Destroys a view. */
export const vkDestroyImageView = destructor('imageView');
