/**
 * Importing this defines the element `<vulkan-program>`.
 * @module webgpu-wsi/player/element
 */
import { defineElement, type VulkanProgramElement } from './element.js';

export { VulkanProgramElement, type ElementOptions } from './element.js';

declare global {
  interface HTMLElementTagNameMap {
    'vulkan-program': VulkanProgramElement;
  }
}

defineElement();
