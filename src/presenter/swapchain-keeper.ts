import * as vk from '../index.js';
import { FrameHistory } from './frame-history.js';
import type { Session } from './session.js';
import type { PresenterOptions } from './types.js';

/** What decides the kind of image that a frame gets. */
export interface ImageSettings {
  format: vk.VkFormat;
  viewFormats: vk.VkFormat[];
  colorSpace: vk.VkColorSpaceKHR;
  compositeAlpha: vk.VkCompositeAlphaFlagBitsKHR;
  usage: vk.VkImageUsageFlags;
}

const DEFAULT_USAGE =
  vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
  vk.VK_IMAGE_USAGE_SAMPLED_BIT |
  vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
  vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT;

/** Keeps a swapchain that fits a canvas, with what is known of its frames. */
export class SwapchainKeeper {
  readonly surface: vk.VkSurfaceKHR;
  readonly history = new FrameHistory();
  settings!: ImageSettings;
  swapchain: vk.VkSwapchainKHR | null = null;
  images: GPUTexture[] = [];
  /** The retired swapchain, kept until the times of its last frames are known. */
  private previous: vk.VkSwapchainKHR | null = null;

  constructor(
    private readonly session: Session,
    private readonly options: PresenterOptions,
  ) {
    // The surface lists HDR spaces on any display, so that moving the window never takes the chosen one away.
    const { canvas, hdr = 'always', whiteLevel, scRgbWhiteLevel, headroom } = options;
    this.surface = vk.vkCheck(
      vk.vkCreateCanvasSurfaceWEB(session.instance, { canvas, hdr, whiteLevel, scRgbWhiteLevel, headroom }),
    );
  }

  /** Creates the first swapchain, which also checks the options. */
  start(): void {
    const { format, colorSpace = vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, compositeAlpha, usage } = this.options;
    const pairs = vk.vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(this.session.physicalDevice, this.surface));
    this.settings = {
      format: format ?? (pairs.find((pair) => pair.colorSpace === colorSpace) ?? pairs[0]).format,
      viewFormats: [],
      colorSpace,
      compositeAlpha: compositeAlpha ?? vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      usage: usage ?? DEFAULT_USAGE,
    };
    this.recreate();
  }

  /** Replaces the swapchain, and says whether there is one now. There is none while the canvas has no size. */
  recreate(settings: ImageSettings = this.settings): boolean {
    const {
      session: { physicalDevice, device },
      surface,
      options,
    } = this;
    const { currentExtent, currentTransform } = vk.vkCheck(
      vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface),
    );
    this.collectTimings();
    this.destroyPrevious();
    const oldSwapchain = (this.previous = this.swapchain);
    this.swapchain = null;
    if (!currentExtent.width) {
      this.destroyPrevious();
    } else {
      const { format, viewFormats } = settings;
      const lowLatencyMode = options.lowLatency ?? true;
      this.swapchain = vk.vkCheck(
        vk.vkCreateSwapchainKHR(device, {
          pNext: [
            { sType: vk.VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV, latencyModeEnable: true },
            { sType: vk.VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, pViewFormats: [format, ...viewFormats] },
          ],
          flags: viewFormats.length ? vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR : 0,
          surface,
          minImageCount: options.imageCount ?? (lowLatencyMode ? 4 : 3),
          imageFormat: format,
          imageColorSpace: settings.colorSpace,
          imageExtent: currentExtent,
          imageArrayLayers: 1,
          imageUsage: settings.usage,
          preTransform: currentTransform,
          compositeAlpha: settings.compositeAlpha,
          presentMode: options.presentMode ?? vk.VK_PRESENT_MODE_FIFO_KHR,
          oldSwapchain,
        }),
      );
      this.images = vk.vkCheck(vk.vkGetSwapchainImagesKHR(device, this.swapchain));
      const minimumIntervalUs = options.maxFps ? Math.min(Math.round(1e6 / options.maxFps), vk.UINT32_MAX) : 0;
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

  /** The history, brought up to date. */
  collectTimings(): FrameHistory {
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
      for (const timing of timings) history.noteDisplay(timing);
      if (cycle) history.refreshDuration = Number(cycle.refreshDuration) / 1e6;
      if (source === swapchain && timings.length) this.destroyPrevious();
    }
    return history;
  }

  destroy(): void {
    this.collectTimings();
    this.destroyPrevious();
    vk.vkDestroySwapchainKHR(this.session.device, this.swapchain);
    this.swapchain = null;
    vk.vkDestroySurfaceKHR(this.session.instance, this.surface);
  }

  private destroyPrevious(): void {
    vk.vkDestroySwapchainKHR(this.session.device, this.previous);
    this.previous = null;
  }
}
