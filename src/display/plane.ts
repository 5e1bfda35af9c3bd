import type { ColorPlan } from '../color/plan.js';
import type { Instance } from '../device/instance.js';
import { activeSwapchainOf } from '../surface/binding.js';
import { Surface } from '../surface/surface.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import type * as vk from '../vulkan.js';
import type { Display, DisplayMode } from './display.js';
import type { PlaneBackend } from './monitor.js';

/** A `VkDisplaySurfaceCreateInfoKHR`, read and checked. */
export interface PlaneSurfaceOptions {
  mode: DisplayMode;
  stackIndex: number;
  alpha: ColorPlan['alpha'];
  opacity: number;
  imageExtent: vk.VkExtent2D;
  stereoType: vk.VkDisplaySurfaceStereoTypeNV;
}

/** Counts refreshes from now on. While the clock is idle, their number is estimated from the time that has passed. */
function verticalBlankCounter(clock: FrameClock): () => number {
  const latestBlank = (): number => {
    const { duration } = clock.estimator;
    return clock.time + Math.floor((clock.source.now() - clock.time) / duration + 1e-6) * duration;
  };
  let count = 0;
  let countedUntil = latestBlank();
  return (): number => {
    const latest = Math.max(latestBlank(), countedUntil);
    count += Math.round((latest - countedUntil) / clock.estimator.duration);
    countedUntil = latest;
    return count;
  };
}

/** A plane of a physical device. Creating a surface changes nothing: it takes the plane by presenting. */
export class Plane {
  private shown?: { display: Display; backend: PlaneBackend; stackIndex: number };

  constructor(private readonly index: number) {}

  properties(): vk.VkDisplayPlanePropertiesKHR {
    return {
      currentDisplay: this.shown?.display.handle ?? null,
      currentStackIndex: this.shown?.stackIndex ?? this.index,
    };
  }

  createSurface(
    instance: Instance,
    { mode, stackIndex, alpha, opacity, imageExtent, stereoType }: PlaneSurfaceOptions,
  ): Surface {
    const { display } = mode;
    const parameters = mode.parameters();
    const isLost = (): boolean => !display.isUsable();
    const backend = display.monitor.createBackend({
      plane: this,
      mode: parameters,
      stackIndex,
      opacity,
      imageExtent,
      isLost,
    });
    const surface = new Surface(instance, backend, {
      plane: {
        display,
        mode,
        stereoType,
        alpha,
        visibleRegion: parameters.visibleRegion,
        startCounter: (): (() => number) => verticalBlankCounter(backend.clock),
      },
    });

    surface.watcher = {
      latched: (): void => this.show({ display, backend, stackIndex }),
      vacated: (): void => {
        if (!activeSwapchainOf(surface)) this.show(undefined);
      },
    };
    return surface;
  }

  private show(next: Plane['shown']): void {
    if (this.shown?.backend !== next?.backend) this.shown?.backend.hide?.();
    this.shown = next;
  }
}
