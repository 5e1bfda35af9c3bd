/** The commands of the core, and of the driver that only presents, to which graphics adds `VK_KHR_extended_flags`. */
import { vkFindStruct } from '../../api/call/structs.js';
import * as displays from '../../api/display/display-swapchain.js';
import * as surfaces from '../../api/surface/surface-capabilities2.js';
import * as swapchains from '../../api/swapchain/swapchain.js';
import type { Commands } from '../../dispatch/commands.js';
import { vkGetPhysicalDeviceImageFormatProperties2 as imageFormatProperties2 } from '../../dispatch/formats.js';
import * as vk from '../../dispatch/vulkan.js';
import { extendedFlagsOf, withExtendedFlags } from '../common/extended-flags.js';

/** The core checks a swapchain's create info, so this may be given anything. */
function foldSwapchainFlags(info: vk.VkSwapchainCreateInfoKHR): never {
  const replaced = extendedFlagsOf(info?.pNext, 'imageUsage');
  return ('imageUsage' in replaced ? { ...info, imageUsage: replaced.imageUsage } : info) as never;
}

/** The first three pass their inputs on to the core, which reads them, so they may be given anything. */
export const OVERRIDES: Partial<Commands> = {
  vkCreateSwapchainKHR: (device, info) =>
    swapchains.vkCreateSwapchainKHR(device as never, foldSwapchainFlags(info)) as never,

  vkCreateSharedSwapchainsKHR: (device, infos) =>
    displays.vkCreateSharedSwapchainsKHR(
      device as never,
      Array.isArray(infos) ? infos.map(foldSwapchainFlags) : infos,
    ) as never,

  vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, info) {
    const outcome = surfaces.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice as never, info as never);
    const [result, answer] = outcome;
    if (!answer) return outcome as [number];
    const shared = vkFindStruct(answer, vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR);
    const usage = BigInt(answer.surfaceCapabilities.supportedUsageFlags);
    const sharedPresentSupportedUsageFlags = BigInt(shared?.sharedPresentSupportedUsageFlags ?? 0);
    const wide = [
      { sType: vk.VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR, usage },
      { sType: vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_2_KHR, sharedPresentSupportedUsageFlags },
    ];
    return [result, { ...answer, pNext: [...answer.pNext, ...wide] }];
  },

  vkGetPhysicalDeviceImageFormatProperties2: (physicalDevice, info) =>
    imageFormatProperties2(physicalDevice, withExtendedFlags(info)),
};
