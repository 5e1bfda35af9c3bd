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
  'VkBufferCreateInfo.pQueueFamilyIndices': isConcurrent,
  'VkImageCreateInfo.pQueueFamilyIndices': isConcurrent,
  // A primary buffer ignores it, and a secondary one is encoded within its primary, which has all that it says.
  'VkCommandBufferBeginInfo.pInheritanceInfo': never,
};

/**
 * Members of which only their command can tell whether they are ignored, as that takes another struct or an object.
 * Each is a getter, which reads it anew and is good only during the call.
 */
export const READ_ON_DEMAND: Record<string, RegExp | undefined> = {
  VkGraphicsPipelineCreateInfo: /^(p\w+State|basePipelineHandle)$/,
  VkComputePipelineCreateInfo: /^basePipelineHandle$/,
  VkPipelineViewportStateCreateInfo: /^p(Viewports|Scissors)$/,
  VkPipelineRenderingCreateInfo: /^pColorAttachmentFormats$/,
  VkDescriptorSetLayoutBinding: /^pImmutableSamplers$/,
  VkWriteDescriptorSet: /^p(ImageInfo|BufferInfo|TexelBufferView)$/,
  VkDescriptorImageInfo: /^(sampler|imageView)$/,
  VkDescriptorUpdateTemplateCreateInfo: /Layout$/,
  VkFramebufferCreateInfo: /^pAttachments$/,
  VkRenderPassBeginInfo: /^pClearValues$/,
  VkRenderingAttachmentInfo: /^resolveImageView$/,
};
