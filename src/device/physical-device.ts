import { VulkanObject } from '../base/object.js';
import type { Capabilities } from '../physical/capabilities.js';
import * as vk from '../vulkan.js';
import type { Instance } from './instance.js';
import { deviceLevelOf, probe, type DeviceLevel, type Probe } from './probe.js';

/** A screen, with the members that the Window Management API adds. */
export type DetailedScreen = Screen & { label?: string; devicePixelRatio?: number };

/** The live list of the Window Management API. */
export interface ScreenDetails extends EventTarget {
  screens: DetailedScreen[];
  currentScreen: DetailedScreen;
}

const probed = new WeakMap<Instance, Promise<PhysicalDevice>>();

/** The browser's one `VkPhysicalDevice`. */
export class PhysicalDevice extends VulkanObject<'VkPhysicalDevice'> {
  static readonly typeName = 'VkPhysicalDevice';
  readonly capabilities: Capabilities;
  screens?: ScreenDetails;
  /** The levels of its devices that are not lost. */
  readonly deviceLevels = new Set<DeviceLevel>();

  constructor(
    readonly instance: Instance,
    readonly probe: Probe,
  ) {
    super(vk.VK_OBJECT_TYPE_PHYSICAL_DEVICE, instance);
    this.capabilities = instance.setup.driver?.describe(probe.capabilities, probe.bestLimits) ?? probe.capabilities;
  }

  /** The one physical device of an instance. A probe that has failed is tried again. */
  static of(instance: Instance): Promise<PhysicalDevice> {
    if (!probed.has(instance)) {
      const pending = probe().then((found) => new PhysicalDevice(instance, found));
      pending.catch(() => probed.delete(instance));
      probed.set(instance, pending);
    }
    return probed.get(instance)!;
  }

  /** What all of its devices can do. Surfaces offer no more, since their queries name no device. */
  get level(): DeviceLevel {
    let { isCore, maxSide } = this.probe.level;
    for (const other of this.deviceLevels) {
      isCore &&= other.isCore;
      maxSide = Math.min(maxSide, other.maxSide);
    }
    return { isCore, maxSide };
  }

  /** The level of a device that it has made or adopted. */
  levelOf(gpu: GPUDevice): DeviceLevel {
    return deviceLevelOf(gpu, this.probe.marksCore, this.probe.level.maxSide);
  }

  /** Whether a member of any features struct is reported. */
  supports(feature: string): boolean {
    const { features, claimed } = this.capabilities;
    return feature === 'hdrVivid' ? this.instance.offersHdrVivid : features.has(feature) || claimed.includes(feature);
  }

  /** Reads the list of screens, but only where that needs no prompt. */
  async readScreens(): Promise<void> {
    const { getScreenDetails } = globalThis as { getScreenDetails?: () => Promise<ScreenDetails> };
    if (!getScreenDetails) return;
    try {
      const { state } = await navigator.permissions.query({ name: 'window-management' as PermissionName });
      if (state === 'granted') this.screens = await getScreenDetails();
    } catch {
      // The window's own screen remains.
    }
  }
}
