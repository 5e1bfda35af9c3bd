/**
 * Vulkan's window-system integration on WebGPU: the commands, constants and struct types.
 * @module webgpu-wsi
 */
export * from './registry/constants.js';
export type * from './registry/types.js';
export { vkCheck, VkError, vkResultName, type VkChecked, type VkOutcome, type VkSuccess } from './api/call/result.js';
export { VK_MAKE_API_VERSION, vkFindStruct, type VkFoundStruct } from './api/call/structs.js';

export {
  vkCreateInstance,
  vkDestroyInstance,
  vkEnumerateInstanceVersion,
  vkEnumerateInstanceLayerProperties,
  vkEnumerateInstanceExtensionProperties,
  vkEnumerateDeviceExtensionProperties,
  vkEnumeratePhysicalDevices,
} from './api/core/instance.js';
export {
  vkGetPhysicalDeviceProperties,
  vkGetPhysicalDeviceProperties2,
  vkGetPhysicalDeviceFeatures,
  vkGetPhysicalDeviceFeatures2,
  vkGetPhysicalDeviceQueueFamilyProperties,
  vkGetPhysicalDeviceQueueFamilyProperties2,
  vkGetPhysicalDeviceImageFormatProperties,
  vkGetPhysicalDeviceFeatures2 as vkGetPhysicalDeviceFeatures2KHR,
  vkGetPhysicalDeviceProperties2 as vkGetPhysicalDeviceProperties2KHR,
  vkGetPhysicalDeviceQueueFamilyProperties2 as vkGetPhysicalDeviceQueueFamilyProperties2KHR,
} from './api/core/physical-device.js';
export {
  vkCreateDevice,
  vkDestroyDevice,
  vkGetDeviceQueue,
  vkGetGPUDeviceWEB,
  vkGetGPUTextureFormatWEB,
} from './api/core/device.js';
export {
  vkQueueSubmit,
  vkQueueSubmit2,
  vkQueueWaitIdle,
  vkDeviceWaitIdle,
  vkQueueSubmit2 as vkQueueSubmit2KHR,
} from './api/core/queue.js';
export { vkCreateFence, vkDestroyFence, vkResetFences, vkGetFenceStatus, vkWaitForFences } from './api/core/fence.js';
export {
  vkCreateSemaphore,
  vkDestroySemaphore,
  vkGetSemaphoreCounterValue,
  vkSignalSemaphore,
  vkWaitSemaphores,
  vkGetSemaphoreCounterValue as vkGetSemaphoreCounterValueKHR,
  vkWaitSemaphores as vkWaitSemaphoresKHR,
  vkSignalSemaphore as vkSignalSemaphoreKHR,
} from './api/core/semaphore.js';
export {
  vkCreateDebugUtilsMessengerEXT,
  vkDestroyDebugUtilsMessengerEXT,
  vkSubmitDebugUtilsMessageEXT,
  vkSetDebugUtilsObjectNameEXT,
  vkSetDebugUtilsObjectTagEXT,
  vkQueueBeginDebugUtilsLabelEXT,
  vkQueueInsertDebugUtilsLabelEXT,
  vkQueueEndDebugUtilsLabelEXT,
} from './api/core/debug-utils.js';
export {
  vkDestroySurfaceKHR,
  vkGetPhysicalDeviceSurfaceSupportKHR,
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
  vkGetPhysicalDeviceSurfaceFormatsKHR,
  vkGetPhysicalDeviceSurfacePresentModesKHR,
} from './api/surface/surface.js';
export {
  vkGetPhysicalDeviceSurfaceCapabilities2KHR,
  vkGetPhysicalDeviceSurfaceFormats2KHR,
} from './api/surface/surface-capabilities2.js';
export {
  vkCreateCanvasSurfaceWEB,
  vkWaitForSurfaceChangeWEB,
  vkGetCanvasRequestedExtentWEB,
  vkGetSwapchainCanvasConfigurationWEB,
} from './api/surface/canvas-surface.js';
export { vkCreateHeadlessSurfaceEXT } from './api/surface/headless-surface.js';
export {
  vkCreateSwapchainKHR,
  vkDestroySwapchainKHR,
  vkGetSwapchainImagesKHR,
  vkGetSwapchainStatusKHR,
} from './api/swapchain/swapchain.js';
export {
  vkAcquireNextImageKHR,
  vkAcquireNextImage2KHR,
  vkTryAcquireNextImageWEB,
  vkReleaseSwapchainImagesKHR,
  vkReleaseSwapchainImagesKHR as vkReleaseSwapchainImagesEXT,
} from './api/swapchain/acquire.js';
export { vkQueuePresentKHR, vkWaitForPresentKHR, vkWaitForPresent2KHR } from './api/swapchain/present.js';
export {
  vkGetRefreshCycleDurationGOOGLE,
  vkGetPastPresentationTimingGOOGLE,
  vkSetSwapchainPresentTimingQueueSizeEXT,
  vkGetSwapchainTimingPropertiesEXT,
  vkGetSwapchainTimeDomainPropertiesEXT,
  vkGetPastPresentationTimingEXT,
} from './api/timing/present-timing.js';
export {
  vkGetPhysicalDeviceCalibrateableTimeDomainsKHR,
  vkGetCalibratedTimestampsKHR,
  vkGetPhysicalDeviceCalibrateableTimeDomainsKHR as vkGetPhysicalDeviceCalibrateableTimeDomainsEXT,
  vkGetCalibratedTimestampsKHR as vkGetCalibratedTimestampsEXT,
} from './api/timing/calibrated-timestamps.js';
export {
  vkSetLatencySleepModeNV,
  vkLatencySleepNV,
  vkSetLatencyMarkerNV,
  vkGetLatencyTimingsNV,
  vkQueueNotifyOutOfBandNV,
  vkAntiLagUpdateAMD,
} from './api/timing/low-latency.js';
export { vkSetHdrMetadataEXT, vkSetLocalDimmingAMD } from './api/swapchain/hdr-metadata.js';
export {
  vkEnumeratePhysicalDeviceGroups,
  vkGetDeviceGroupPresentCapabilitiesKHR,
  vkGetDeviceGroupSurfacePresentModesKHR,
  vkGetPhysicalDevicePresentRectanglesKHR,
  vkEnumeratePhysicalDeviceGroups as vkEnumeratePhysicalDeviceGroupsKHR,
} from './api/core/device-group.js';
export {
  vkGetPhysicalDeviceSurfacePresentModes2EXT,
  vkGetDeviceGroupSurfacePresentModes2EXT,
  vkAcquireFullScreenExclusiveModeEXT,
  vkReleaseFullScreenExclusiveModeEXT,
} from './api/swapchain/full-screen.js';
export {
  vkGetPhysicalDeviceDisplayPropertiesKHR,
  vkGetPhysicalDeviceDisplayProperties2KHR,
  vkGetPhysicalDeviceDisplayPlanePropertiesKHR,
  vkGetPhysicalDeviceDisplayPlaneProperties2KHR,
  vkGetDisplayPlaneSupportedDisplaysKHR,
  vkGetDisplayModePropertiesKHR,
  vkGetDisplayModeProperties2KHR,
  vkCreateDisplayModeKHR,
  vkGetDisplayPlaneCapabilitiesKHR,
  vkGetDisplayPlaneCapabilities2KHR,
  vkCreateDisplayPlaneSurfaceKHR,
} from './api/display/display.js';
export { vkCreateSharedSwapchainsKHR } from './api/display/display-swapchain.js';
export {
  vkGetPhysicalDeviceSurfaceCapabilities2EXT,
  vkDisplayPowerControlEXT,
  vkRegisterDeviceEventEXT,
  vkRegisterDisplayEventEXT,
  vkGetSwapchainCounterEXT,
} from './api/display/display-control.js';
export {
  vkReleaseDisplayEXT,
  vkAcquireXlibDisplayEXT,
  vkGetRandROutputDisplayEXT,
  vkAcquireDrmDisplayEXT,
  vkGetDrmDisplayEXT,
  vkAcquireWinrtDisplayNV,
  vkGetWinrtDisplayNV,
} from './api/display/direct-mode-display.js';
