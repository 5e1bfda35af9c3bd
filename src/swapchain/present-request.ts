import type { Waiters } from '../base/waiters.js';
import type * as vk from '../vulkan.js';
import type { BarrierMember } from './frame-clock.js';

/** When a request wants to be seen. */
export interface TargetTime {
  time: number;
  /** `time` counts from when the previous image was displayed. */
  relative: boolean;
  /** The request may be early by up to half a refresh. */
  nearest: boolean;
}

/** What the application attached to one image of a present. */
export interface PresentOptions {
  imageIndex: number;
  /** Zero means none. */
  presentId: bigint;
  /** The mode for this and later presents, if it changes. */
  mode?: vk.VkPresentModeKHR;
  target?: TargetTime;
  /** The semaphores that the present waits on. The scheduler only remembers them. */
  waits?: object[];
  /** Signals the present fence. */
  signalFence?: () => void;
  /** What `VK_GOOGLE_display_timing` reports back. */
  googleTime?: { presentID: number; desiredPresentTime: bigint };
  /** What `VK_EXT_present_timing` reports back. */
  timingQuery?: { stages: vk.VkPresentStageFlagsEXT; targetTime: bigint; timeDomainId: number };
  /** What concerns only the surface. The scheduler passes it on unread. */
  hints: PresentHints;
}

/** How the surface should show an image. */
export interface PresentHints {
  hdrMetadata?: HdrMetadata;
  localDimming?: boolean;
  regions?: Required<vk.VkRectLayerKHR>[];
  srcRect?: Rect;
  dstRect?: Rect;
  frameToken?: bigint;
}

/** A rectangle with all its members. */
export type Rect = { x: number; y: number } & vk.VkExtent2D;

/** The members of `VkHdrMetadataEXT`, and HDR Vivid's bytes. */
export type HdrMetadata = Required<Omit<vk.VkHdrMetadataEXT, 'sType' | 'pNext'>> & { dynamicMetadata?: Uint8Array };

/** All that a swapchain needs of pixels, the GPU and the window system. */
export interface PresentTarget {
  /** The stages that have a time. */
  readonly presentStages: vk.VkPresentStageFlagsEXT;
  /** How well the swapchain fits its surface and device: success, suboptimal or an error. */
  status(): vk.VkResult;
  /** What a present gives. Unlike an acquire, it may need full-screen access. */
  presentResult(): vk.VkResult;
  /** Makes the swapchain out of date for good, if its surface makes it so now. */
  outdate(): void;
  /** Hears that the application has been handed an image. */
  acquired(): void;
  /** Calls back, in a later task, once the work submitted so far is done. */
  afterRendering(callback: () => void): void;
  /** Hears that the GPU has rendered an image that the presentation engine has taken. */
  rendered(): void;
  /** Records the write of a request's image to the screen, and calls back in a later task once the GPU has done it. */
  latch(request: PresentRequest, done?: () => void): void;
  /** Submits what has been recorded. */
  flush(): void;
  /** Hears that a request was displayed, or never will be. */
  finished(request: PresentRequest): void;
  /** The swapchain is destroyed. Its queued requests may still be shown. */
  detach(): void;
  /** Nothing needs the images any more. */
  dispose(): void;
}

/** What the presentation engine sees of the swapchain that a request comes from. */
export interface RequestOwner extends BarrierMember {
  readonly handle: vk.VkSwapchainKHR;
  readonly target: PresentTarget;
  /** Those who wait for an image or a present id. */
  readonly waiters: Waiters;
  /** Its place among the swapchains that its surface has had. */
  readonly generation: number;
  /** Whether a pacer starts its frames. */
  readonly isPaced: boolean;
  readonly destroyed: boolean;
  isInBarrier(): boolean;
  /** Frees a request's image for the next acquire. */
  releaseImageOf(request: PresentRequest): void;
  /** Ends a request. One that is on the screen keeps its image. */
  finish(request: PresentRequest, isOnScreen?: boolean): void;
}

/** One image on its way from `vkQueuePresentKHR` to the screen. A time is zero until its step has happened. */
export class PresentRequest {
  /** The highest present id that ends with this request: its own, or that of one it replaced. */
  completesId: bigint;
  holdsImage = true;
  /** The refresh whose rendering update takes the latched image to the screen. */
  carriedBy = 0;
  /** Displayed, or never to be. */
  finished = false;
  /** When it could have been displayed but for its target time, or zero if that never held it back. */
  earliestAt = 0;
  /** The absolute time before which it must not be displayed, known once it is latched. */
  notBefore = 0;
  renderedAt = 0;
  latchedAt = 0;
  copiedAt = 0;
  /** When the refresh after the one that carried it began. */
  refreshedAt = 0;
  displayedAt = 0;

  constructor(
    readonly swapchain: RequestOwner,
    readonly options: PresentOptions,
    readonly mode: vk.VkPresentModeKHR,
    readonly queuedAt: number,
    /** Success, or why the request was turned away. */
    readonly result: vk.VkResult,
  ) {
    this.completesId = result < 0 ? 0n : options.presentId;
  }
}
