import { MAX_IMAGE_COUNT } from '../base/limits.js';
import { ALL_USAGES } from '../physical/swapchain-formats.js';
import { ALL_TRANSFORMS } from '../color/geometry.js';
import type { ColorOptions, ColorPlan, ScreenColor } from '../color/plan.js';
import type { Device } from '../device/device.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import { EXCLUSIVE_MODES, SHARED_MODES } from '../swapchain/present-modes.js';
import type { PresentTarget } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import type { Images } from './images.js';
import type { SwapchainConfig } from './swapchain-config.js';

/** The way from one swapchain's images to the screen. */
export type Output = Pick<PresentTarget, 'afterRendering' | 'latch' | 'flush'> &
  Partial<Pick<PresentTarget, 'finished' | 'dispose'>> & {
    /** The canvas configuration and path, if there is a canvas. */
    describe?(): vk.VkSwapchainCanvasConfigurationWEB;
  };

/** What a back end sees of the swapchain that it shows. */
export interface OutputSource {
  readonly device: Device;
  readonly surface: { readonly traits: SurfaceTraits; readonly colorOptions: ColorOptions };
  readonly config: SwapchainConfig;
  readonly plan: ColorPlan;
  readonly images: Images;
  /** The surface's `currentExtent`. */
  windowExtent(): vk.VkExtent2D;
  /** The result to report once the device or the surface is lost. */
  lossResult(): vk.VkResult | undefined;
}

/** A window system. */
export interface SurfaceBackend {
  readonly clock: FrameClock;
  /** What only one swapchain at a time can present to. */
  readonly window: object;
  /** Whether the application could see through the window before Vulkan had it. */
  readonly inheritsAlpha: boolean;
  /** The stages of a present that it can tell the time of. */
  readonly presentStages: vk.VkPresentStageFlagsEXT;
  /** Set by the surface. Call it when the size, the screen, the clock or {@link isLost} may have changed. */
  onChange?: () => void;
  /** Brings what is cached up to date, which may be slow. */
  measure?(): void;
  /** The window's size in device pixels. */
  size(): vk.VkExtent2D;
  /** The same object for as long as nothing in it changes. */
  screen(): ScreenColor;
  isLost(): boolean;
  /** Whether the size can change without {@link onChange}. */
  changesSilently?(): boolean;
  /** Whether a window library tells the application of each resize, which then leaves a swapchain usable. */
  isManaged?(): boolean;
  offersFullScreen?(): boolean;
  createOutput(source: OutputSource): Output;
  close?(): void;
}

/**
 * How a swapchain's extent relates to its window's size.
 * - `scaled`: any extent is scaled to fit, and a resize makes the swapchain suboptimal.
 * - `matched`: the same, but any extent other than the window's is suboptimal.
 * - `fixed`: any other extent is out of date.
 * - `swapchain`: the window has no size of its own.
 */
export type Sizing = 'scaled' | 'matched' | 'fixed' | 'swapchain';

/** What the surface of a display plane was created with. */
export interface PlaneTraits {
  display: object;
  mode: object;
  visibleRegion: vk.VkExtent2D;
  stereoType: vk.VkDisplaySurfaceStereoTypeNV;
  /** The plane's blending, which takes the place of the swapchain's composite alpha. */
  alpha: ColorPlan['alpha'];
  /** Gives what counts the vertical blanks from now on. */
  startCounter(): () => number;
}

/** What a surface offers, apart from what follows from its size and screen. */
export interface SurfaceTraits {
  sizing: Sizing;
  minImageCount: number;
  maxImageCount: number;
  presentModes: readonly vk.VkPresentModeKHR[];
  /** Replaces the list that the browser's support gives. */
  formats?: readonly vk.VkSurfaceFormatKHR[];
  supportedTransforms: vk.VkSurfaceTransformFlagsKHR;
  currentTransform: vk.VkSurfaceTransformFlagBitsKHR;
  supportedCompositeAlpha: vk.VkCompositeAlphaFlagsKHR;
  supportedUsageFlags: vk.VkImageUsageFlags;
  supportsProtected?: boolean;
  localDimmingSupport?: boolean;
  /** The command that made the surface, if it is a platform's. */
  createdBy?: string;
  /** For a display plane, what it was created on. */
  plane?: PlaneTraits;
}

/** What a canvas offers. Other surfaces state how they differ. */
export function defaultTraits(): SurfaceTraits {
  return {
    sizing: 'scaled',
    minImageCount: 2,
    maxImageCount: MAX_IMAGE_COUNT,
    presentModes: [...EXCLUSIVE_MODES, ...SHARED_MODES],
    supportedTransforms: ALL_TRANSFORMS | vk.VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
    currentTransform: vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
    supportedCompositeAlpha:
      vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR |
      vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR |
      vk.VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR |
      vk.VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
    supportedUsageFlags: ALL_USAGES,
  };
}
