import { extent, sameExtent } from '../base/extent.js';
import type { VulkanObject } from '../base/object.js';
import type { DetailedScreen, ScreenDetails } from '../device/physical-device.js';
import { clockOf } from '../canvas/window-clock.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import * as vk from '../vulkan.js';
import type { Monitor, PlaneBackend, PlaneSetup } from './monitor.js';
import { CanvasPlane } from './canvas-plane.js';
import { BlackLayer } from './layers.js';

/** How far a mode's rate may be from the estimate of the screen's. */
const RATE_TOLERANCE = 0.01;
/** Above every plane. */
const COVER_STACK_INDEX = 8;
/** Programs look for a mode of their own size. A screen lists these whatever its own size, and scales them. */
const COMMON_SIZES =
  '1920x1080 1680x1050 1600x900 1440x900 1366x768 1280x1024 1280x800 1280x720 1024x768 800x600 640x480';
/** It lists these only if they fit, or a program that takes the largest mode would draw pixels that nobody sees. */
const LARGE_SIZES = '3840x2160 2560x1600 2560x1440 1920x1200';

function parseSizes(sizes: string): vk.VkExtent2D[] {
  return sizes.split(' ').map((size) => extent(...(size.split('x').map(Number) as [number, number])));
}

/** A screen of the browser's. A page reaches only the one that its window is on, and there only its viewport. */
export class ScreenMonitor implements Monitor {
  readonly clock: FrameClock = clockOf(globalThis);
  readonly supportsStereo = false;
  owner?: VulkanObject;
  private readonly cover = new BlackLayer(COVER_STACK_INDEX);
  private readonly scaledSizes: vk.VkExtent2D[];

  constructor(
    private readonly screen: DetailedScreen,
    private readonly details?: ScreenDetails,
  ) {
    const own = this.nativeSize;
    const large = parseSizes(LARGE_SIZES).filter(({ width, height }) => width <= own.width && height <= own.height);
    this.scaledSizes = [...large, ...parseSizes(COMMON_SIZES)].filter((size) => !sameExtent(size, own));
  }

  get name(): string {
    return this.screen.label || 'Screen';
  }

  modes(): vk.VkDisplayModeParametersKHR[] {
    const refreshRate = Math.round(1e12 / this.clock.estimator.duration);
    return [this.nativeSize, ...this.scaledSizes].map((size) => ({ visibleRegion: { ...size }, refreshRate }));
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
    this.cover.use(this, state !== vk.VK_DISPLAY_POWER_STATE_ON_EXT);
  }

  createBackend(setup: PlaneSetup): PlaneBackend {
    return new CanvasPlane(setup);
  }

  private get nativeSize(): vk.VkExtent2D {
    const { width, height, devicePixelRatio: ratio = devicePixelRatio } = this.screen;
    return extent(Math.round(width * ratio), Math.round(height * ratio));
  }
}
