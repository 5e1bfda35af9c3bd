import { reject } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { Device } from '../device.js';
import { aspectsOf, type Aspect } from './formats.js';
import { Image } from './image.js';

/** Some mip levels and layers of an image. */
export interface Subresources {
  baseMipLevel: number;
  mipLevelCount: number;
  baseArrayLayer: number;
  arrayLayerCount: number;
}

/** A width, a height, and a depth or a number of layers. */
export type Size = [number, number, number];

const textures = new WeakMap<object, Texture>();

/** The size of a mip level. */
export function sizeOf({ width, height, depthOrArrayLayers: depth, dimension }: GPUTexture, level: number): Size {
  const halve = (side: number): number => Math.max(side >> level, 1);
  return [halve(width), halve(height), dimension === '3d' ? halve(depth) : depth];
}

/** An image that can be used: one that is bound to memory, or a swapchain's. */
export class Texture {
  private constructor(
    readonly device: Device,
    readonly gpu: GPUTexture,
    private readonly handle: object,
  ) {}

  /** The texture behind an argument of a command of `device`. */
  static of(device: Device, handle: vk.VkImage, name: string): Texture {
    if (!textures.has(handle)) {
      const gpu = handle instanceof Image ? handle.texture : (handle as GPUTexture);
      if (!gpu) reject(name, 'bound to no memory', 'Call vkBindImageMemory first');
      textures.set(handle, new Texture(Device.owning(device.program, handle), gpu, handle));
    }
    return device.own(textures.get(handle)!, name);
  }

  get label(): string {
    return this.gpu.label;
  }

  get isDestroyed(): boolean {
    return !this.device.program.handles.entryOf(this.handle);
  }

  /** The aspects of a mask. One that names none of the image's is refused. */
  aspects(mask: number, name: string): Aspect[] {
    const aspects = aspectsOf(this.gpu.format, mask);
    return aspects.length ? aspects : reject(`${name}.aspectMask`, String(mask), 'Pass an aspect that the image has');
  }

  /** A range, with any `VK_REMAINING_` worked out. One beyond the image is refused. */
  select(range: vk.VkImageSubresourceRange, name: string, hasSlicesAsLayers = false): Subresources {
    const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
    const within = (base: number, count: number, total: number, unit: string): number => {
      const taken = count === vk.VK_REMAINING_MIP_LEVELS ? total - base : count;
      if (taken > 0 && base + taken <= total) return taken;
      reject(name, `${taken} ${unit} from ${base}, of an image with ${total}`, 'Pass a range within the image');
    };
    const layers = this.gpu.dimension === '3d' && !hasSlicesAsLayers ? 1 : sizeOf(this.gpu, baseMipLevel)[2];
    return {
      baseMipLevel,
      mipLevelCount: within(baseMipLevel, levelCount, this.gpu.mipLevelCount, 'levels'),
      baseArrayLayer,
      arrayLayerCount: within(baseArrayLayer, layerCount, layers, 'layers'),
    };
  }
}
