import * as vk from '../../index.js';
import { DEFAULT_USAGE, type ImageSettings } from '../configuration.js';
import { PredictingHistory } from '../predicting-history.js';
import { createSurface, type Session } from '../session.js';
import type { PresenterOptions } from '../types.js';

/** The modes in which a frame replaces the last, and waits for no refresh. */
const FREE_MODES: unknown[] = [vk.VK_PRESENT_MODE_MAILBOX_KHR, vk.VK_PRESENT_MODE_IMMEDIATE_KHR];

/** Hides a texture's `destroy`. A canvas lets an engine destroy its texture after drawing, but these are needed again. */
const INDESTRUCTIBLE: PropertyDescriptor = { value: (): void => undefined, configurable: true, writable: true };

/** Keeps a swapchain that fits a canvas, with what is known of its frames. */
export class SwapchainKeeper {
  readonly surface: vk.VkSurfaceKHR;
  readonly history = new PredictingHistory();
  /** What the presenter's options ask for. */
  ownSettings!: ImageSettings;
  settings!: ImageSettings;
  /** The canvas's size. */
  size: vk.VkExtent2D = { width: 0, height: 0 };
  /** The id of the last present that the latest swapchain took. */
  lastPresentId = 0n;
  swapchain: vk.VkSwapchainKHR | null = null;
  images: GPUTexture[] = [];
  /**
   * Whether frames start only at ticks, as a page's own callbacks do. An engine may count its frames in such a callback,
   * and take two frames with none between them for one.
   */
  readonly keepsToTicks: boolean;
  /** The swapchain before this one, kept until the times of its last frames are known. */
  private previous: vk.VkSwapchainKHR | null = null;
  /** Resolves when the frames of earlier swapchains are over. A wait for them cannot begin once they are retired. */
  private earlierFrames?: Promise<unknown>;

  constructor(
    private readonly session: Session,
    private readonly options: PresenterOptions,
  ) {
    this.surface = createSurface(session, options);
    this.keepsToTicks = !(options.lowLatency ?? true) && !FREE_MODES.includes(options.presentMode);
  }

  /** Creates the first swapchain, which also checks the options. */
  start(): void {
    const { format, colorSpace = vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, compositeAlpha, usage } = this.options;
    const pairs = this.formats();
    this.settings = this.ownSettings = {
      format: format ?? (pairs.find((pair) => pair.colorSpace === colorSpace) ?? pairs[0]).format,
      viewFormats: [],
      colorSpace,
      extendedRange: false,
      compositeAlpha: compositeAlpha ?? vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      usage: usage ?? DEFAULT_USAGE,
    };
    this.recreate();
  }

  /** Replaces the swapchain, and says whether there is one now. There is none while the canvas has no size. */
  recreate(settings: ImageSettings = this.settings): boolean {
    const { surface, options } = this;
    const { device } = this.session;
    const { currentExtent, currentTransform, maxImageExtent } = this.measure();
    this.collectTimings();
    this.destroyPrevious();
    if (this.swapchain && this.lastPresentId)
      this.earlierFrames = vk.vkWaitForPresentKHR(device, this.swapchain, this.lastPresentId, vk.UINT64_MAX);
    const oldSwapchain = (this.previous = this.swapchain);
    this.swapchain = null;
    if (currentExtent.width) {
      const { format, viewFormats, extendedRange, extent = currentExtent } = settings;
      const lowLatencyMode = options.lowLatency ?? true;
      this.swapchain = vk.vkCheck(
        vk.vkCreateSwapchainKHR(device, {
          pNext: [
            { sType: vk.VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV, latencyModeEnable: true },
            { sType: vk.VK_STRUCTURE_TYPE_SWAPCHAIN_CANVAS_CREATE_INFO_WEB, extendedRange },
            { sType: vk.VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, pViewFormats: [format, ...viewFormats] },
          ],
          flags: viewFormats.length ? vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR : 0,
          surface,
          minImageCount: options.imageCount ?? (lowLatencyMode ? 4 : 3),
          imageFormat: format,
          imageColorSpace: settings.colorSpace,
          imageExtent: {
            width: Math.min(extent.width, maxImageExtent.width),
            height: Math.min(extent.height, maxImageExtent.height),
          },
          imageArrayLayers: 1,
          imageUsage: settings.usage,
          preTransform: currentTransform,
          compositeAlpha: settings.compositeAlpha,
          presentMode: options.presentMode ?? vk.VK_PRESENT_MODE_FIFO_KHR,
          oldSwapchain,
        }),
      );
      this.lastPresentId = 0n;
      this.images = vk.vkCheck(vk.vkGetSwapchainImagesKHR(device, this.swapchain));
      for (const image of this.images) Object.defineProperty(image, 'destroy', INDESTRUCTIBLE);
      const capUs = options.maxFps ? Math.min(Math.round(1e6 / options.maxFps), vk.UINT32_MAX) : 0;
      // Any cap makes the pacer keep to ticks, so the least does that and no more.
      const minimumIntervalUs = Math.max(capUs, Number(this.keepsToTicks));
      vk.vkCheck(
        vk.vkSetLatencySleepModeNV(device, this.swapchain, {
          lowLatencyMode,
          minimumIntervalUs,
        }),
      );
    }
    this.settings = settings;
    return !!this.swapchain;
  }

