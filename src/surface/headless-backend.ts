import { extent } from '../base/extent.js';
import type { ScreenColor } from '../color/plan.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import { ALL_STAGES } from '../swapchain/timing.js';
import type * as vk from '../vulkan.js';
import type { Output, OutputSource, SurfaceBackend } from './backend.js';

/** A window that nobody sees. A test can take it over by setting its members. */
export class HeadlessBackend implements SurfaceBackend {
  window: object = this;
  readonly inheritsAlpha = false;
  /** With no compositor or screen behind it, a pixel is visible as soon as it is out. */
  readonly presentStages = ALL_STAGES;
  onChange?: () => void;
  windowSize = extent(0);
  screenColor: ScreenColor = { hdr: false, wideGamut: false };
  lost = false;

  constructor(public clock: FrameClock) {}

  size(): vk.VkExtent2D {
    return this.windowSize;
  }

  screen(): ScreenColor {
    return this.screenColor;
  }

  isLost(): boolean {
    return this.lost;
  }

  createOutput({ device }: OutputSource): Output {
    return {
      afterRendering: (callback): void => device.afterGpuWork(callback),
      latch: (_, done): void => done && device.afterGpuWork(done),
      flush: (): void => undefined,
    };
  }
}
