/** `VK_EXT_headless_surface`. */
import { clockOf } from '../../canvas/window-clock.js';
import { ALL_TRANSFORMS } from '../../color/geometry.js';
import { HeadlessBackend } from '../../surface/headless-backend.js';
import { Surface } from '../../surface/surface.js';
import * as vk from '../../vulkan.js';
import { command, TUPLE } from '../call/command.js';
import { readInstance } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** Creates a surface that shows nothing. It refreshes with the page, unless `webgpu-wsi/testing` takes it over. */
export const vkCreateHeadlessSurfaceEXT = command(
  'vkCreateHeadlessSurfaceEXT',
  TUPLE,
  (instance: vk.VkInstance, pCreateInfo: vk.VkHeadlessSurfaceCreateInfoEXT): VkOutcome<[vk.VkSurfaceKHR]> => {
    const parent = readInstance(instance);
    read.chain(pCreateInfo, 'pCreateInfo');
    // With no page around it, it has no transform to inherit.
    const traits = { sizing: 'swapchain', supportedTransforms: ALL_TRANSFORMS } as const;
    return [vk.VK_SUCCESS, new Surface(parent, new HeadlessBackend(clockOf(globalThis)), traits).handle];
  },
);
