/** The library's swapchains have textures, and a program that draws knows them as images. */
import * as wsi from '../../index.js';
import { Device } from '../device.js';
import { Image } from './image.js';

/** Shared swapchains have the same textures, and so give the same images. */
const images = new WeakMap<GPUTexture, Image>();

function imageOf(device: Device, texture: GPUTexture): Image {
  if (images.get(texture)?.isDestroyed ?? true) images.set(texture, Image.ofSwapchain(device, texture));
  return images.get(texture)!;
}

/** A swapchain's images. */
export function vkGetSwapchainImagesKHR(device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR): [number, Image[]?] {
  const [result, textures] = wsi.vkGetSwapchainImagesKHR(device, swapchain);
  return [result, textures?.map((texture) => imageOf(Device.of(device), texture))];
}
