/** `VK_WEB_canvas_surface`. */
import { refuse, refuseValue } from '../../base/failure.js';
import { MILLISECOND, type Cancel } from '../../base/time.js';
import { DEFAULT_COLOR_OPTIONS, type ColorOptions } from '../../color/plan.js';
import { CanvasBackend } from '../../canvas/canvas-backend.js';
import { Surface } from '../../surface/surface.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readInstance, readSurface, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** How often a wait looks at a canvas whose size can change with no event. */
const POLL_INTERVAL = 50 * MILLISECOND;

/** A canvas of either kind. */
export function readCanvas(value: vk.VkCanvasWEB, name: string): vk.VkCanvasWEB {
  return read.platformObject(value, name, 'HTMLCanvasElement', 'OffscreenCanvas');
}

function readColorOptions(info: vk.VkCanvasSurfaceCreateInfoWEB): ColorOptions {
  const level = (member: 'whiteLevel' | 'scRgbWhiteLevel' | 'headroom'): number | undefined => {
    const value = info[member] ?? 0;
    const isValid = typeof value === 'number' && (value === 0 || (value >= 1 && value <= 10000));
    return isValid ? value || undefined : refuseValue(`pCreateInfo.${member}`, value, 'Pass a number from 1 to 10000');
  };
  return {
    hdr: read.oneOf(info.hdr ?? 'auto', 'pCreateInfo.hdr', ['auto', 'always', 'never']),
    whiteLevel: level('whiteLevel') ?? DEFAULT_COLOR_OPTIONS.whiteLevel,
    scRgbWhiteLevel: level('scRgbWhiteLevel'),
    headroom: level('headroom'),
  };
}

/** Makes a surface of an `HTMLCanvasElement` or an `OffscreenCanvas`. */
export const vkCreateCanvasSurfaceWEB = command(
  'vkCreateCanvasSurfaceWEB',
  TUPLE,
  (instance: vk.VkInstance, pCreateInfo: vk.VkCanvasSurfaceCreateInfoWEB): VkOutcome<[vk.VkSurfaceKHR]> => {
    const parent = readInstance(instance);
    read.chain(pCreateInfo, 'pCreateInfo');
    const options = readColorOptions(pCreateInfo);
    const backend = new CanvasBackend(readCanvas(pCreateInfo.canvas, 'pCreateInfo.canvas'));
    return [vk.VK_SUCCESS, new Surface(parent, backend, {}, options).handle];
  },
);

/**
 * Waits until a surface's capabilities or formats differ from those last returned to the application. One change
 * ends one wait. It stands where a native loop waits for window events while minimised.
 */
export const vkWaitForSurfaceChangeWEB = blockingCommand(
  'vkWaitForSurfaceChangeWEB',
  RESULT,
  async (instance: vk.VkInstance, surface: vk.VkSurfaceKHR, timeout: vk.VkUint64): Promise<vk.VkResult> => {
    const duration = read.time(timeout, 'timeout');
    const target = readSurface(readInstance(instance), surface);
    const { answers, backend, waiters } = target;
    const hasChanged = answers.watch(!duration);
    const timers = backend.clock.source;
    let cancelPoll: Cancel | undefined;
    const poll = (): vk.VkResult | undefined => {
      if (target.isLost()) return vk.VK_ERROR_SURFACE_LOST_KHR;
      if (hasChanged()) return vk.VK_SUCCESS;
      cancelPoll?.();
      if (backend.changesSilently?.()) cancelPoll = timers.at(timers.now() + POLL_INTERVAL, () => waiters.notify());
      return undefined;
    };
    const result = await waiters.wait(poll, duration, vk.VK_TIMEOUT, timers);
    cancelPoll?.();
    if (result === vk.VK_SUCCESS) answers.announce();
    return result;
  },
);

/**
 * The `width` and `height` that the application last wrote to a surface's canvas, which a latch may since have
 * overwritten. It is 0 × 0 until the first write after the surface was made, and for a surface that has no canvas.
 */
export const vkGetCanvasRequestedExtentWEB = command(
  'vkGetCanvasRequestedExtentWEB',
  TUPLE,
  (instance: vk.VkInstance, surface: vk.VkSurfaceKHR): VkOutcome<[vk.VkExtent2D]> => {
    const { backend } = read.handle(surface, 'surface', Surface, readInstance(instance));
    const requested = backend instanceof CanvasBackend ? backend.buffer.requested : undefined;
    return [vk.VK_SUCCESS, { width: 0, height: 0, ...requested }];
  },
);

/** How a swapchain's canvas is configured, and whether its images get there by a copy or a render pass. */
export const vkGetSwapchainCanvasConfigurationWEB = command(
  'vkGetSwapchainCanvasConfigurationWEB',
  TUPLE,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): VkOutcome<[vk.VkSwapchainCanvasConfigurationWEB]> => [
    vk.VK_SUCCESS,
    readSwapchain(readDevice(device), swapchain).target.output.describe?.() ??
      refuse('swapchain', 'headless', 'Pass one that presents to a canvas'),
  ],
);
