import { unsubscribe } from '../base/subscriptions.js';
import type { Cancel } from '../base/time.js';
import type { ScreenColor } from '../color/plan.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import type * as vk from '../vulkan.js';
import { Ancestry } from './ancestry.js';
import { ElementBox } from './element-box.js';
import { LayoutPin } from './layout-pin.js';
import { readScreenColor, SCREEN_QUERIES, updateScreenColor } from './screen-color.js';
import { clockOf, type View } from './window-clock.js';

/** The page around a canvas. All surfaces of one canvas share it. */
export interface CanvasHost {
  readonly view: View;
  readonly clock: FrameClock;
  readonly listeners: Set<() => void>;
  /** Only an element in this thread has one. */
  readonly pin?: LayoutPin;
  /** How many window libraries follow the canvas. */
  observers?: number;
  screen: ScreenColor;
  /** The size that layout gives the canvas. Without one, the application sizes the drawing buffer. */
  size(): vk.VkExtent2D | undefined;
  isLost(): boolean;
  measure?(): void;
  /** Called before each latch, which may be about to resize the drawing buffer. */
  holdLayout?(isResizing: boolean): void;
  /** Called when the last listener has gone. */
  close?(): void;
}

/** Whether a canvas's document had a window that is gone. That of a template or a parser never had one. */
export function hasLostWindow({ ownerDocument: page }: HTMLCanvasElement): boolean {
  return !page.defaultView && !!page.documentElement && !(page instanceof Document);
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

/** The host of a canvas in this thread. It follows an element from one document to the next. */
class LocalHost implements CanvasHost {
  view!: View;
  clock!: FrameClock;
  readonly listeners = new Set<() => void>();
  screen: ScreenColor = { hdr: false, wideGamut: false };
  readonly pin?: LayoutPin;
  readonly #element?: HTMLCanvasElement;
  readonly #ancestry?: Ancestry;
  #page?: Document;
  #box?: ElementBox;
  #subscriptions?: AbortController;
  /** Held on to, because a query that is collected sends no events. */
  #queries: (MediaQueryList | undefined)[] = [];

  constructor(private readonly canvas: vk.VkCanvasWEB) {
    if ('ownerDocument' in canvas) {
      this.#element = canvas;
      this.pin = new LayoutPin(canvas);
      this.#ancestry = new Ancestry(canvas, (mayMatchOtherRules) => this.#restyled(mayMatchOtherRules));
    }
    this.#settle();
  }

  size(): vk.VkExtent2D | undefined {
    this.#follow();
    return this.#page?.defaultView ? this.#box!.size() : undefined;
  }

  isLost(): boolean {
    return !!this.#element && hasLostWindow(this.#element);
  }

  measure(): void {
    this.#follow();
    this.#box?.measure();
    if (!this.isLost()) this.screen = updateScreenColor(this.screen, readScreenColor(this.view));
  }

  holdLayout(isResizing: boolean): void {
    if (isResizing || this.pin?.canGoStale) this.#hold();
  }

  close(): void {
    unsubscribe(this.#subscriptions);
    this.#ancestry?.close();
    this.#box?.close();
    this.pin?.release();
    canvasHosts.delete(this.canvas);
  }

  readonly #notify = (): void => {
    for (const listener of this.listeners) listener();
  };

  #hold(isThorough = false): void {
    this.#ancestry?.unseen(() => this.pin!.hold(isThorough));
  }

  #restyled(isThorough: boolean): void {
    this.#follow();
    this.#hold(isThorough);
  }

  /** No event tells of a move to another document, so each look at the canvas checks. */
  #follow(): void {
    if (this.#element?.ownerDocument === this.#page || !this.listeners.size) return;
    this.#settle();
    // The caller may be in the middle of a latch.
    queueMicrotask(this.#notify);
  }

  /** Takes up with the canvas's window or, while it has none, with the library's. */
  #settle(): void {
    this.#page = this.#element?.ownerDocument;
    const window = this.#page?.defaultView;
    this.view = window ?? globalThis;
    this.clock = clockOf(this.view);
    this.screen = updateScreenColor(this.screen, readScreenColor(this.view));
    this.#box?.close();
    this.#box = window ? new ElementBox(this.#element!, window, () => this.#hold(), this.#notify) : undefined;
    this.#subscribe();
  }

  /** A query for the pixel ratio names one ratio, so each change needs a new one. */
  #subscribe(): void {
    unsubscribe(this.#subscriptions);
    const { signal } = (this.#subscriptions = new AbortController());
    const onMediaChange = (): void => {
      this.#subscribe();
      this.#hold(true);
      this.measure();
      this.#notify();
    };
    const ratio = `(resolution: ${this.view.devicePixelRatio}dppx)`;
    this.#queries = [...SCREEN_QUERIES, ratio].map((query) => this.view.matchMedia?.(query));
    for (const query of this.#queries) query?.addEventListener('change', onMediaChange, { signal });
    this.#page?.addEventListener('visibilitychange', this.#notify, { signal });
    if (this.#element) this.view.addEventListener('resize', () => this.#hold(true), { signal });
    // The window is gone only after the event.
    this.view.addEventListener('pagehide', () => setTimeout(this.#notify), { signal });
  }
}
