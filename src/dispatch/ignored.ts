import * as vk from './vulkan.js';

/** Whether a member counts, given the others. */
export type Condition = (struct: Record<string, unknown>) => boolean;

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
 * Members that are ignored depending on another struct or an object, which only the command can check.
 * What is wrong with one is refused only when the command reads it.
 */
export const READ_ON_DEMAND: Record<string, RegExp | undefined> = {
  VkGraphicsPipelineCreateInfo: /^(p\w+State|basePipelineHandle)$/,
  VkComputePipelineCreateInfo: /^basePipelineHandle$/,
  VkPipelineViewportStateCreateInfo: /^p(Viewports|Scissors)$/,
  VkPipelineRenderingCreateInfo: /^pColorAttachmentFormats$/,
  // It is read after a wait, in which memory may have grown.
  VkSpecializationInfo: /^pData$/,
  VkDescriptorSetLayoutBinding: /^pImmutableSamplers$/,
  VkWriteDescriptorSet: /^(dstSet|p(ImageInfo|BufferInfo|TexelBufferView))$/,
  VkDescriptorImageInfo: /^(sampler|imageView)$/,
  VkDescriptorUpdateTemplateCreateInfo: /Layout$/,
  VkFramebufferCreateInfo: /^pAttachments$/,
  VkRenderPassBeginInfo: /^pClearValues$/,
  VkRenderingAttachmentInfo: /^resolveImageView$/,
};
