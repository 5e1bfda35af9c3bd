import { readDisplaySet } from '../api/display/display.js';
import * as read from '../api/call/read.js';
import { sameExtent } from '../base/extent.js';
import type { Monitor, PlaneBackend, PlaneSetup } from '../display/monitor.js';
import type { Output } from '../surface/backend.js';
import { HeadlessBackend } from '../surface/headless-backend.js';
import * as vk from '../vulkan.js';
import { loggedOutput, type DisplayedImage } from './logged-output.js';
import { readClock, type ManualClock, type SteppedClock } from './stepped-clock.js';

/** What a virtual display is like. */
export interface VirtualDisplayOptions {
  /** Its modes, the native one first. Rates are in millihertz. */
  modes: readonly vk.VkDisplayModeParametersKHR[];
  /** Default: `'Virtual display'`. */
  name?: string;
  /** Default: a new one at the native mode's rate. Presenting in a mode sets the clock to that mode's rate. */
  clock?: SteppedClock;
  /** Whether it has the stereo types of `VK_NV_display_stereo`. */
  stereo?: boolean;
}

/** A test's hold on a virtual display. */
export interface VirtualDisplay {
  readonly display: vk.VkDisplayKHR;
  readonly clock: SteppedClock;
  /** What its planes have displayed, oldest first. */
  readonly log: DisplayedImage[];
  readonly powerState: vk.VkDisplayPowerStateEXT;
  /** Removes the display. Its surfaces are lost, and hot-plug fences signal. */
  unplug(): void;
}

function readMode(mode: vk.VkDisplayModeParametersKHR, name: string): vk.VkDisplayModeParametersKHR {
  return {
    visibleRegion: read.extent2D(read.struct(mode, name).visibleRegion, `${name}.visibleRegion`, 1),
    refreshRate: read.integer(mode.refreshRate, `${name}.refreshRate`, 1e3, 1e7),
  };
}

function createPlaneBackend(
  clock: ManualClock,
  log: DisplayedImage[],
  { plane, mode, imageExtent, isLost }: PlaneSetup,
): PlaneBackend {
  const backend = Object.assign(new HeadlessBackend(clock.frameClock), {
    window: plane,
    windowSize: imageExtent,
    isLost,
  });
  backend.createOutput = (source): Output => {
    const output = loggedOutput(clock, source, log);
    return {
      ...output,
      afterRendering(callback): void {
        clock.refreshRate = mode.refreshRate / 1000;
        output.afterRendering(callback);
      },
    };
  };
  return backend;
}

/** Plugs a display into a physical device, after the screens. Hot-plug fences signal. */
export function addVirtualDisplay(physicalDevice: vk.VkPhysicalDevice, options: VirtualDisplayOptions): VirtualDisplay {
  const displays = readDisplaySet(physicalDevice);
  const modes = read.array(read.struct(options, 'options').modes, 'modes', readMode, 1);
  const clock = readClock(options.clock);
  if (!options.clock) clock.refreshRate = modes[0].refreshRate / 1000;
  const log: DisplayedImage[] = [];
  let powerState: vk.VkDisplayPowerStateEXT = vk.VK_DISPLAY_POWER_STATE_ON_EXT;
  const monitor: Monitor = {
    name: read.string(options.name ?? 'Virtual display', 'name'),
    clock: clock.frameClock,
    supportsStereo: read.bool(options.stereo ?? false, 'stereo'),
    modes: () => structuredClone(modes),
    supportsMode: ({ visibleRegion, refreshRate }) =>
      modes.some((mode) => mode.refreshRate === refreshRate && sameExtent(mode.visibleRegion, visibleRegion)),
    isReachable: () => true,
    setPower: (state) => (powerState = state),
    createBackend: (setup) => createPlaneBackend(clock, log, setup),
  };
  displays.virtualMonitors.add(monitor);
  displays.hotplug();
  return {
    display: displays.list().at(-1)!.handle,
    clock,
    log,
    get powerState(): vk.VkDisplayPowerStateEXT {
      return powerState;
    },
    unplug(): void {
      if (displays.virtualMonitors.delete(monitor)) displays.hotplug();
    },
  };
}
