/**
 * The labels of `VK_EXT_debug_utils`. One may end in another command buffer than it began in, which WebGPU's groups
 * cannot, so each is a marker.
 */
import type * as vk from '../../dispatch/vulkan.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

/** Marks a place for a GPU debugger. */
export function vkCmdInsertDebugUtilsLabelEXT(buffer: CommandBuffer, { pLabelName }: vk.VkDebugUtilsLabelEXT): void {
  buffer.requireRecording().add((encoder) => encoder.mark(pLabelName));
}

/** Marks where a label begins. */
export const vkCmdBeginDebugUtilsLabelEXT = vkCmdInsertDebugUtilsLabelEXT;

/** Marks where a label ends. */
export function vkCmdEndDebugUtilsLabelEXT(buffer: CommandBuffer): void {
  buffer.requireRecording().add((encoder) => encoder.mark('end of label'));
}
