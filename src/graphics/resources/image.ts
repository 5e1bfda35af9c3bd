import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { IMAGE_FORMATS } from '../../physical/format-table.js';
import { DEVICE_LOCAL, HOST_VISIBLE } from '../../physical/memory.js';
import { described, unsupported } from '../common/checks.js';
import { withExtendedFlags } from '../common/extended-flags.js';
import { created } from '../common/object.js';
import type { Memory } from '../memory/memory.js';
import { aspectsOf, type Aspect } from './formats.js';
import { checkImageInfo, describeTexture, footprintOf } from './image-info.js';
import { LinearRows, rowPitchOf } from './linear.js';
import { Resource } from './resource.js';
import { levelSizeOf, type Subresources } from './subresources.js';

/** A `VkImage`: a swapchain's, or one that the program has created and binds to memory or to a swapchain's. */
export class Image extends Resource {
  static readonly typeName = 'VkImage';
  /** The host sees only a linear image. */
  readonly memoryTypeBits: number;
  /** A linear image has them if it is host-visible. */
  rows?: LinearRows;
  private texture?: GPUTexture;
  private copy?: GPUTexture;
  /** The swapchain's image that it is bound to. */
  private original?: Image;
  /** The images that are bound to it. They count as destroyed once it is. */
  private readonly aliases = new Set<Image>();

  private constructor(
    device: Device,
    /** A swapchain's image has none. */
    private readonly descriptor?: GPUTextureDescriptor,
    readonly footprint: number = 0,
    private readonly vkFormat: number = vk.VK_FORMAT_UNDEFINED,
    /** A linear image has one. */
    readonly rowPitch: number = 0,
  ) {
    super(device);
    this.memoryTypeBits = (1 << DEVICE_LOCAL) | (rowPitch && 1 << HOST_VISIBLE);
  }

  static create(device: Device, info: vk.VkImageCreateInfo): Image {
    checkImageInfo(device, withExtendedFlags(info));
    const rowPitch = info.tiling === vk.VK_IMAGE_TILING_LINEAR ? rowPitchOf(info) : 0;
    const footprint = rowPitch * info.extent.height || footprintOf(info);
    return new Image(device, describeTexture(device, info), footprint, info.format, rowPitch);
  }

  /** The image for a texture that a swapchain owns. */
  static ofSwapchain(device: Device, texture: GPUTexture): Image {
    return Object.assign(new Image(device), { texture, label: texture.label });
  }

  /** Checks an argument that must not be a swapchain's. */
  static created(image: Image): Image {
    if (!image.descriptor) refuse('image', "a swapchain's", 'Pass one from vkCreateImage');
    return image;
  }

  /** Checks an argument whose texture is about to be used. */
  static bound(image: Image, name: string): Image {
    if (!image.texture) refuse(name, 'bound to no memory', 'Call vkBindImageMemory first');
    if (image.memory?.isReleased)
      refuse(name, 'bound to memory that is freed', 'Free that once the image is done with');
    if (image.isReleased) refuse(name, 'bound to a swapchain that is destroyed', 'Create an image for the new one');
    return image;
  }

  /** The texture of an image that is bound. */
  get gpu(): GPUTexture {
    return this.texture!;
  }

  /** The format that the program has given it. Its texture may have the same without sRGB. */
  get format(): GPUTextureFormat {
    return IMAGE_FORMATS.get(this.vkFormat)?.texture ?? this.gpu.format;
  }

  /** Its texture has alpha, and its Vulkan format has none. */
  get lacksAlpha(): boolean {
    return !!IMAGE_FORMATS.get(this.vkFormat)?.lacksAlpha;
  }

  get description(): string {
    const [width, height] = this.texture ? levelSizeOf(this.texture, 0) : (this.descriptor!.size as number[]);
    return described('VkImage', this, `${width} × ${height} texels`);
  }

  /** A second texture like its own, from which shaders read while commands write to the first. */
  get snapshot(): GPUTexture {
    if (!this.memory)
      unsupported(`way to read and write ${this.description} at once`, "Copy the swapchain's image first");
    return (this.copy ??= this.device.gpu.createTexture({
      ...this.descriptor!,
      label: `snapshot of ${this.description}`,
    }));
  }

