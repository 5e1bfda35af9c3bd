/** Device groups, each of one device. */
import { extent } from '../../base/extent.js';
import { activeSwapchainOf } from '../../surface/binding.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, TUPLE } from '../call/command.js';
import { readDevice, readPhysicalDevice, readSurface } from '../call/handles.js';
import { findPhysicalDevice } from './instance.js';
import type { VkOutcome } from '../call/result.js';

/** One group, of the one physical device. */
export const vkEnumeratePhysicalDeviceGroups = blockingCommand(
  'vkEnumeratePhysicalDeviceGroups',
  TUPLE,
  async (instance: vk.VkInstance): Promise<VkOutcome<[vk.VkPhysicalDeviceGroupProperties[]]>> => {
    const physicalDevices = [(await findPhysicalDevice(instance)).handle];
    const sType = vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES;
    return [vk.VK_SUCCESS, [{ sType, pNext: [], physicalDevices, subsetAllocation: false }]];
  },
);

/** The one device presents its own images. */
export const vkGetDeviceGroupPresentCapabilitiesKHR = command(
  'vkGetDeviceGroupPresentCapabilitiesKHR',
  TUPLE,
  (device: vk.VkDevice): VkOutcome<[vk.VkDeviceGroupPresentCapabilitiesKHR]> => {
    readDevice(device);
    return [
      vk.VK_SUCCESS,
      {
        sType: vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_CAPABILITIES_KHR,
        pNext: [],
        presentMask: Array.from({ length: vk.VK_MAX_DEVICE_GROUP_SIZE }, (_, index) => Number(index === 0)),
        modes: vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR,
      },
    ];
  },
);

/** Local presentation, for every surface. */
export const vkGetDeviceGroupSurfacePresentModesKHR = command(
  'vkGetDeviceGroupSurfacePresentModesKHR',
  TUPLE,
  (device: vk.VkDevice, surface: vk.VkSurfaceKHR): VkOutcome<[vk.VkDeviceGroupPresentModeFlagsKHR]> => {
    readSurface(readDevice(device), surface);
    return [vk.VK_SUCCESS, vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR];
  },
);

/** One rectangle, of the whole surface. A surface with no size of its own has that of its swapchain. */
export const vkGetPhysicalDevicePresentRectanglesKHR = command(
  'vkGetPhysicalDevicePresentRectanglesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, surface: vk.VkSurfaceKHR): VkOutcome<[Required<vk.VkRect2D>[]]> => {
    const device = readPhysicalDevice(physicalDevice);
    const target = readSurface(device, surface);
    const isSized = target.traits.sizing !== 'swapchain';
    const size = isSized
      ? target.capabilities(device).currentExtent
      : (activeSwapchainOf(target)?.target.config.extent ?? extent(0));
    return [vk.VK_SUCCESS, [{ offset: { x: 0, y: 0 }, extent: { ...size } }]];
  },
);
