/** Each command as a driver has it. The registry gives its type, and {@link TRAITS} what the registry does not say. */
import type { Failure } from '../base/failure.js';
import type { Device } from '../device/device.js';
import type { Instance } from '../device/instance.js';
import type { Messenger } from '../device/messenger.js';
import type { PhysicalDevice } from '../device/physical-device.js';
import type { Signatures } from '../registry/c/types.js';
import type { BoundSwapchain } from '../surface/binding.js';
import type { Surface } from '../surface/surface.js';

declare module '../registry/c/types.js' {
  interface HandleObjects {
    VkInstance: Instance;
    VkPhysicalDevice: PhysicalDevice;
    VkDevice: Device;
    VkSurfaceKHR: Surface;
    VkSwapchainKHR: BoundSwapchain;
    VkDebugReportCallbackEXT: Messenger;
  }
}

/** A command's newest name. */
export type CommandName = keyof Signatures;

/** What sets a command apart from the rest. */
export interface Traits {
  /**
   * - `always`: it gives a promise.
   * - `ifAble`: it takes a {@link CallContext} last, and gives a promise only if the caller can wait for the browser.
   * - `pollsResult`: a loop may call it until it returns `VK_SUCCESS`, so the page must sometimes get to run a task.
   * - `pollsOutput`: likewise, for a loop that looks at its output.
   */
  waits?: 'always' | 'ifAble' | 'pollsResult' | 'pollsOutput';
  /** It takes the capacity of the caller's array last: it removes its results from a queue, or must write all or none. */
  takesCapacity?: boolean;
  /** Programs that draw with something unbound run on desktop drivers, so its misuse leaves its command buffer valid. */
  isLeftOutIfMisused?: boolean;
}

const TRAITS = {
  vkAcquireFullScreenExclusiveModeEXT: { waits: 'always' },
  vkAcquireNextImage2KHR: { waits: 'always' },
  vkAcquireNextImageKHR: { waits: 'always' },
  vkAntiLagUpdateAMD: { waits: 'always' },
  vkBindBufferMemory: { waits: 'ifAble' },
  vkBindBufferMemory2: { waits: 'ifAble' },
  vkBindImageMemory: { waits: 'ifAble' },
  vkBindImageMemory2: { waits: 'ifAble' },
  vkCmdDispatch: { isLeftOutIfMisused: true },
  vkCmdDispatchBase: { isLeftOutIfMisused: true },
  vkCmdDispatchIndirect: { isLeftOutIfMisused: true },
  vkCmdDraw: { isLeftOutIfMisused: true },
  vkCmdDrawIndexed: { isLeftOutIfMisused: true },
  vkCmdDrawIndexedIndirect: { isLeftOutIfMisused: true },
  vkCmdDrawIndirect: { isLeftOutIfMisused: true },
  vkCreateComputePipelines: { waits: 'ifAble' },
  vkCreateDevice: { waits: 'always' },
  vkCreateGraphicsPipelines: { waits: 'ifAble' },
  vkDeviceWaitIdle: { waits: 'always' },
  vkEnumeratePhysicalDeviceGroups: { waits: 'always' },
  vkEnumeratePhysicalDevices: { waits: 'always' },
  vkGetCanvasRequestedExtentWEB: { waits: 'pollsOutput' },
  vkGetEventStatus: { waits: 'pollsOutput' },
  vkGetFenceStatus: { waits: 'pollsResult' },
  vkGetLatencyTimingsNV: { waits: 'pollsOutput' },
  vkGetPastPresentationTimingEXT: { waits: 'pollsOutput', takesCapacity: true },
  vkGetPastPresentationTimingGOOGLE: { waits: 'pollsOutput', takesCapacity: true },
  vkGetPhysicalDeviceSurfaceCapabilities2EXT: { waits: 'pollsOutput' },
  vkGetPhysicalDeviceSurfaceCapabilities2KHR: { waits: 'pollsOutput' },
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR: { waits: 'pollsOutput' },
  vkGetPipelineCacheData: { takesCapacity: true },
  vkGetQueryPoolResults: { waits: 'pollsResult', takesCapacity: true },
  vkGetSemaphoreCounterValue: { waits: 'pollsOutput' },
  vkGetSwapchainCounterEXT: { waits: 'pollsOutput' },
  vkGetSwapchainStatusKHR: { waits: 'pollsOutput' },
  vkGetSwapchainTimingPropertiesEXT: { waits: 'pollsResult' },
  vkQueuePresentKHR: { waits: 'pollsResult' },
  vkQueueWaitIdle: { waits: 'always' },
  vkSetSwapchainPresentTimingQueueSizeEXT: { waits: 'pollsResult' },
  vkTryAcquireNextImageWEB: { waits: 'pollsResult' },
  vkWaitForFences: { waits: 'always' },
  vkWaitForPresent2KHR: { waits: 'always' },
  vkWaitForPresentKHR: { waits: 'always' },
  vkWaitForSurfaceChangeWEB: { waits: 'always' },
  vkWaitSemaphores: { waits: 'always' },
} as const satisfies Partial<Record<CommandName, Traits>>;

/** The traits of a command, under its newest name. */
export function traitsOf(command: string): Traits {
  return (TRAITS as Record<string, Traits | undefined>)[command] ?? {};
}

/** What a command that may wait knows of its call. */
export interface CallContext {
  readonly canWait: boolean;
  /** Says why a part of the call has failed, while the rest goes on. */
  report(failure: Failure): void;
}

type TraitsOf<Name> = Name extends keyof typeof TRAITS ? (typeof TRAITS)[Name] : unknown;

type Appended<Of> = Of extends { waits: 'ifAble' }
  ? [call: CallContext]
  : Of extends { takesCapacity: true }
    ? [capacity: number]
    : [];

type Outcome<Name extends CommandName> =
  | ReturnType<Signatures[Name]>
  | (TraitsOf<Name> extends { waits: string } ? Promise<ReturnType<Signatures[Name]>> : never);

/**
 * A command takes no counts, allocator or outputs. It returns `[result, ...outputs]`, a bare result or its one output, and
 * refuses by throwing a `Failure`.
 */
export type Commands = {
  [Name in CommandName]: (...args: [...Parameters<Signatures[Name]>, ...Appended<TraitsOf<Name>>]) => Outcome<Name>;
};

/** Any of them, for a caller that reads its arguments by the tables. */
export type AnyCommand = (...inputs: unknown[]) => unknown;
