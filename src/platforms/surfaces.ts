/** The native platforms. Each takes a canvas where its window handle goes, and ignores its other handles. */
import type * as vk from '../vulkan.js';
import { supportQuery, surfaceCommand } from './rules.js';

/** Android: any extent is scaled to the window, which takes one surface at a time. */
export const vkCreateAndroidSurfaceKHR = surfaceCommand<vk.VkAndroidSurfaceCreateInfoKHR>('vkCreateAndroidSurfaceKHR', {
  window: 'window',
  sizing: 'scaled',
  isExclusive: true,
});

/** Wayland: `currentExtent` is `0xFFFFFFFF`, the swapchain sets the size, and MAILBOX is always there. */
export const vkCreateWaylandSurfaceKHR = surfaceCommand<vk.VkWaylandSurfaceCreateInfoKHR>('vkCreateWaylandSurfaceKHR', {
  window: 'surface',
  sizing: 'swapchain',
});

/** Win32: the extent is the window's, a resize makes a swapchain out of date, and minimised is 0 × 0. */
export const vkCreateWin32SurfaceKHR = surfaceCommand<vk.VkWin32SurfaceCreateInfoKHR>('vkCreateWin32SurfaceKHR', {
  window: 'hwnd',
  sizing: 'fixed',
});

/** XCB: as Win32. */
export const vkCreateXcbSurfaceKHR = surfaceCommand<vk.VkXcbSurfaceCreateInfoKHR>('vkCreateXcbSurfaceKHR', {
  window: 'window',
  sizing: 'fixed',
});

/** Xlib: as Win32. */
export const vkCreateXlibSurfaceKHR = surfaceCommand<vk.VkXlibSurfaceCreateInfoKHR>('vkCreateXlibSurfaceKHR', {
  window: 'window',
  sizing: 'fixed',
});

/** DirectFB: as Win32. */
export const vkCreateDirectFBSurfaceEXT = surfaceCommand<vk.VkDirectFBSurfaceCreateInfoEXT>(
  'vkCreateDirectFBSurfaceEXT',
  { window: 'surface', sizing: 'fixed' },
);

/** Fuchsia: `currentExtent` is `0xFFFFFFFF`, and the swapchain sets the size. */
export const vkCreateImagePipeSurfaceFUCHSIA = surfaceCommand<vk.VkImagePipeSurfaceCreateInfoFUCHSIA>(
  'vkCreateImagePipeSurfaceFUCHSIA',
  { window: 'imagePipeHandle', sizing: 'swapchain' },
);

/** Google Games Platform: any extent other than `currentExtent` works, but is suboptimal. */
export const vkCreateStreamDescriptorSurfaceGGP = surfaceCommand<vk.VkStreamDescriptorSurfaceCreateInfoGGP>(
  'vkCreateStreamDescriptorSurfaceGGP',
  { window: 'streamDescriptor', sizing: 'matched' },
);

/** iOS: as a canvas surface. */
export const vkCreateIOSSurfaceMVK = surfaceCommand<vk.VkIOSSurfaceCreateInfoMVK>('vkCreateIOSSurfaceMVK', {
  window: 'pView',
  sizing: 'scaled',
});

/** macOS: as a canvas surface. */
export const vkCreateMacOSSurfaceMVK = surfaceCommand<vk.VkMacOSSurfaceCreateInfoMVK>('vkCreateMacOSSurfaceMVK', {
  window: 'pView',
  sizing: 'scaled',
});

/** VI: as a canvas surface, but a window takes one surface at a time. */
export const vkCreateViSurfaceNN = surfaceCommand<vk.VkViSurfaceCreateInfoNN>('vkCreateViSurfaceNN', {
  window: 'window',
  sizing: 'scaled',
  isExclusive: true,
});

/** Metal: as a canvas surface. */
export const vkCreateMetalSurfaceEXT = surfaceCommand<vk.VkMetalSurfaceCreateInfoEXT>('vkCreateMetalSurfaceEXT', {
  window: 'pLayer',
  sizing: 'scaled',
});

/** QNX Screen: as a canvas surface. */
export const vkCreateScreenSurfaceQNX = surfaceCommand<vk.VkScreenSurfaceCreateInfoQNX>('vkCreateScreenSurfaceQNX', {
  window: 'window',
  sizing: 'scaled',
});

/** OpenHarmony: as a canvas surface. */
export const vkCreateSurfaceOHOS = surfaceCommand<vk.VkSurfaceCreateInfoOHOS>('vkCreateSurfaceOHOS', {
  window: 'window',
  sizing: 'scaled',
});

/** UBM: as a canvas surface. */
export const vkCreateUbmSurfaceSEC = surfaceCommand<vk.VkUbmSurfaceCreateInfoSEC>('vkCreateUbmSurfaceSEC', {
  window: 'surface',
  sizing: 'scaled',
});

/** True for queue family 0. */
export const vkGetPhysicalDeviceWaylandPresentationSupportKHR = supportQuery(
  'vkGetPhysicalDeviceWaylandPresentationSupportKHR',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceWin32PresentationSupportKHR = supportQuery(
  'vkGetPhysicalDeviceWin32PresentationSupportKHR',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceXcbPresentationSupportKHR = supportQuery(
  'vkGetPhysicalDeviceXcbPresentationSupportKHR',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceXlibPresentationSupportKHR = supportQuery(
  'vkGetPhysicalDeviceXlibPresentationSupportKHR',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceDirectFBPresentationSupportEXT = supportQuery(
  'vkGetPhysicalDeviceDirectFBPresentationSupportEXT',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceScreenPresentationSupportQNX = supportQuery(
  'vkGetPhysicalDeviceScreenPresentationSupportQNX',
);

/** True for queue family 0. */
export const vkGetPhysicalDeviceUbmPresentationSupportSEC = supportQuery(
  'vkGetPhysicalDeviceUbmPresentationSupportSEC',
);
