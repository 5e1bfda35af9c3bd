import * as vk from '../vulkan.js';

/** The modes that pass images back and forth. A swapchain can switch among them. */
export const EXCLUSIVE_MODES: readonly vk.VkPresentModeKHR[] = [
  vk.VK_PRESENT_MODE_FIFO_KHR,
  vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR,
  vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  vk.VK_PRESENT_MODE_MAILBOX_KHR,
  vk.VK_PRESENT_MODE_IMMEDIATE_KHR,
];

/** The modes with one image that the application keeps. A swapchain can switch between them. */
export const SHARED_MODES: readonly vk.VkPresentModeKHR[] = [
  vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
  vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
];

/** Whether requests wait in line. In every other mode, a request that still waits gives way to the next. */
export function isFifo(mode: vk.VkPresentModeKHR): boolean {
  return (
    mode === vk.VK_PRESENT_MODE_FIFO_KHR ||
    mode === vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR ||
    mode === vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR
  );
}

/** Whether a mode is one of {@link SHARED_MODES}. */
export function isShared(mode: vk.VkPresentModeKHR): boolean {
  return SHARED_MODES.includes(mode);
}

/** The modes of `offered` to which a swapchain created with `mode` can switch, itself first. */
export function compatibleModes(
  mode: vk.VkPresentModeKHR,
  offered: readonly vk.VkPresentModeKHR[],
): vk.VkPresentModeKHR[] {
  return [mode, ...offered.filter((other) => other !== mode && isShared(other) === isShared(mode))];
}
