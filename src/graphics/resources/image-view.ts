import { refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { IMAGE_FORMATS, imageFeatures } from '../../physical/format-table.js';
import { lookUp, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { BorderedView } from '../spirv/descriptor-keys.js';
import { areCompatible, GPU_ASPECTS, hasChannel, scalarOf, type Aspect } from './formats.js';
import { Image } from './image.js';
import type { Subresources } from './subresources.js';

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
const FACES = 6;

/** A `VkImageView`. WebGPU's views are made when first needed, by which time it has its debug name. */
export class ImageView extends DeviceObject {
  static readonly typeName = 'VkImageView';
  readonly format: GPUTextureFormat;
  readonly subresources: Subresources;
  /** The first of its aspects, which is the one that a shader reads. */
  readonly aspect: Aspect;
  readonly isFilterable: boolean;
  /** The swizzle that shaders must apply, because the browser's views cannot. */
  readonly shaderSwizzle?: string;
  /** What a shader needs to know to give it a border. */
  readonly bordered: BorderedView;
  private readonly dimension: GPUTextureViewDimension;
  private readonly swizzle?: string;
  private readonly views = new Map<string, GPUTextureView>();

  constructor(
    readonly image: Image,
    { format, viewType, components, subresourceRange: range }: vk.VkImageViewCreateInfo,
  ) {
    super(image.device);
    const { capabilities } = this.device;
    const known = IMAGE_FORMATS.get(format)?.texture;
    if (!known || !areCompatible(known, image.gpu.format))
      refuseValue('pCreateInfo.format', format, "Pass the image's format, or the same with or without sRGB");
    if (viewType === vk.VK_IMAGE_VIEW_TYPE_1D_ARRAY) unsupported('arrays of 1D images', 'Use a 2D array');
    this.format = known;
    this.dimension = lookUp(DIMENSIONS, viewType, 'pCreateInfo.viewType');
    this.subresources = image.select(range, 'pCreateInfo.subresourceRange', this.dimension !== '3d');
    [this.aspect] = image.aspects(range.aspectMask, 'pCreateInfo.subresourceRange');
    this.isFilterable = !!(imageFeatures(capabilities, format) & vk.VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
    const swizzle = [components.r, components.g, components.b, components.a]
      .map((each, index) => lookUp(SWIZZLES, each, 'pCreateInfo.components') || IDENTITY[index])
      .join('')
      .replaceAll('a', IMAGE_FORMATS.get(format)!.lacksAlpha ? '1' : 'a');
    this.bordered = {
      swizzle: swizzle.replace(/[gba]/g, (letter) => (hasChannel(known, letter) ? letter : letter === 'a' ? '1' : '0')),
      hasLevels: this.subresources.mipLevelCount > 1,
      clampsReference: /^depth(16|24)/.test(known),
    };
    if (swizzle === IDENTITY) return;
    if (capabilities.gpuFeatures.has('texture-component-swizzle')) this.swizzle = swizzle;
    else this.shaderSwizzle = swizzle;
  }

  get gpuObject(): GPUTextureView {
    const usage = this.format.endsWith('srgb') ? this.image.gpu.usage & ~GPUTextureUsage.STORAGE_BINDING : undefined;
    return this.view('whole', { dimension: this.dimension, ...this.subresources, usage });
  }

  /** Why a shader cannot have it as this binding, if it cannot. */
  findMismatch({ texture, storageTexture }: GPUBindGroupLayoutEntry): string | undefined {
    const { gpu } = this.image;
    const { viewDimension } = (texture ?? storageTexture)!;
    const faces = viewDimension!.startsWith('cube') ? FACES : 1;
    const hasShape = faces === 1 || (gpu.width === gpu.height && this.subresources.arrayLayerCount % faces === 0);
    if (!hasShape || gpu.dimension !== (viewDimension!.match(/^[13]d/)?.[0] ?? '2d'))
      return `of a ${this.dimension} image, where the shader has a ${viewDimension} one`;
    if (gpu.sampleCount > 1 !== !!texture?.multisampled)
      return `with ${gpu.sampleCount} samples, unlike the shader's image`;
    if (!(gpu.usage & (texture ? GPUTextureUsage.TEXTURE_BINDING : GPUTextureUsage.STORAGE_BINDING)))
      return `of an image without VK_IMAGE_USAGE_${texture ? 'SAMPLED' : 'STORAGE'}_BIT`;
    const wanted = storageTexture?.format ?? texture!.sampleType!.replace('unfilterable-', '');
    const offered = { color: [scalarOf(this.format)], depth: ['depth', 'float'], stencil: ['uint'] }[this.aspect];
    return [this.format, ...offered].includes(wanted) ? undefined : `of ${this.format}, where the shader has ${wanted}`;
  }

  /** The view for a shader, which may declare one layer as an array, or the first of several by itself. */
  forShader(dimension: GPUTextureViewDimension, isStorage: boolean, isOfSnapshot: boolean): GPUTextureView {
    const descriptor = {
      ...{ dimension, aspect: GPU_ASPECTS[this.aspect], ...this.subresources },
      ...(!dimension.endsWith('array') && { arrayLayerCount: dimension === 'cube' ? FACES : 1 }),
      ...(isStorage ? { mipLevelCount: 1 } : { swizzle: this.swizzle }),
      usage: isStorage ? GPUTextureUsage.STORAGE_BINDING : GPUTextureUsage.TEXTURE_BINDING,
    };
    return this.view(
      `${dimension} ${isStorage} ${isOfSnapshot}`,
      descriptor,
      isOfSnapshot ? this.image.snapshot : undefined,
    );
  }

  /** Its first layer, to render to. Of a 3D image, the pass picks the slice. */
  forAttachment(): GPUTextureView {
    const { baseMipLevel, baseArrayLayer } = this.subresources;
    const layer = this.image.gpu.dimension === '3d' ? {} : { dimension: '2d' as const, baseArrayLayer };
    const usage = GPUTextureUsage.RENDER_ATTACHMENT;
    return this.view('attachment', { baseMipLevel, mipLevelCount: 1, ...layer, usage });
  }

  override onName(): void {
    for (const view of this.views.values()) view.label = this.label;
  }

  private view(purpose: string, descriptor: GPUTextureViewDescriptor, texture = this.image.gpu): GPUTextureView {
    // One aspect of depth and stencil has a format of its own, which WebGPU works out.
    const format = this.aspect === 'color' ? this.format : undefined;
    if (!this.views.has(purpose))
      this.views.set(purpose, texture.createView({ label: this.label, format, ...descriptor }));
    return this.views.get(purpose)!;
  }
}

/** A view can differ from its image in sRGB encoding, and in no other part of its format. */
export function vkCreateImageView(_device: Device, info: vk.VkImageViewCreateInfo): [number, ImageView] {
  return created(new ImageView(Image.bound(info.image, 'pCreateInfo.image'), info));
}

/** Destroys a view. */
export const vkDestroyImageView = destroyObject;
