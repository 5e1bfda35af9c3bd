/** `VK_KHR_surface`, with `VK_GOOGLE_surfaceless_query`. */
import type { PhysicalDevice } from '../../device/physical-device.js';
import { readScreenColor } from '../../canvas/screen-color.js';
import { formatsFor, Surface } from '../../surface/surface.js';
import { SHARED_MODES } from '../../swapchain/present-modes.js';
import * as vk from '../../vulkan.js';
import { command, NULL, TUPLE } from '../call/command.js';
import { readInstance, readPhysicalDevice, readQueueFamily, readSurface } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** The surface of a query, which may be null where `VK_GOOGLE_surfaceless_query` is enabled. */
export function readQueriedSurface(physicalDevice: PhysicalDevice, value: unknown, name?: string): Surface | undefined {
  const mayBeNull = physicalDevice.instance.extensions.has(vk.VK_GOOGLE_SURFACELESS_QUERY_EXTENSION_NAME);
  return mayBeNull && (value === null || value === undefined) ? undefined : readSurface(physicalDevice, value, name);
}

/** The pairs of a surface or, without one, of a canvas with the default options. */
export function queryFormats(physicalDevice: PhysicalDevice, surface: Surface | undefined): vk.VkSurfaceFormatKHR[] {
  return surface?.answer('formats', physicalDevice) ?? formatsFor(physicalDevice, readScreenColor(globalThis), 'auto');
}

/** The modes of a surface. Without one, the specification allows only FIFO and the shared modes. */
export function queryPresentModes(surface: Surface | undefined): vk.VkPresentModeKHR[] {
  return [...(surface?.traits.presentModes ?? [vk.VK_PRESENT_MODE_FIFO_KHR, ...SHARED_MODES])];
}

/** Destroys a surface, and leaves a canvas's style as it was found. A swapchain that remains reports the surface lost. */
export const vkDestroySurfaceKHR = command(
  'vkDestroySurfaceKHR',
  NULL,
  (instance: vk.VkInstance, surface: vk.VkSurfaceKHR | null | undefined): void => {
    read.optionalHandle(surface, 'surface', Surface, readInstance(instance))?.destroy();
  },
);

/** The one queue family can present to every surface. */
export const vkGetPhysicalDeviceSurfaceSupportKHR = command(
  'vkGetPhysicalDeviceSurfaceSupportKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, queueFamilyIndex: number, surface: vk.VkSurfaceKHR): VkOutcome<[boolean]> => {
    readQueueFamily(queueFamilyIndex);
    readSurface(readPhysicalDevice(physicalDevice), surface);
    return [vk.VK_SUCCESS, true];
  },
);

/** What a surface offers now. For a canvas, `currentExtent` is its content box in device pixels. */
export const vkGetPhysicalDeviceSurfaceCapabilitiesKHR = command(
  'vkGetPhysicalDeviceSurfaceCapabilitiesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, surface: vk.VkSurfaceKHR): VkOutcome<[vk.VkSurfaceCapabilitiesKHR]> => {
    const device = readPhysicalDevice(physicalDevice);
    return [vk.VK_SUCCESS, readSurface(device, surface).answer('capabilities', device)];
  },
);

/** The pairs of format and colour space, beginning with the browser's preferred format in sRGB. */
export const vkGetPhysicalDeviceSurfaceFormatsKHR = command(
  'vkGetPhysicalDeviceSurfaceFormatsKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, surface: vk.VkSurfaceKHR | null): VkOutcome<[vk.VkSurfaceFormatKHR[]]> => {
    const device = readPhysicalDevice(physicalDevice);
    return [vk.VK_SUCCESS, queryFormats(device, readQueriedSurface(device, surface))];
  },
);

/** The present modes. A canvas has all seven. */
export const vkGetPhysicalDeviceSurfacePresentModesKHR = command(
  'vkGetPhysicalDeviceSurfacePresentModesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, surface: vk.VkSurfaceKHR | null): VkOutcome<[vk.VkPresentModeKHR[]]> => [
    vk.VK_SUCCESS,
    queryPresentModes(readQueriedSurface(readPhysicalDevice(physicalDevice), surface)),
  ],
);
