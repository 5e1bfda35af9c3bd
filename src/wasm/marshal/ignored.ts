import * as vk from '../vulkan.js';
import type { Members } from './layout.js';

/** Whether a member counts, given the others. */
export type Condition = (struct: Members) => boolean;

const never: Condition = () => false;
const isConcurrent: Condition = (info) => (info.sharingMode ?? info.imageSharingMode) === vk.VK_SHARING_MODE_CONCURRENT;

/** Members that the specification's text says are ignored at times. They may then hold anything, and are not read. */
export const READ_ONLY_IF: Record<string, Condition | undefined> = {
  'VkDeviceCreateInfo.ppEnabledLayerNames': never,
  'VkSwapchainCreateInfoKHR.pQueueFamilyIndices': isConcurrent,
  'VkImageCreateInfo.pQueueFamilyIndices': isConcurrent,
  // A primary buffer ignores it, and a secondary one is encoded within its primary, which has all that it says.
  'VkCommandBufferBeginInfo.pInheritanceInfo': never,
};
