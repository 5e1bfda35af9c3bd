import type * as vk from '../index.js';

/** When frames start. */
export interface PacingOptions {
  /** A cap on the frame rate. Default: none. */
  maxFps?: number;
  /** Whether each frame starts as late as it can. Default: true. */
  lowLatency?: boolean;
}

/** What a presenter is created with. It takes the options of a canvas surface too, with `hdr` `'always'` by default. */
export interface PresenterOptions extends PacingOptions, Omit<vk.VkCanvasSurfaceCreateInfoWEB, 'sType' | 'pNext'> {
  /** A device to draw with, which the presenter never destroys. Default: one of its own. */
  device?: GPUDevice;
  /** Any but the shared modes. Default: FIFO. */
  presentMode?: vk.VkPresentModeKHR;
  /** Default: the first that the surface lists with the colour space. */
  format?: vk.VkFormat;
  /** Default: `VK_COLOR_SPACE_SRGB_NONLINEAR_KHR`. */
  colorSpace?: vk.VkColorSpaceKHR;
  /** Default: opaque. */
  compositeAlpha?: vk.VkCompositeAlphaFlagBitsKHR;
  /** Default: colour attachment, sampled and transfer. */
  usage?: vk.VkImageUsageFlags;
  /** Default: 4, of which pacing leaves one spare for a hitch; without `lowLatency`, 3. */
  imageCount?: number;
  /**
   * Whether a frame's texture is the canvas's own, so that nothing is copied. A frame must then be presented in the
   * task in which it began, and the other options must be what a canvas takes as it is. Default: false.
   */
  direct?: boolean;
  /** Aborting it ends the creation with its reason or, later, destroys the presenter. */
  signal?: AbortSignal;
}

/** One frame to draw. It may be held across any `await`, unless its presenter is direct. */
export interface Frame {
  /** It has the frame's size, unless an engine that draws through `context` has written another to the canvas. */
  readonly texture: GPUTexture;
  /** The canvas's size in device pixels, scaled down to what the device allows. */
  readonly width: number;
  readonly height: number;
  /** Counts the frames from 1. */
  readonly presentId: bigint;
  /**
   * An estimate of when the frame will be displayed, in milliseconds on the clock of `performance.now()`. It never goes
   * back from one frame to the next.
   */
  readonly predictedDisplayTime: number;
  /**
   * An estimate of when the frame was displayed, on the same clock. It is null if the frame was dropped or given up,
   * or if the presenter ended first. It never rejects, and costs nothing unless it is read.
   */
  readonly displayed: Promise<number | null>;
  /**
   * Shows the frame. It does nothing a second time, or once the next frame has been asked for.
   * @throws `InvalidStateError` if the presenter is direct and the frame began in an earlier task.
   */
  present(): void;
}

/** How the frames are doing. Times are in milliseconds, and those of display are estimates. */
export interface FrameStatistics {
  presented: number;
  displayed: number;
  /** Presented but never displayed: replaced by a later frame, or presented to a hidden page. */
  dropped: number;
  /** The rate of the latest displayed frames. */
  framesPerSecond: number;
  /** The median time from the start of a frame to its display, of the latest frames. */
  latency: number;
  refreshDuration: number;
}

/** A frame loop for one canvas. */
export interface Presenter {
  readonly device: GPUDevice;
  /** The format of each frame's texture. */
  readonly format: GPUTextureFormat;
  /** Its `getCurrentTexture()` gives the texture of the frame under way. With `direct` it is the canvas's own context. */
  readonly context: GPUCanvasContext;
  readonly statistics: FrameStatistics;
  /**
   * Waits until the next frame should start, which it does not while the canvas has no size. A frame that was
   * never presented is given up. It rejects with a `VkError` when the device or the surface is lost, and with an
   * `AbortError` after {@link destroy}.
   */
  nextFrame(): Promise<Frame>;
  /** Frees everything, and leaves the canvas's style as it was found. */
  destroy(): void;
}

/** The pacing of a canvas that an engine draws to. */
export interface CanvasPacing {
  readonly statistics: FrameStatistics;
  /** Lets the engine run free. The last canvas to stop gives the browser's own functions back. */
  stop(): void;
}
