/** `VK_EXT_full_screen_exclusive`, on the Fullscreen API. */
import { Failure, refuse } from '../../base/failure.js';
import { enterFullScreen } from '../../canvas/full-screen.js';
import { activeSwapchainOf } from '../../surface/binding.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readPhysicalDevice, readSwapchain } from '../call/handles.js';
import type { VkOutcome } from '../call/result.js';
import { readSurfaceInfo } from '../surface/surface-capabilities2.js';
import { queryPresentModes } from '../surface/surface.js';

/** The present modes, which are the same in full screen. */
export const vkGetPhysicalDeviceSurfacePresentModes2EXT = command(
  'vkGetPhysicalDeviceSurfacePresentModes2EXT',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    pSurfaceInfo: vk.VkPhysicalDeviceSurfaceInfo2KHR,
  ): VkOutcome<[vk.VkPresentModeKHR[]]> => [
    vk.VK_SUCCESS,
    queryPresentModes(readSurfaceInfo(readPhysicalDevice(physicalDevice), pSurfaceInfo)),
  ],
);

/** As {@link vkGetDeviceGroupSurfacePresentModesKHR}. */
export const vkGetDeviceGroupSurfacePresentModes2EXT = command(
  'vkGetDeviceGroupSurfacePresentModes2EXT',
  TUPLE,
  (
    device: vk.VkDevice,
    pSurfaceInfo: vk.VkPhysicalDeviceSurfaceInfo2KHR,
  ): VkOutcome<[vk.VkDeviceGroupPresentModeFlagsKHR]> => {
    readSurfaceInfo(readDevice(device).physicalDevice, pSurfaceInfo);
    return [vk.VK_SUCCESS, vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR];
  },
);

/**
 * Shows the swapchain's canvas full screen. It needs a user gesture, and gives `VK_ERROR_INITIALIZATION_FAILED`
 * without one. An application-controlled swapchain can present only while it has this access.
 */
export const vkAcquireFullScreenExclusiveModeEXT = blockingCommand(
  'vkAcquireFullScreenExclusiveModeEXT',
  RESULT,
  async (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): Promise<vk.VkResult> => {
    const { target, retired } = readSwapchain(readDevice(device), swapchain);
    if (target.surface.isLost()) return vk.VK_ERROR_SURFACE_LOST_KHR;
    if (target.device.loss) throw new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, target.device.loss);
    if (retired) refuse('swapchain', 'retired', 'Pass the swapchain that replaced it');
    const { usesFullScreen } = target;
    // The window may have its new size before the browser answers.
    target.usesFullScreen = true;
    const access = await enterFullScreen(target.surface).catch((failure: unknown): never => {
      target.usesFullScreen = usesFullScreen;
      throw failure;
    });

    // Going full screen resizes the canvas, so the application may have recreated its swapchain by now.
    const holder = activeSwapchainOf(target.surface)?.target;
    if (!holder) {
      access.release();
      throw new Failure(
        vk.VK_ERROR_INITIALIZATION_FAILED,
        'The swapchain went away during the call. Await the call first.',
      );
    }
    if (holder.exclusive) {
      holder.exclusive.lost = true;
      holder.exclusive.release();
    }
    holder.takeFullScreen(access);
    return vk.VK_SUCCESS;
  },
);

/** Leaves full screen. Presents report the mode lost until it is acquired again. */
export const vkReleaseFullScreenExclusiveModeEXT = command(
  'vkReleaseFullScreenExclusiveModeEXT',
  RESULT,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): vk.VkResult => {
    const { target } = readSwapchain(readDevice(device), swapchain);
    target.releaseFullScreen();
    return target.surface.isLost() ? vk.VK_ERROR_SURFACE_LOST_KHR : vk.VK_SUCCESS;
  },
);
