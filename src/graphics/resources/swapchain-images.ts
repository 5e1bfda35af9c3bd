/** The library's swapchains have textures, which a program that draws gets as images. */
import { refuseValue } from '../../base/failure.js';
import * as wsi from '../../index.js';
import type * as vk from '../../dispatch/vulkan.js';
import { Device } from '../object.js';
import { Image } from './image.js';

/** Shared swapchains have the same textures, and so give the same images. */
const images = new WeakMap<GPUTexture, Image>();

function imageOf(device: Device, texture: GPUTexture): Image {
  if (images.get(texture)?.isDestroyed ?? true) images.set(texture, Image.ofSwapchain(device, texture));
  return images.get(texture)!;
}

/** The image that a binding names. It gets a handle now, so that it is released with its swapchain. */
export function swapchainImage(device: Device, { swapchain, imageIndex }: vk.VkBindImageMemorySwapchainInfoKHR): Image {
  const { program } = device;
  device.own({ device: Device.owning(program, swapchain) }, 'swapchain');
  const all = vkGetSwapchainImagesKHR(device.handle, swapchain as wsi.VkSwapchainKHR)[1]!;
  const image = all[imageIndex] ?? refuseValue('imageIndex', imageIndex, `Pass a number below ${all.length}`);
  program.handles.add(image, 'VkImage', program.handles.entryOf(swapchain));
  return image;
}

/** A swapchain's images. */
export function vkGetSwapchainImagesKHR(device: wsi.VkDevice, swapchain: wsi.VkSwapchainKHR): [number, Image[]?] {
  const [result, textures] = wsi.vkGetSwapchainImagesKHR(device, swapchain);
  return [result, textures?.map((texture) => imageOf(Device.of(device), texture))];
}
