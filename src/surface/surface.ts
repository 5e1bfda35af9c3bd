import { extent, fitExtent } from '../base/extent.js';
import { VulkanObject } from '../base/object.js';
import { Waiters } from '../base/waiters.js';
import { hasFormat } from '../physical/swapchain-formats.js';
import { DEFAULT_COLOR_OPTIONS, type ColorOptions, type ScreenColor } from '../color/plan.js';
import { listFormats } from '../color/spaces.js';
import type { Instance } from '../device/instance.js';
import type { PhysicalDevice } from '../device/physical-device.js';
import { PresentQueue } from '../swapchain/present-queue.js';
import type { Swapchain } from '../swapchain/swapchain.js';
import * as vk from '../vulkan.js';
import { Answers } from './answers.js';
import { defaultTraits, type SurfaceBackend, type SurfaceTraits } from './backend.js';

function usableOn({ level }: PhysicalDevice, pairs: readonly vk.VkSurfaceFormatKHR[]): vk.VkSurfaceFormatKHR[] {
  return pairs.filter(({ format }) => hasFormat(format, level.isCore)).map((pair) => ({ ...pair }));
}

/** The pairs that a surface on `screen` lists. */
export function formatsFor(
  physicalDevice: PhysicalDevice,
  screen: ScreenColor,
  hdr: vk.VkHdrPolicyWEB,
): vk.VkSurfaceFormatKHR[] {
  const { preferredFormat, extendedRange } = physicalDevice.probe.canvas;
  const isExtended = physicalDevice.instance.extensions.has(vk.VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME);
  const hasHdr = hdr === 'always' || (hdr === 'auto' && screen.hdr && extendedRange);
  return usableOn(physicalDevice, listFormats(preferredFormat, isExtended, hasHdr));
}

/** A `VkSurfaceKHR`: a back end, and the rules by which it is described. */
export class Surface extends VulkanObject<'VkSurfaceKHR'> {
  static readonly typeName = 'VkSurfaceKHR';
  readonly traits: SurfaceTraits;
  readonly waiters = new Waiters();
  /** Its swapchains, until each has been destroyed and has shown its last request. */
  readonly swapchains = new Set<Swapchain>();
  readonly answers = new Answers();
  /** Hears when a picture is written to the window, and when a swapchain or the surface has left it. */
  watcher?: { latched(): void; vacated(): void };
  /** The presentation engine, which follows the back end's clock. */
  readonly queue: PresentQueue;

  constructor(
    instance: Instance,
    readonly backend: SurfaceBackend,
    traits: Partial<SurfaceTraits> = {},
    readonly colorOptions: ColorOptions = DEFAULT_COLOR_OPTIONS,
  ) {
    super(vk.VK_OBJECT_TYPE_SURFACE_KHR, instance);
    this.traits = { ...defaultTraits(), ...traits };
    this.queue = new PresentQueue(backend.clock);
    backend.onChange = (): void => this.revalidate();
  }

  isLost(): boolean {
    return this.destroyed || this.backend.isLost();
  }

  capabilities(physicalDevice: PhysicalDevice): vk.VkSurfaceCapabilitiesKHR {
    const { sizing, minImageCount, maxImageCount, supportedTransforms, currentTransform } = this.traits;
    const { supportedCompositeAlpha, supportedUsageFlags } = this.traits;
    const limit = physicalDevice.level.maxSide;
    const currentExtent = sizing === 'swapchain' ? extent(vk.UINT32_MAX) : fitExtent(this.backend.size(), limit);
    const isPinned = sizing === 'fixed' || !currentExtent.width;
    return {
      minImageCount,
      maxImageCount,
      currentExtent,
      minImageExtent: isPinned ? { ...currentExtent } : extent(1),
      maxImageExtent: isPinned ? { ...currentExtent } : extent(limit),
      maxImageArrayLayers: 1,
      supportedTransforms,
      currentTransform,
      supportedCompositeAlpha,
      supportedUsageFlags,
    };
  }

  formats(physicalDevice: PhysicalDevice): vk.VkSurfaceFormatKHR[] {
    const { formats } = this.traits;
    return formats
      ? usableOn(physicalDevice, formats)
      : formatsFor(physicalDevice, this.backend.screen(), this.colorOptions.hdr);
  }

  /** Only a display has a vertical blank to count. */
  counters(): vk.VkSurfaceCounterFlagsEXT {
    return this.traits.plane ? vk.VK_SURFACE_COUNTER_VBLANK_BIT_EXT : 0;
  }

  /** Answers a query of the application's, and remembers the answer for `vkWaitForSurfaceChangeWEB`. */
  answer<Query extends 'capabilities' | 'formats'>(
    query: Query,
    physicalDevice: PhysicalDevice,
  ): ReturnType<Surface[Query]> {
    return this.answers.give(query, () => this[query](physicalDevice)) as ReturnType<Surface[Query]>;
  }

  /** Lets all who depend on the surface look at it again. */
  revalidate(): void {
    this.queue.moveTo(this.backend.clock);
    for (const swapchain of this.swapchains) swapchain.revalidate();
    this.waiters.notify();
  }

  protected override onDestroy(): void {
    this.revalidate();
    this.watcher?.vacated();
    this.backend.close?.();
  }
}
