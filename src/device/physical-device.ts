import { VulkanObject } from '../base/object.js';
import { BUILT_IN_FEATURES, CORE_LEVEL_FEATURES, GPU_FEATURES } from '../physical/features.js';
import { EXTENSION_FEATURES } from '../registry/tables.js';
import * as vk from '../vulkan.js';
import type { Instance } from './instance.js';
import { levelOf, probe, type DeviceLevel, type Probe } from './probe.js';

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
  screens?: ScreenDetails;
  /** The levels of its devices that are not lost. */
  readonly deviceLevels = new Set<DeviceLevel>();

  constructor(
    readonly instance: Instance,
    readonly probe: Probe,
  ) {
    super(vk.VK_OBJECT_TYPE_PHYSICAL_DEVICE, instance);
  }

  /** The same one each time. A probe that has failed is tried again. */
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
    return levelOf(gpu, this.probe.marksCore, this.probe.level.maxSide);
  }

  /** Whether a member of any features struct is supported. */
  supports(feature: string): boolean {
    if (feature === 'hdrVivid') return this.instance.offersHdrVivid;
    if (CORE_LEVEL_FEATURES.includes(feature)) return this.probe.level.isCore;
    return (
      BUILT_IN_FEATURES.includes(feature) ||
      EXTENSION_FEATURES.includes(feature) ||
      this.probe.features.has(GPU_FEATURES[feature] ?? '')
    );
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
