/** `VK_KHR_swapchain`: the life of a swapchain. */
import { Failure, refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { Binding, activeSwapchainOf, type BoundSwapchain } from '../../surface/binding.js';
import type { Images } from '../../surface/images.js';
import { Surface } from '../../surface/surface.js';
import type { SwapchainConfig } from '../../surface/swapchain-config.js';
import { isShared } from '../../swapchain/present-modes.js';
import { Swapchain } from '../../swapchain/swapchain.js';
import * as vk from '../../vulkan.js';
import { command, NULL, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readSurface, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { readSwapchainInfo } from './swapchain-info.js';

/** A swapchain that nothing stands in the way of any more. */
export interface SwapchainPlan {
  surface: Surface;
  config: SwapchainConfig;
  old?: BoundSwapchain;
}

/** Retires a valid `oldSwapchain`, which happens even if creation then fails. */
export function retireOldSwapchain(
  device: Device,
  info: vk.VkSwapchainCreateInfoKHR,
  name: string,
): BoundSwapchain | undefined {
  const { backend } = read.handle(read.struct(info, name).surface, `${name}.surface`, Surface, device.root);
  const old = read.optionalHandle(info.oldSwapchain, 'oldSwapchain', Swapchain, device.root) as
    BoundSwapchain | undefined;
  if (
    old &&
    (old.target.surface.backend.window !== backend.window || (old.parent !== device && !old.target.device.loss))
  ) {
    refuse('oldSwapchain', 'of another window or device', 'Pass the swapchain that this one replaces, or null');
  }
  old?.retire();
  return old;
}

/** Reads a create info, and checks that its window is free. */
export function planSwapchain(device: Device, info: vk.VkSwapchainCreateInfoKHR, old?: BoundSwapchain): SwapchainPlan {
  if (device.lostResult) throw new Failure(device.lostResult, '');
  const surface = readSurface(device, info.surface);
  const config = readSwapchainInfo(device, surface, info);
  if (!activeSwapchainOf(surface)) return { surface, config, old };
  throw new Failure(
    vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
    'The window has a swapchain already. Pass it as oldSwapchain, or destroy it first.',
  );
}

/** Creates the swapchain, and passes full-screen access on to it unless it disallows that. */
export function createSwapchain(device: Device, { surface, config, old }: SwapchainPlan, images?: Images): Binding {
  const binding = new Binding(device, surface, config, images);
  if (
    old?.target.exclusive?.lost === false &&
    config.fullScreenExclusive !== vk.VK_FULL_SCREEN_EXCLUSIVE_DISALLOWED_EXT
  ) {
    binding.takeFullScreen(old.target.exclusive);
    old.target.exclusive = undefined;
  }
  return binding;
}

/**
 * Creates a swapchain with exactly `minImageCount` images, or with one in a shared mode. The canvas keeps its picture
 * until the first present.
 */
export const vkCreateSwapchainKHR = command(
  'vkCreateSwapchainKHR',
  TUPLE,
  (device: vk.VkDevice, pCreateInfo: vk.VkSwapchainCreateInfoKHR): VkOutcome<[vk.VkSwapchainKHR]> => {
    const parent = readDevice(device);
    const old = retireOldSwapchain(parent, pCreateInfo, 'pCreateInfo');
    try {
      return [vk.VK_SUCCESS, createSwapchain(parent, planSwapchain(parent, pCreateInfo, old)).swapchain.handle];
    } finally {
      old?.target.releaseFullScreen();
    }
  },
);

/** Destroys a swapchain. What has been presented is still shown, and the images go after that. */
export const vkDestroySwapchainKHR = command(
  'vkDestroySwapchainKHR',
  NULL,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR | null | undefined): void => {
    read.optionalHandle(swapchain, 'swapchain', Swapchain, readDevice(device))?.destroy();
  },
);

/** The images, which keep their identity and contents for the swapchain's life. Deferred ones are allocated now. */
export const vkGetSwapchainImagesKHR = command(
  'vkGetSwapchainImagesKHR',
  TUPLE,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): VkOutcome<[GPUTexture[]]> => [
    vk.VK_SUCCESS,
    [...readSwapchain(readDevice(device), swapchain).target.images.allocate()],
  ],
);

/** What an acquire would report, for the shared modes in which none is made. A retired shared image may still work. */
export const vkGetSwapchainStatusKHR = command(
  'vkGetSwapchainStatusKHR',
  RESULT,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): vk.VkResult => {
    const asked = readSwapchain(readDevice(device), swapchain);
    // An OffscreenCanvas gets its size back with no event.
    asked.queue.resume();
    return asked.report(isShared(asked.mode) ? asked.target.status() : asked.status());
  },
);
