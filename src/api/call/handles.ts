/** Readers of the handles that most commands begin with. */
import { Failure } from '../../base/failure.js';
import type { VulkanObject } from '../../base/object.js';
import { Device } from '../../device/device.js';
import { Instance } from '../../device/instance.js';
import { PhysicalDevice } from '../../device/physical-device.js';
import { Queue } from '../../device/queue.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import { Surface } from '../../surface/surface.js';
import { Swapchain } from '../../swapchain/swapchain.js';
import * as vk from '../../vulkan.js';
import { handle, integer } from './read.js';

/** The `instance` argument. */
export function readInstance(value: vk.VkInstance): Instance {
  return handle(value, 'instance', Instance);
}

/** The `physicalDevice` argument. */
export function readPhysicalDevice(value: vk.VkPhysicalDevice): PhysicalDevice {
  return handle(value, 'physicalDevice', PhysicalDevice);
}

/** The `device` argument. */
export function readDevice(value: vk.VkDevice): Device {
  return handle(value, 'device', Device);
}

/** The `queue` argument. */
export function readQueue(value: vk.VkQueue): Queue<Device> {
  return handle(value, 'queue', Queue) as Queue<Device>;
}

/** The index of the one queue family. */
export function readQueueFamily(value: unknown, name = 'queueFamilyIndex'): number {
  return integer(value, name, 0, 0);
}

/** A swapchain of `device`. */
export function readSwapchain(device: VulkanObject, value: unknown, name = 'swapchain'): BoundSwapchain {
  return handle(value, name, Swapchain, device) as BoundSwapchain;
}

/** A surface of the same instance as `relative`, freshly measured. A lost one ends the command. */
export function readSurface(relative: VulkanObject, value: unknown, name = 'surface'): Surface {
  const surface = handle(value, name, Surface, relative.root);
  if (surface.isLost()) throw new Failure(vk.VK_ERROR_SURFACE_LOST_KHR, '');
  surface.backend.measure?.();
  return surface;
}
