import { reject } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { Device } from '../device.js';
import { UnboundImage } from './unbound-image.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkImage: GPUTexture;
  }
}

/** Some mip levels and layers of an image. */
export interface Subresources {
  baseMipLevel: number;
  mipLevelCount: number;
  baseArrayLayer: number;
  arrayLayerCount: number;
}

const images = new WeakMap<GPUTexture, Image>();

/** An image. Its handle stands for its texture, as in the TypeScript API. */
export class Image {
  private constructor(
    readonly device: Device,
    readonly texture: GPUTexture,
  ) {}

  /** The image behind an argument of a command of `device`. */
  static of(device: Device, texture: GPUTexture, name: string): Image {
    if (texture instanceof UnboundImage) reject(name, 'bound to no memory', "Pass a swapchain's image");
    if (!images.has(texture)) images.set(texture, new Image(Device.owning(device.program, texture), texture));
    return device.own(images.get(texture)!, name);
  }

  get label(): string {
    return this.texture.label;
  }

  get isDestroyed(): boolean {
    return !this.device.program.handles.entryOf(this.texture);
  }

  /** A range, with any `VK_REMAINING_` worked out. One beyond the image is refused. */
  select(range: vk.VkImageSubresourceRange, name: string): Subresources {
    const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
    const within = (base: number, count: number, total: number, unit: string): number => {
      const taken = count === vk.VK_REMAINING_MIP_LEVELS ? total - base : count;
      if (taken > 0 && base + taken <= total) return taken;
      reject(name, `${taken} ${unit} from ${base}, of an image with ${total}`, 'Pass a range within the image');
    };
    return {
      baseMipLevel,
      mipLevelCount: within(baseMipLevel, levelCount, this.texture.mipLevelCount, 'levels'),
      baseArrayLayer,
      arrayLayerCount: within(baseArrayLayer, layerCount, this.texture.depthOrArrayLayers, 'layers'),
    };
  }
}
