import type { SwapchainFormat } from '../physical/swapchain-formats.js';
import type { Placement } from '../color/geometry.js';
import type * as vk from '../vulkan.js';

/** A swapchain's create info and its chain, read and checked. */
export interface SwapchainConfig extends Placement {
  flags: vk.VkSwapchainCreateFlagsKHR;
  imageCount: number;
  format: SwapchainFormat;
  viewFormats: SwapchainFormat[];
  colorSpace: vk.VkColorSpaceKHR;
  extendedRange: boolean;
  extent: vk.VkExtent2D;
  usage: vk.VkImageUsageFlags;
  compositeAlpha: vk.VkCompositeAlphaFlagBitsKHR;
  presentMode: vk.VkPresentModeKHR;
  /** The modes that the application said it would switch among, if it did. */
  presentModes?: vk.VkPresentModeKHR[];
  fullScreenExclusive: vk.VkFullScreenExclusiveEXT;
  counters: vk.VkSurfaceCounterFlagsEXT;
  presentBarrier: boolean;
  localDimming: boolean;
}
