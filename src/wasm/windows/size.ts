/** The one size of a window. */
import { extent, fitExtent } from '../../base/extent.js';
import type { VkCanvasWEB, VkExtent2D } from '../../index.js';
import { observeCanvas, type CanvasObserver } from '../../platforms/index.js';
import type { Post } from './events.js';

/** A size in CSS pixels and in the device's, and the ratio of the two. A minimised window has 0 × 0. */
export interface WindowMeasures {
  width: number;
  height: number;
  pixelWidth: number;
  pixelHeight: number;
  ratio: number;
}

/** Every device can have images of this size. */
const LEAST_MAX_SIDE = 4096;

/** An element's content box in CSS pixels. Any other canvas has only one kind of pixel. */
function contentBox(canvas: VkCanvasWEB): VkExtent2D | undefined {
  if (!('clientWidth' in canvas && canvas.clientWidth)) return undefined;
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(canvas);
  const less = (length: number, before: string, after: string): number =>
    Math.max(1, Math.round(length - parseFloat(before) - parseFloat(after)));
  return extent(
    less(canvas.clientWidth, paddingLeft, paddingRight),
    less(canvas.clientHeight, paddingTop, paddingBottom),
  );
}

/** Follows the size of a window, from the source that its surfaces read too. */
export class WindowSize {
  private readonly observer: CanvasObserver;
  /** The size for which the program has last had an event. */
  private told?: WindowMeasures;

  constructor(
    private readonly canvas: VkCanvasWEB,
    private readonly post: Post,
    /** The longest side that a swapchain can have. */
    private readonly maxSide: () => number,
  ) {
    this.observer = observeCanvas(canvas, () => (this.observer.isLost ? post({ type: 'close' }) : this.measure()));
  }

  /** The size now. If it is a new one, the program gets an event too. */
  measure(): WindowMeasures {
    const box = this.observer.measure();
    const pixels = fitExtent(box, Math.max(box.width, box.height) > LEAST_MAX_SIDE ? this.maxSide() : Infinity);
    const { width, height } = (pixels.width && contentBox(this.canvas)) || pixels;
    const size = {
      width,
      height,
      pixelWidth: pixels.width,
      pixelHeight: pixels.height,
      ratio: this.observer.pixelRatio,
    };
    if (JSON.stringify(size) !== JSON.stringify(this.told)) this.post({ type: 'size' });
    this.told = size;
    return size;
  }

  /** Asks for a size, which counts wherever the page's CSS sets none. An event follows, whatever comes of it. */
  request(width: number, height: number, isInPixels: boolean): void {
    const scale = isInPixels ? this.observer.pixelRatio : 1;
    this.observer.requestSize(width / scale, height / scale);
    this.told = undefined;
    this.measure();
  }

  /** No event tells of a pixel ratio that the developer tools emulate. This look forces no layout. */
  checkRatio(): void {
    if (this.observer.pixelRatio !== this.told?.ratio) this.measure();
  }

  close(): void {
    this.observer.close();
  }
}
