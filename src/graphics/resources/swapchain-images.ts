/** The core's swapchains have textures, which a program that draws gets as images. */
import type { Device } from '../../device/device.js';
import { imageHandlesOf } from '../../dispatch/swapchain-images.js';
import * as vk from '../../dispatch/vulkan.js';
import { Image } from './image.js';

/** A swapchain's images. */
export function vkGetSwapchainImagesKHR(device: Device, swapchain: vk.VkSwapchainKHR): [number, Image[]] {
  return [vk.VK_SUCCESS, imageHandlesOf(device, swapchain, (texture) => Image.ofSwapchain(device, texture))];
}
