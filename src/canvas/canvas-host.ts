import type { Cancel } from '../base/time.js';
import type { ScreenColor } from '../color/plan.js';
import type * as vk from '../vulkan.js';
import { ElementBox } from './element-box.js';
import { readScreenColor, SCREEN_QUERIES, updateScreenColor } from './screen-color.js';
import type { View } from './window-clock.js';

/** The page around a canvas. All surfaces of one canvas share it. */
export interface CanvasHost {
  readonly view: View;
  readonly listeners: Set<() => void>;
  screen: ScreenColor;
  /** The size that layout gives the canvas. Without one, the application sizes the drawing buffer. */
  size(): vk.VkExtent2D | undefined;
  isLost(): boolean;
  measure?(): void;
  /** Called before the drawing buffer is resized. */
  holdLayout?(): void;
  /** Called when the last listener has gone. */
  close?(): void;
}

/** The host of each canvas that has one. */
export const canvasHosts = new WeakMap<vk.VkCanvasWEB, CanvasHost>();

/** The host of a canvas, made on first use. */
export function hostOf(canvas: vk.VkCanvasWEB): CanvasHost {
  if (!canvasHosts.has(canvas)) canvasHosts.set(canvas, new LocalHost(canvas));
  return canvasHosts.get(canvas)!;
}

/** Listens to a host, and keeps it open for as long. */
export function watchHost(host: CanvasHost, listener: () => void): Cancel {
  host.listeners.add(listener);
  return (): void => {
    if (host.listeners.delete(listener) && !host.listeners.size) host.close?.();
  };
}

/** The host of a canvas in this thread. */
class LocalHost implements CanvasHost {
  readonly view: View;
  readonly listeners = new Set<() => void>();
  screen: ScreenColor;
  private readonly box?: ElementBox;
  private subscriptions?: AbortController;
  /** Held on to, because a query that is collected sends no events. */
  private queries: (MediaQueryList | undefined)[] = [];

  constructor(private readonly canvas: vk.VkCanvasWEB) {
    const window = 'ownerDocument' in canvas ? canvas.ownerDocument.defaultView : null;
    this.view = window ?? globalThis;
    this.screen = readScreenColor(this.view);
    if (window) this.box = new ElementBox(canvas as HTMLCanvasElement, window, () => this.notify());
    this.subscribe();
  }

  size(): vk.VkExtent2D | undefined {
    return this.box?.size();
  }

  isLost(): boolean {
    return 'ownerDocument' in this.canvas && !this.canvas.ownerDocument.defaultView;
  }

  measure(): void {
    this.box?.measure();
    this.screen = updateScreenColor(this.screen, readScreenColor(this.view));
  }

  holdLayout(): void {
    this.box?.holdLayout();
  }

  close(): void {
    this.subscriptions?.abort();
    this.box?.close();
    canvasHosts.delete(this.canvas);
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }

  /** A query for the pixel ratio names one ratio, so each change needs a new one. */
  private subscribe(): void {
    this.subscriptions?.abort();
    const { signal } = (this.subscriptions = new AbortController());
    const onMediaChange = (): void => {
      this.subscribe();
      this.measure();
      this.notify();
    };
    const ratio = `(resolution: ${this.view.devicePixelRatio}dppx)`;
    this.queries = [...SCREEN_QUERIES, ratio].map((query) => this.view.matchMedia?.(query));
    for (const query of this.queries) query?.addEventListener('change', onMediaChange, { signal });
    // The window is gone only after the event.
    this.view.addEventListener('pagehide', () => setTimeout(() => this.notify()), { signal });
  }
}
