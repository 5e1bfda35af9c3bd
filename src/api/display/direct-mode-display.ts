/**
 * `VK_EXT_direct_mode_display`, and the Xlib, DRM and WinRT ways to acquire a display. A browser has none of those
 * systems, so an output, connector or target id is the display's index, and acquiring keeps other instances off it.
 */
import { Failure } from '../../base/failure.js';
import * as vk from '../../vulkan.js';
import { command, RESULT, TUPLE } from '../call/command.js';
import { readDisplay, readDisplaySet } from './display.js';
import { readPhysicalDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

function acquire(physicalDevice: vk.VkPhysicalDevice, handle: vk.VkDisplayKHR): vk.VkResult {
  const display = readDisplay(readPhysicalDevice(physicalDevice), handle);
  if (display.monitor.owner || !display.isUsable()) {
    throw new Failure(
      vk.VK_ERROR_INITIALIZATION_FAILED,
      "The display has been acquired already, or is out of this page's reach. Release it, or pass another.",
    );
  }
  display.monitor.owner = display.root;
  return vk.VK_SUCCESS;
}

function find(physicalDevice: vk.VkPhysicalDevice, id: unknown, name: string): VkOutcome<[vk.VkDisplayKHR | null]> {
  return [vk.VK_SUCCESS, readDisplaySet(physicalDevice).list()[read.uint32(id, name)]?.handle ?? null];
}

function readDrmFd(drmFd: number): void {
  if (read.integer(drmFd, 'drmFd', -0x80000000, 0x7fffffff) >= 0) return;
  throw new Failure(vk.VK_ERROR_UNKNOWN, `drmFd is ${drmFd}. Pass any number that is not negative.`);
}

/** Lets other instances use the display again. */
export const vkReleaseDisplayEXT = command(
  'vkReleaseDisplayEXT',
  RESULT,
  (physicalDevice: vk.VkPhysicalDevice, display: vk.VkDisplayKHR): vk.VkResult => {
    readDisplay(readPhysicalDevice(physicalDevice), display).release();
    return vk.VK_SUCCESS;
  },
);

/** Keeps other instances off a display. `dpy` is ignored. */
export const vkAcquireXlibDisplayEXT = command(
  'vkAcquireXlibDisplayEXT',
  RESULT,
  (physicalDevice: vk.VkPhysicalDevice, _dpy: unknown, display: vk.VkDisplayKHR): vk.VkResult =>
    acquire(physicalDevice, display),
);

/** The display with the index `rrOutput`, or null. `dpy` is ignored. */
export const vkGetRandROutputDisplayEXT = command(
  'vkGetRandROutputDisplayEXT',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, _dpy: unknown, rrOutput: number): VkOutcome<[vk.VkDisplayKHR | null]> =>
    find(physicalDevice, rrOutput, 'rrOutput'),
);

/** Keeps other instances off a display. */
export const vkAcquireDrmDisplayEXT = command(
  'vkAcquireDrmDisplayEXT',
  RESULT,
  (physicalDevice: vk.VkPhysicalDevice, drmFd: number, display: vk.VkDisplayKHR): vk.VkResult => {
    readDrmFd(drmFd);
    return acquire(physicalDevice, display);
  },
);

/** The display with the index `connectorId`. Any other connector gives `VK_ERROR_UNKNOWN`. */
export const vkGetDrmDisplayEXT = command(
  'vkGetDrmDisplayEXT',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, drmFd: number, connectorId: number): VkOutcome<[vk.VkDisplayKHR]> => {
    readDrmFd(drmFd);
    const [, display] = find(physicalDevice, connectorId, 'connectorId');
    if (display) return [vk.VK_SUCCESS, display];
    throw new Failure(
      vk.VK_ERROR_UNKNOWN,
      `connectorId is ${connectorId}. Pass the index of a display.`,
      'connectorId',
    );
  },
);

/** Keeps other instances off a display. */
export const vkAcquireWinrtDisplayNV = command(
  'vkAcquireWinrtDisplayNV',
  RESULT,
  (physicalDevice: vk.VkPhysicalDevice, display: vk.VkDisplayKHR): vk.VkResult => acquire(physicalDevice, display),
);

/** The display with the index `deviceRelativeId`, or null. */
export const vkGetWinrtDisplayNV = command(
  'vkGetWinrtDisplayNV',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, deviceRelativeId: number): VkOutcome<[vk.VkDisplayKHR | null]> =>
    find(physicalDevice, deviceRelativeId, 'deviceRelativeId'),
);
