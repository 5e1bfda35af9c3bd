import { extent } from '../base/extent.js';
import type * as vk from '../vulkan.js';
import { LayoutPin } from './layout-pin.js';

/** The content box of a canvas element in device pixels. */
export class ElementBox {
  private readonly observer: ResizeObserver;
  private readonly restyled: MutationObserver;
  private readonly rehold = (): void => this.holdLayout();
  private pin?: LayoutPin;
  private cached?: vk.VkExtent2D;
  private pixelRatio = 0;
  /** The box in CSS pixels when it was last rounded. Scrolling must not round the same box in another way. */
  private roundedFrom = '';

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly view: Window & typeof globalThis,
    onChange: () => void,
  ) {
    this.observer = new view.ResizeObserver(([entry]) => {
      this.measure();
      const [exact] = entry.devicePixelContentBoxSize ?? [];
      // The browser knows how it snapped the box, but reports CSS pixels when the pixel ratio is emulated.
      if (exact && this.cached?.width) {
        const { width, height } = this.cached;
        const isNear = Math.abs(exact.inlineSize - width) <= 1 && Math.abs(exact.blockSize - height) <= 1;
        if (isNear) this.cached = extent(exact.inlineSize, exact.blockSize);
      }
      onChange();
    });
    try {
      this.observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      this.observer.observe(canvas);
    }
    // A flex minimum that the pin has set could keep a new style from changing the box, and so from being observed.
    this.restyled = new view.MutationObserver(this.rehold);
    this.restyled.observe(canvas, { attributeFilter: ['style', 'class'] });
    view.addEventListener('resize', this.rehold);
    this.measure();
  }

  /** The size as last measured, or `undefined` outside the document. It forces no layout unless it is known to be stale. */
  size(): vk.VkExtent2D | undefined {
    if (!this.canvas.isConnected) return undefined;
    if (!this.cached || this.pixelRatio !== this.view.devicePixelRatio) this.measure();
    return this.cached;
  }

  /** Makes sure that layout will not follow the drawing buffer. */
  holdLayout(): void {
    if (this.canvas.isConnected) (this.pin ??= new LayoutPin(this.canvas)).hold();
  }

  measure(): void {
    const { canvas } = this;
    if (!canvas.isConnected) {
      this.cached = undefined;
      return;
    }
    this.holdLayout();
    this.pixelRatio = this.view.devicePixelRatio;
    const scale = this.pixelRatio * (canvas.currentCSSZoom ?? 1);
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
    const [[exactWidth, width], [exactHeight, height]] = [
      span('width', 'left', 'right'),
      span('height', 'top', 'bottom'),
    ];
    const roundedFrom = `${exactWidth} ${exactHeight}`;
    if (!this.cached || roundedFrom !== this.roundedFrom) this.cached = extent(width, height);
    this.roundedFrom = roundedFrom;
  }

  close(): void {
    this.observer.disconnect();
    this.restyled.disconnect();
    this.view.removeEventListener('resize', this.rehold);
    this.pin?.release();
  }
}