  override get isBound(): boolean {
    return !!this.texture;
  }

  get gpuObject(): object {
    return this.texture ?? this;
  }

  bind(memory: Memory, offset: number): void {
    this.setMemory(memory);
    this.texture = this.device.gpu.createTexture({ ...this.descriptor!, label: this.label });
    if (memory.block) this.rows = new LinearRows(this.texture, this.rowPitch, memory, offset);
  }

  unbind(): void {
    if (this.memory) this.gpu.destroy();
    this.rows?.destroy();
    this.original?.aliases.delete(this);
    this.setMemory(undefined);
    this.texture = this.original = this.rows = undefined;
  }

  /** Refuses a swapchain's image whose format or extent differs from its own. */
  checkAlias({ gpu }: Image): void {
    const { format, dimension, size, mipLevelCount, sampleCount } = this.descriptor!;
    const isPlain = dimension === '2d' && mipLevelCount === 1 && sampleCount === 1;
    if (isPlain && format === gpu.format && String(size) === String(levelSizeOf(gpu, 0))) return;
    const wanted = `${gpu.width} × ${gpu.height} in the swapchain's format, with one level, layer and sample`;
    refuse('image', "unlike the swapchain's images", `Create it as ${wanted}`);
  }

  /** Takes the texture of a swapchain's image. */
  alias(original: Image): void {
    this.original = original;
    this.texture = original.gpu;
    original.aliases.add(this);
  }

  /** The aspects of a mask. One that names none of the image's is refused. */
  aspects(mask: number, name: string): Aspect[] {
    const aspects = aspectsOf(this.gpu.format, mask);
    return aspects.length ? aspects : refuse(`${name}.aspectMask`, String(mask), 'Pass an aspect that the image has');
  }

  /** A range, with any `VK_REMAINING_` worked out. One beyond the image is refused. */
  select(range: vk.VkImageSubresourceRange, name: string, hasSlicesAsLayers = false): Subresources {
    const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
    const within = (base: number, count: number, total: number, unit: string): number => {
      const taken = count === vk.VK_REMAINING_MIP_LEVELS ? total - base : count;
      if (taken > 0 && base + taken <= total) return taken;
      refuse(name, `${taken} ${unit} from ${base}, of an image with ${total}`, 'Pass a range within the image');
    };
    const layers = this.gpu.dimension === '3d' && !hasSlicesAsLayers ? 1 : levelSizeOf(this.gpu, baseMipLevel)[2];
    return {
      baseMipLevel,
      mipLevelCount: within(baseMipLevel, levelCount, this.gpu.mipLevelCount, 'levels'),
      baseArrayLayer,
      arrayLayerCount: within(baseArrayLayer, layerCount, layers, 'layers'),
    };
  }

  override onName(): void {
    if (this.texture && !this.original) this.texture.label = this.label;
  }

  override release(): void {
    super.release();
    if (this.memory) this.gpu.destroy();
    this.copy?.destroy();
    this.rows?.destroy();
    this.original?.aliases.delete(this);
    for (const alias of this.aliases) alias.isReleased = true;
  }
}

/** Creates an image. Any can be bound to a swapchain's, so `VkImageSwapchainCreateInfoKHR` changes nothing. */
export function vkCreateImage(device: Device, info: vk.VkImageCreateInfo): [number, Image] {
  return created(Image.create(device, info));
}

/** Where the texels of a linear image lie. It has one subresource. */
export function vkGetImageSubresourceLayout(
  _device: Device,
  image: Image,
  { mipLevel, arrayLayer }: vk.VkImageSubresource,
): vk.VkSubresourceLayout {
  const { rowPitch, footprint } = Image.created(image);
  if (!rowPitch) refuse('image', 'not linear', 'Create it with VK_IMAGE_TILING_LINEAR');
  if (mipLevel || arrayLayer) refuse('pSubresource', 'beyond the image', 'Pass level 0 and layer 0');
  const size = BigInt(footprint);
  return { offset: 0n, size, rowPitch: BigInt(rowPitch), arrayPitch: size, depthPitch: size };
}

/** Destroys an image. A swapchain's is destroyed only with its swapchain. */
export function vkDestroyImage(_device: Device, image: Image | null): void {
  if (image) Image.created(image).destroy();
}
