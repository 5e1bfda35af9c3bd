import { extent } from '../base/extent.js';
import { inNextTask } from '../base/tasks.js';
import type * as vk from '../vulkan.js';

/** The content box of a canvas element in device pixels. */
export class ElementBox {
  readonly #observer: ResizeObserver;
  #cached?: vk.VkExtent2D;
  #pixelRatio = 0;
  #isClosed = false;
  /** The box in CSS pixels when it was last rounded. Scrolling must not round the same box in another way. */
  #roundedFrom = '';

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly view: Window & typeof globalThis,
    /** Makes sure that layout does not follow the drawing buffer. */
    private readonly holdLayout: () => void,
    onChange: () => void,
  ) {
    this.#observer = new view.ResizeObserver(([entry]) => {
      // A change of layout from inside this callback would raise an error on the window.
      inNextTask(() => this.#isClosed || holdLayout());
      this.#read();
      const [exact] = entry.devicePixelContentBoxSize ?? [];
      // The browser knows how it snapped the box, but reports CSS pixels when the pixel ratio is emulated.
      if (exact && this.#cached?.width) {
        const isUpright = getComputedStyle(canvas).writingMode.startsWith('horizontal');
        const snapped = isUpright
          ? extent(exact.inlineSize, exact.blockSize)
          : extent(exact.blockSize, exact.inlineSize);
        const { width, height } = this.#cached;
        if (Math.abs(snapped.width - width) <= 1 && Math.abs(snapped.height - height) <= 1) this.#cached = snapped;
      }
      onChange();
    });
    try {
      this.#observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      this.#observer.observe(canvas);
    }
    this.measure();
  }

  /** The size as last measured, or `undefined` outside the document. It forces no layout unless it is known to be stale. */
  size(): vk.VkExtent2D | undefined {
    if (!this.canvas.isConnected) return undefined;
    if (!this.#cached || this.#pixelRatio !== this.view.devicePixelRatio) this.measure();
    return this.#cached;
  }

  measure(): void {
    this.holdLayout();
    this.#read();
  }

  close(): void {
    this.#isClosed = true;
    this.#observer.disconnect();
  }

  #read(): void {
    const { canvas } = this;
    if (!canvas.isConnected || canvas.ownerDocument.defaultView !== this.view) {
      this.#cached = undefined;
      return;
    }
    this.#pixelRatio = this.view.devicePixelRatio;
    const scale = this.#pixelRatio * (canvas.currentCSSZoom ?? 1);
    const style = getComputedStyle(canvas);
    const [rect] = canvas.getClientRects();
    const px = (property: string): number => parseFloat(style.getPropertyValue(property)) || 0;
    const inset = (side: string): number => px(`border-${side}-width`) + px(`padding-${side}`);
    // Lengths come from the style, which transforms do not change. The position only decides the rounding.
    const span = (length: 'width' | 'height', start: 'left' | 'top', end: string): [number, number] => {
      const insets = inset(start) + inset(end);
      const content = rect ? Math.max(0, px(length) - (style.boxSizing === 'border-box' ? insets : 0)) : 0;
      const isPlain = rect && Math.abs(rect[length] - content - insets) < 0.01;
      const origin = isPlain ? (rect[start] + inset(start)) * scale : 0;
      return [content * scale, Math.round(origin + content * scale) - Math.round(origin)];
    };
    const [exactWidth, width] = span('width', 'left', 'right');
    const [exactHeight, height] = span('height', 'top', 'bottom');
    const roundedFrom = `${exactWidth} ${exactHeight}`;
    if (!this.#cached || roundedFrom !== this.#roundedFrom) this.#cached = extent(width, height);
    this.#roundedFrom = roundedFrom;
  }
}
