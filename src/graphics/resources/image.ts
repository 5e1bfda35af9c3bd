import { reject } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { Device } from '../device.js';
import { DEVICE_LOCAL, type Memory } from '../memory/memory.js';
import { checkImageInfo, describeTexture, footprintOf } from './image-info.js';
import { Resource } from './resource.js';

/** A `VkImage` of the program's own. A swapchain's is a bare `GPUTexture`. */
export class Image extends Resource {
  readonly footprint: number;
  /** Only the GPU sees an image. */
  readonly memoryTypeBits: number = 1 << DEVICE_LOCAL;
  texture?: GPUTexture;
  private readonly descriptor: GPUTextureDescriptor;

  constructor(device: Device, info: vk.VkImageCreateInfo) {
    super(device);
    checkImageInfo(device, info);
    this.footprint = footprintOf(info);
    this.descriptor = describeTexture(device, info);
  }

  /** The image behind an argument that must not be a swapchain's. */
  static own(device: Device, image: object): Image {
    if (!(image instanceof Image)) reject('image', "a swapchain's", 'Pass one from vkCreateImage');
    return device.own(image, 'image');
  }

  override get exposed(): object {
    return this.texture ?? this;
  }

  bind(memory: Memory): void {
    this.memory = memory;
    this.texture = this.device.gpu.createTexture({ ...this.descriptor, label: this.label });
  }

  override onName(name: string): void {
    super.onName(name);
    if (this.texture) this.texture.label = name;
  }

  override onRelease(): void {
    super.onRelease();
    this.texture?.destroy();
  }
}

/** Creates an image. */
export function vkCreateImage(device: object, info: vk.VkImageCreateInfo): [number, Image] {
  return [vk.VK_SUCCESS, new Image(Device.of(device), info)];
}

/** Destroys an image. A swapchain's goes only with its swapchain. */
export function vkDestroyImage(device: object, image: object | null): void {
  if (image) Image.own(Device.of(device), image);
}
