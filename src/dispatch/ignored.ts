import * as wsi from '../index.js';
import * as vk from './vulkan.js';
import { CHAINED_STRUCTS, type Members } from '../wasm/marshal/layout.js';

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
 * Members that are ignored depending on another struct or an object, which only the command can check.
 * Each is a getter, which reads memory again and is valid only during the call.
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

const LIBRARY_STRUCTS = new Set(
  Object.entries(wsi).flatMap(([name, value]) => (name.startsWith('VK_STRUCTURE_TYPE_') ? [value] : [])),
);
/** Each of a thousand extensions has a thousand values, from this one on. */
const [FIRST_EXTENSION_VALUE, EXTENSION_VALUES] = [1e9, 1e6];
/** The one struct beyond the tables, and of no extension, that a program can chain to an input. */
const VULKAN_1_4_FEATURES = 55;

/**
 * Whether a chained struct is one of Vulkan's that the TypeScript API lacks. The library would ignore it, but its
 * validation layer would take it for a mistake.
 */
export function isBeyondLibrary(sType: number): boolean {
  const isOfExtension = sType >= FIRST_EXTENSION_VALUE && sType < FIRST_EXTENSION_VALUE + EXTENSION_VALUES;
  return !LIBRARY_STRUCTS.has(sType) && (isOfExtension || CHAINED_STRUCTS.has(sType) || sType === VULKAN_1_4_FEATURES);
}

/** Structs of the library's commands whose chains the host reads whole, and filters itself. */
export const CHAIN_READ_BY_HOST: string[] = ['VkInstanceCreateInfo', 'VkDeviceCreateInfo', 'VkSwapchainCreateInfoKHR'];