  /** Waits until it is worth trying to recreate: first for the last frames to be counted, and then for a change. */
  async waitForSize(): Promise<void> {
    if (this.previous) await this.earlierFrames;
    else await vk.vkWaitForSurfaceChangeWEB(this.session.instance, this.surface, vk.UINT64_MAX);
  }

  /** Waits until a present to `swapchain` has been displayed or given up, and notes which. */
  async waitForOutcome(swapchain: vk.VkSwapchainKHR, presentId: bigint): Promise<void> {
    if (swapchain !== this.swapchain) await this.earlierFrames;
    else await vk.vkWaitForPresentKHR(this.session.device, swapchain, presentId, vk.UINT64_MAX);
    this.collectTimings();
  }

  /** Waits until all that has been presented so far is displayed or given up. */
  async waitForPresents(): Promise<void> {
    await (this.swapchain && this.lastPresentId
      ? this.waitForOutcome(this.swapchain, this.lastPresentId)
      : this.earlierFrames);
  }

  /** A canvas that takes the very size of the images leaves its swapchain optimal, so that change has to be looked for. */
  updateSize(): void {
    const { extent } = this.settings;
    if (extent && (extent.width !== this.size.width || extent.height !== this.size.height)) this.measure();
  }

  /** The pairs that the surface lists. */
  formats(): vk.VkSurfaceFormatKHR[] {
    return vk.vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(this.session.physicalDevice, this.surface));
  }

  /** The size that an engine has written to the canvas, if it has. */
  requestedExtent(): vk.VkExtent2D | undefined {
    const extent = vk.vkCheck(vk.vkGetCanvasRequestedExtentWEB(this.session.instance, this.surface));
    return extent.width && extent.height ? extent : undefined;
  }

  /** The history, brought up to date. */
  collectTimings(): PredictingHistory {
    const {
      session: { device },
      previous,
      swapchain,
      history,
    } = this;
    for (const source of [previous, swapchain]) {
      if (!source) continue;
      const [, timings = []] = vk.vkGetPastPresentationTimingGOOGLE(device, source);
      const [, cycle] = vk.vkGetRefreshCycleDurationGOOGLE(device, source);
      for (const { presentID, actualPresentTime } of timings)
        history.noteDisplay(presentID, Number(actualPresentTime) / 1e6);
      if (cycle) history.refreshDuration = Number(cycle.refreshDuration) / 1e6;
      if (source === swapchain && timings.length) this.destroyPrevious();
    }
    return history;
  }

  destroy(): void {
    this.collectTimings().close();
    this.destroyPrevious();
    this.destroySwapchain(this.swapchain);
    this.swapchain = null;
    vk.vkDestroySurfaceKHR(this.session.instance, this.surface);
  }

  private measure(): vk.VkSurfaceCapabilitiesKHR {
    const capabilities = vk.vkCheck(
      vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(this.session.physicalDevice, this.surface),
    );
    if (capabilities.currentExtent.width) this.size = capabilities.currentExtent;
    return capabilities;
  }

  private destroyPrevious(): void {
    this.destroySwapchain(this.previous);
    this.previous = null;
  }

  private destroySwapchain(swapchain: vk.VkSwapchainKHR | null): void {
    if (!swapchain) return;
    const { device } = this.session;
    for (const image of vk.vkCheck(vk.vkGetSwapchainImagesKHR(device, swapchain)))
      Reflect.deleteProperty(image, 'destroy');
    vk.vkDestroySwapchainKHR(device, swapchain);
  }
}
