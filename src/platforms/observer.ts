/** A canvas's size as its surfaces see it, for a window library, whose windows have a size before they have a surface. */
import { extent } from '../base/extent.js';
import { show } from '../base/failure.js';
import { hostOf, watchHost } from '../canvas/canvas-host.js';
import type * as vk from '../vulkan.js';

/** What {@link observeCanvas} gives. */
export interface CanvasObserver {
  /** Device pixels in a CSS pixel. It is 1 for a canvas that is not an element in a page. */
  readonly pixelRatio: number;
  /** Whether the canvas's window is gone. */
  readonly isLost: boolean;
  /** The size in device pixels. It is a surface's `currentExtent`, unless it is beyond the device's limit. */
  measure(): vk.VkExtent2D;
  /** Asks for a size in CSS pixels, which counts wherever the page's CSS sets none. */
  requestSize(width: number, height: number): void;
  /** Once the canvas has no other observer and no surface, its element is as it was found. */
  close(): void;
}

/**
 * Follows a canvas. `onChange` is called whenever its size may have changed, or its window has gone. Meanwhile a resize
 * makes a swapchain suboptimal on every platform, as with Mesa on X: many programs count on hearing of it as an event
 * before an acquire fails.
 */
export function observeCanvas(canvas: vk.VkCanvasWEB, onChange: () => void): CanvasObserver {
  if (typeof canvas?.getContext !== 'function')
    throw new TypeError(`observeCanvas takes a canvas, not ${show(canvas)}.`);
  if (typeof onChange !== 'function') throw new TypeError(`onChange is ${show(onChange)}. Pass a function.`);
  const host = hostOf(canvas);
  const unwatch = watchHost(host, () => onChange());
  host.observers = (host.observers ?? 0) + 1;
  let isClosed = false;
  const checkOpen = (): void => {
    if (isClosed) throw new Error('This observer is closed. Call observeCanvas again.');
  };
  return {
    get pixelRatio(): number {
      return !isClosed && host.pin && host.size() ? host.view.devicePixelRatio : 1;
    },
    get isLost(): boolean {
      return host.isLost();
    },
    measure(): vk.VkExtent2D {
      checkOpen();
      host.measure?.();
      const { width, height } = host.size() ?? canvas;
      return extent(width, height);
    },
    requestSize(width: number, height: number): void {
      checkOpen();
      if (![width, height].every((side) => Number.isFinite(side) && side > 0))
        throw new RangeError(`The size is ${show(width)} × ${show(height)}. Pass two numbers above 0.`);
      if (host.pin) host.pin.naturalSize = extent(width, height);
      if (!host.size()) Object.assign(canvas, { width, height });
      host.measure?.();
    },
    close(): void {
      if (!isClosed) host.observers!--;
      isClosed = true;
      unwatch();
    },
  };
}
