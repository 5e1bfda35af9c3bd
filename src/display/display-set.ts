import { unsubscribe } from '../base/subscriptions.js';
import { VulkanObject } from '../base/object.js';
import type { PhysicalDevice } from '../device/physical-device.js';
import { Surface } from '../surface/surface.js';
import * as vk from '../vulkan.js';
import { Display } from './display.js';
import type { Monitor } from './monitor.js';
import { Plane } from './plane.js';
import { ScreenMonitor } from './screen-monitor.js';

/** How many planes a physical device has. */
export const PLANE_COUNT = 4;

const sets = new WeakMap<PhysicalDevice, DisplaySet>();
/** Instances share these, so that one can keep a screen from another. */
const screenMonitors = new WeakMap<Screen, Monitor>();

/** The displays and planes of a physical device. */
export class DisplaySet extends VulkanObject {
  readonly planes: Plane[] = Array.from({ length: PLANE_COUNT }, (_, index) => new Plane(index));
  readonly virtualMonitors = new Set<Monitor>();
  readonly hotplugListeners = new Set<() => void>();
  private readonly displays = new Map<Monitor, Display>();
  private readonly subscriptions = new AbortController();

  private constructor(private readonly physicalDevice: PhysicalDevice) {
    super(vk.VK_OBJECT_TYPE_UNKNOWN, physicalDevice);
  }

  static of(physicalDevice: PhysicalDevice): DisplaySet {
    if (!sets.has(physicalDevice)) sets.set(physicalDevice, new DisplaySet(physicalDevice));
    return sets.get(physicalDevice)!;
  }

  /** The displays that are plugged in: the screens, then the virtual ones. Each keeps its handle. */
  list(): Display[] {
    const monitors = [...this.screens(), ...this.virtualMonitors];
    for (const monitor of monitors) {
      if (!this.displays.has(monitor)) this.displays.set(monitor, new Display(this.physicalDevice, monitor));
    }
    for (const [monitor, display] of this.displays) display.isPluggedIn = monitors.includes(monitor);
    return monitors.map((monitor) => this.displays.get(monitor)!);
  }

  /** Tells everyone that a display has come or gone. */
  readonly hotplug = (): void => {
    this.revalidateSurfaces();
    for (const listener of this.hotplugListeners) listener();
  };

  protected override onDestroy(): void {
    unsubscribe(this.subscriptions);
  }

  private readonly revalidateSurfaces = (): void => {
    this.list();
    for (const child of this.root.children) if (child instanceof Surface) child.revalidate();
  };

  /** A worker has no screen. Adding a listener again changes nothing. */
  private screens(): Monitor[] {
    const details = this.physicalDevice.screens;
    const { signal } = this.subscriptions;
    details?.addEventListener('screenschange', this.hotplug, { signal });
    details?.addEventListener('currentscreenchange', this.revalidateSurfaces, { signal });
    return (details?.screens ?? (globalThis.screen ? [screen] : [])).map((screen) => {
      if (!screenMonitors.has(screen)) screenMonitors.set(screen, new ScreenMonitor(screen, details));
      return screenMonitors.get(screen)!;
    });
  }
}
