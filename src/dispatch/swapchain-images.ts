/** The core's swapchains have textures. A driver gives each a handle. */
import { vkGetSwapchainImagesKHR } from '../api/swapchain/swapchain.js';
import { Failure } from '../base/failure.js';
import { VulkanObject } from '../base/object.js';
import type { Device } from '../device/device.js';
import type { BoundSwapchain } from '../surface/binding.js';
import * as vk from './vulkan.js';

/** Shared swapchains have the same textures, and so give the same images. */
const known = new WeakMap<GPUTexture, { image: VulkanObject; swapchains: Set<BoundSwapchain> }>();

/** The images of a swapchain, which `create` makes the first time. Each is destroyed with the last swapchain that has it. */
export function imageHandlesOf<Image extends VulkanObject>(
  device: Device,
  swapchain: BoundSwapchain,
  create: (texture: GPUTexture) => Image,
): Image[] {
  const [result, textures] = vkGetSwapchainImagesKHR(device.handle, swapchain?.handle);
  // The core has said why.
  if (!textures) throw new Failure(result, '');
  return textures.map((texture) => {
    if (!known.has(texture)) known.set(texture, { image: create(texture), swapchains: new Set() });
    const { image, swapchains } = known.get(texture)!;
    if (!swapchains.has(swapchain)) {
      swapchains.add(swapchain);
      swapchain.whenDestroyed(() => {
        swapchains.delete(swapchain);
        if (swapchains.size) return;
        known.delete(texture);
        image.destroy();
      });
    }
    return image as Image;
  });
}

/** The `VkImage` of a driver that does not draw. Only the page can do anything with it. */
export class TextureImage extends VulkanObject {
  static readonly typeName = 'VkImage';

  constructor(
    device: VulkanObject,
    readonly gpuObject: GPUTexture,
  ) {
    super(vk.VK_OBJECT_TYPE_IMAGE, device, false);
  }

  override onName(): void {
    this.gpuObject.label = this.label;
  }
}
