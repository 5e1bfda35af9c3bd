/** The imports in which a program may be suspended. */

/** Commands that return a promise. */
const WAITS: string[] = [
  'vkEnumeratePhysicalDevices',
  'vkEnumeratePhysicalDeviceGroups',
  'vkCreateDevice',
  'vkDeviceWaitIdle',
  'vkQueueWaitIdle',
  'vkWaitForFences',
  'vkWaitSemaphores',
  'vkAcquireNextImageKHR',
  'vkAcquireNextImage2KHR',
  'vkWaitForPresentKHR',
  'vkWaitForPresent2KHR',
  'vkWaitForSurfaceChangeWEB',
  'vkAcquireFullScreenExclusiveModeEXT',
  'vkAntiLagUpdateAMD',
];

/** Commands that a loop may call until their answer changes. With `result`, `VK_SUCCESS` means that it is ready. */
export const POLLS: Record<string, 'result' | 'output' | undefined> = {
  vkGetFenceStatus: 'result',
  vkTryAcquireNextImageWEB: 'result',
  vkGetSwapchainTimingPropertiesEXT: 'result',
  vkSetSwapchainPresentTimingQueueSizeEXT: 'result',
  vkGetEventStatus: 'output',
  vkGetSemaphoreCounterValue: 'output',
  vkGetSwapchainStatusKHR: 'output',
  vkGetSwapchainCounterEXT: 'output',
  vkGetPastPresentationTimingGOOGLE: 'output',
  vkGetPastPresentationTimingEXT: 'output',
  vkGetLatencyTimingsNV: 'output',
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR: 'output',
  vkGetPhysicalDeviceSurfaceCapabilities2KHR: 'output',
  vkGetPhysicalDeviceSurfaceCapabilities2EXT: 'output',
  vkGetCanvasRequestedExtentWEB: 'output',
  // A loop on a shared image presents, and never acquires.
  vkQueuePresentKHR: 'result',
};

/** Whether a command, under its newest name, may suspend. */
export function maySuspend(command: string): boolean {
  return WAITS.includes(command) || command in POLLS;
}
