import { extent } from '../base/extent.js';
import type { VulkanObject } from '../base/object.js';
import type { DetailedScreen, ScreenDetails } from '../device/physical-device.js';
import { clockOf } from '../canvas/window-clock.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import * as vk from '../vulkan.js';
import type { Monitor, PlaneBackend, PlaneSetup } from './monitor.js';
import { CanvasPlane, createLayer } from './canvas-plane.js';

/** How far a mode's rate may be from the estimate of the screen's. */
const RATE_TOLERANCE = 0.01;
/** Above every plane. */
const COVER_STACK_INDEX = 8;

/** A screen of the browser's. A page reaches only the one that its window is on, and there only its viewport. */
export class ScreenMonitor implements Monitor {
  readonly clock: FrameClock = clockOf(globalThis);
  readonly supportsStereo = false;
  owner?: VulkanObject;
  private cover?: HTMLElement;

  constructor(
    private readonly screen: DetailedScreen,
    private readonly details?: ScreenDetails,
  ) {}

  get name(): string {
    return this.screen.label || 'Screen';
  }

  modes(): vk.VkDisplayModeParametersKHR[] {
    const { width, height, devicePixelRatio: ratio = devicePixelRatio } = this.screen;
    const refreshRate = Math.round(1e12 / this.clock.estimator.duration);
    return [{ visibleRegion: extent(Math.round(width * ratio), Math.round(height * ratio)), refreshRate }];
  }

  /** The browser scales any resolution, but no page can change the rate. */
  supportsMode({ refreshRate }: vk.VkDisplayModeParametersKHR): boolean {
    return Math.abs(refreshRate / this.modes()[0].refreshRate - 1) <= RATE_TOLERANCE;
  }

  isReachable(): boolean {
    return !this.details || this.details.currentScreen === this.screen;
  }

  /** The nearest that a page comes to switching a screen off is to black out its viewport. */
  setPower(state: vk.VkDisplayPowerStateEXT): void {
    if (state === vk.VK_DISPLAY_POWER_STATE_ON_EXT) return this.cover?.remove();
    this.cover ??= createLayer('div', COVER_STACK_INDEX);
    this.cover.style.background = 'black';
    document.documentElement.append(this.cover);
  }

  createBackend(setup: PlaneSetup): PlaneBackend {
    return new CanvasPlane(setup);
  }
}
