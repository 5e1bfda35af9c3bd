import { Failure } from '../base/failure.js';
import { readCanvas } from '../api/surface/canvas-surface.js';
import { command, FALSE, TUPLE } from '../api/call/command.js';
import { readInstance, readPhysicalDevice, readQueueFamily } from '../api/call/handles.js';
import * as read from '../api/call/read.js';
import type { VkOutcome } from '../api/call/result.js';
import type { Sizing } from '../surface/backend.js';
import { CanvasBackend } from '../canvas/canvas-backend.js';
import { Surface } from '../surface/surface.js';
import * as vk from '../vulkan.js';

/** What the specification says of one platform's surfaces. */
export interface PlatformRules<Info> {
  /** The member of the create info that takes the canvas. */
  window: keyof Info & string;
  sizing: Sizing;
  /** A window takes only one surface at a time. */
  isExclusive?: boolean;
}

/** A command that makes a platform's surface of a canvas. */
export type SurfaceCommand<Info> = (instance: vk.VkInstance, pCreateInfo: Info) => VkOutcome<[vk.VkSurfaceKHR]>;

/** A query for presentation support. What names the native connection is ignored. */
export type SupportQuery = (
  physicalDevice: vk.VkPhysicalDevice,
  queueFamilyIndex: number,
  ...native: unknown[]
) => boolean;

const exclusiveSurfaces = new WeakMap<vk.VkCanvasWEB, Surface>();

/** Makes the command that creates a platform's surfaces. */
/* @__NO_SIDE_EFFECTS__ */
export function surfaceCommand<Info extends { pNext?: unknown }>(
  name: string,
  { window, sizing, isExclusive }: PlatformRules<Info>,
): SurfaceCommand<Info> {
  return command(name, TUPLE, (instance: vk.VkInstance, pCreateInfo: Info): VkOutcome<[vk.VkSurfaceKHR]> => {
    const parent = readInstance(instance);
    read.chain(pCreateInfo, 'pCreateInfo');
    const canvas = readCanvas(pCreateInfo[window] as vk.VkCanvasWEB, `pCreateInfo.${window}`);
    if (isExclusive && exclusiveSurfaces.get(canvas)?.destroyed === false) {
      throw new Failure(
        vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
        'On this platform a window has one surface. Destroy the other first.',
      );
    }
    const surface = new Surface(parent, new CanvasBackend(canvas), { sizing, createdBy: name });
    if (isExclusive) exclusiveSurfaces.set(canvas, surface);
    return [vk.VK_SUCCESS, surface.handle];
  });
}

/** Makes a platform's query for presentation support, which the one queue family always has. */
/* @__NO_SIDE_EFFECTS__ */
export function supportQuery(name: string): SupportQuery {
  return command(name, FALSE, (physicalDevice: vk.VkPhysicalDevice, queueFamilyIndex: number): boolean => {
    readPhysicalDevice(physicalDevice);
    readQueueFamily(queueFamilyIndex);
    return true;
  });
}
