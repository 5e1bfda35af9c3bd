/** `VK_KHR_display_swapchain`. */
import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { Images } from '../../surface/images.js';
import * as vk from '../../vulkan.js';
import { command, TUPLE } from '../call/command.js';
import { readDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { createSwapchain, planSwapchain, retireOldSwapchain, type SwapchainPlan } from '../swapchain/swapchain.js';

function describeImages({ config: { imageCount, format, viewFormats, extent, usage } }: SwapchainPlan): string {
  return JSON.stringify([imageCount, format, viewFormats, extent, usage]);
}

function fulfilAll(device: Device, orders: SwapchainPlan[]): vk.VkSwapchainKHR[] {
  if (new Set(orders.map(({ surface }) => surface.backend.window)).size < orders.length) {
    throw new Failure(
      vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
      'Two of the swapchains have the same window. Give each its own.',
    );
  }
  if (new Set(orders.map(describeImages)).size > 1) {
    throw new Failure(
      vk.VK_ERROR_INCOMPATIBLE_DISPLAY_KHR,
      'The swapchains cannot share images. Give all the same count, formats, extent and usage.',
    );
  }
  const images = new Images(device, orders[0].config);
  return orders.map((order) => createSwapchain(device, order, images).swapchain.handle);
}

/** Creates swapchains that share their images, on surfaces of any kind. Either all are created, or none. */
export const vkCreateSharedSwapchainsKHR = command(
  'vkCreateSharedSwapchainsKHR',
  TUPLE,
  (device: vk.VkDevice, pCreateInfos: ArrayLike<vk.VkSwapchainCreateInfoKHR>): VkOutcome<[vk.VkSwapchainKHR[]]> => {
    const parent = readDevice(device);
    const retired: SwapchainPlan['old'][] = [];
    try {
      read.array(pCreateInfos, 'pCreateInfos', (info, name) => retired.push(retireOldSwapchain(parent, info, name)), 1);
      return [
        vk.VK_SUCCESS,
        fulfilAll(
          parent,
          retired.map((old, index) => planSwapchain(parent, pCreateInfos[index], old)),
        ),
      ];
    } finally {
      for (const old of retired) old?.target.releaseFullScreen();
    }
  },
);
