import type { VulkanObject } from '../base/object.js';
import type { SurfaceBackend } from '../surface/backend.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import type * as vk from '../vulkan.js';

/** How a surface uses a plane. */
export interface PlaneSetup {
  /** What only one swapchain at a time can present to. */
  plane: object;
  mode: vk.VkDisplayModeParametersKHR;
  stackIndex: number;
  opacity: number;
  imageExtent: vk.VkExtent2D;
  /** Whether the display has been unplugged, or taken by another instance. */
  isLost(): boolean;
}

/** A back end whose picture can be taken off the display. */
export interface PlaneBackend extends SurfaceBackend {
  hide?(): void;
}

/** The hardware behind a `VkDisplayKHR`: one of the browser's screens, or a test's virtual display. */
export interface Monitor {
  readonly name: string;
  readonly clock: FrameClock;
  readonly supportsStereo: boolean;
  /** The instance that has acquired it for its own use. */
  owner?: VulkanObject;
  /** The built-in modes, the native one first. Their number never changes. */
  modes(): vk.VkDisplayModeParametersKHR[];
  supportsMode(mode: vk.VkDisplayModeParametersKHR): boolean;
  /** Whether this page can put a picture on it now. */
  isReachable(): boolean;
  setPower(state: vk.VkDisplayPowerStateEXT): void;
  createBackend(setup: PlaneSetup): PlaneBackend;
}
