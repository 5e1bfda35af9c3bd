import { unsubscribe } from '../../base/subscriptions.js';
import type { VkCanvasWEB } from '../../index.js';
import { listenForDrops } from './drops.js';
import type { EventQueue, Post } from './events.js';
import { GestureRequests } from './gestures.js';
import { Keyboard } from './keyboard.js';
import { PageListeners } from './page.js';
import { Pointer } from './pointer.js';
import { WindowSize } from './size.js';
import { setPageTitle } from './title.js';

/** A window that a library has opened. Without an element, as in a worker, it has a size and no input. */
export class ManagedWindow {
  readonly size: WindowSize;
  readonly keyboard?: Keyboard;
  readonly requests?: GestureRequests;
  acceptsDrops = false;
  private readonly element?: HTMLCanvasElement;
  private wasLaidOut = true;
  private readonly subscriptions = new AbortController();
  /** Each gives back something of the page's that the window has changed, by its name. */
  private readonly restorers = new Map<string, () => void>();

  constructor(
    readonly canvas: VkCanvasWEB,
    private readonly handle: number,
    private readonly queue: EventQueue,
    maxSide: () => number,
    private readonly isGuest: boolean,
  ) {
    const post: Post = (event) => {
      if (event.type === 'size') this.onResize();
      return queue.push({ ...event, window: handle, time: performance.now() });
    };
    this.size = new WindowSize(canvas, post, maxSide);
    if (!('ownerDocument' in canvas)) return;
    const { signal } = this.subscriptions;
    this.element = canvas;
    const pageListeners = new PageListeners(canvas, signal);
    this.keyboard = new Keyboard(canvas, post, signal, pageListeners, isGuest);
    const { keyboard } = this;
    // Before the pointer's own listener, so that the focus comes before the click. A finger on a guest may be scrolling.
    const onPointerDown = ({ pointerType }: PointerEvent): void =>
      void ((isGuest && pointerType === 'touch') || keyboard.focus());
    canvas.addEventListener('pointerdown', onPointerDown, { signal });
    if (isGuest) canvas.addEventListener('click', () => keyboard.focus(), { signal });
    const mayCapture = (): boolean => !isGuest || (keyboard.isActive && canvas.ownerDocument.hasFocus());
    new Pointer(canvas, post, signal, pageListeners, mayCapture);
    this.requests = new GestureRequests(canvas, post, signal, pageListeners, mayCapture);
    listenForDrops(canvas, post, signal, () => this.acceptsDrops);
    for (const type of ['gamepadconnected', 'gamepaddisconnected'])
      canvas.ownerDocument.defaultView?.addEventListener(type, () => queue.wake(), { signal });
    if (canvas.hasAttribute('tabindex')) return;
    canvas.tabIndex = 0;
    this.restorers.set('tabindex', () => canvas.removeAttribute('tabindex'));
    // The page has not reckoned with a ring round this canvas.
    this.setStyle('outlineStyle', 'none');
  }

  /** A hidden window keeps its size, as a native one does. */
  show(isShown: boolean): void {
    this.setStyle('visibility', isShown ? '' : 'hidden');
    if (isShown) this.keyboard?.focusIfFree();
  }

  /** Takes a value of the CSS property. An empty one leaves the cursor to the page. */
  setCursor(cursor: string): void {
    this.setStyle('cursor', cursor);
  }

  /** Names the page, until the window closes. */
  setTitle(title: string): void {
    const page = this.element?.ownerDocument;
    if (!page || this.isGuest) return;
    if (!this.restorers.has('title')) this.restorers.set('title', () => setPageTitle(page, this));
    setPageTitle(page, this, title);
  }

  /** Leaves the canvas and the page as they were found. */
  close(): void {
    unsubscribe(this.subscriptions);
    for (const restore of this.restorers.values()) restore();
    this.size.close();
    this.queue.forget(this.handle);
  }

  /** A page often shows its canvas only once the program has loaded. Until then it could not take the focus. */
  private onResize(): void {
    const isLaidOut = !!this.element?.clientWidth;
    if (isLaidOut && !this.wasLaidOut) this.keyboard?.focusIfFree();
    this.wasLaidOut = isLaidOut;
  }

  private setStyle(name: 'cursor' | 'outlineStyle' | 'visibility', value: string): void {
    const style = this.element?.style;
    if (!style) return;
    const original = style[name];
    if (value && !this.restorers.has(name)) this.restorers.set(name, () => (style[name] = original));
    if (value) style[name] = value;
    else this.restorers.get(name)?.();
  }
}
