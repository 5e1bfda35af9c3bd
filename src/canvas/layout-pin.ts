import { extent } from '../base/extent.js';
import type * as vk from '../vulkan.js';

/**
 * A flex item does not shrink below its content, but Chromium drops that rule for a contained one. This is the
 * property and value that bring it back.
 */
function flexMinimum(canvas: HTMLCanvasElement): [string, string] | undefined {
  const parent = canvas.parentElement ?? (canvas.parentNode as ShadowRoot | null)?.host;
  const container = parent && getComputedStyle(parent);
  const own = container?.display.includes('flex') && canvas.computedStyleMap?.();
  if (!own) return undefined;
  const axis = container!.flexDirection.startsWith('row') ? 'inline-size' : 'block-size';
  const limits = [axis, `max-${axis}`].map((name) => String(own.get(name))).filter((value) => /\d/.test(value));
  return [`min-${axis}`, `calc-size(min-content, min(${['size', ...limits]}))`];
}

/**
 * Keeps a canvas's layout apart from its drawing buffer. Where CSS leaves a side to the canvas, layout follows the
 * `width` and `height` attributes, so a buffer in device pixels would grow the element, and that the buffer again.
 * Size containment cuts the link, and the attributes' first values stand in as the natural size.
 */
export class LayoutPin {
  private readonly natural: vk.VkExtent2D;
  private readonly attributes: [string, string | null][];
  /** For each property set here: the inline value and priority that it had, and the value it has now. */
  private readonly replaced = new Map<string, [string, string, string]>();
  private pinnedFor?: string;
  private readonly pinnedStyle: string | null;
  private readonly originalStyle: string | null;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.natural = extent(canvas.width, canvas.height);
    this.attributes = ['width', 'height'].map((name) => [name, canvas.getAttribute(name)]);
    this.originalStyle = canvas.getAttribute('style');
    this.hold();
    this.pinnedStyle = canvas.getAttribute('style');
  }

  /** Sets the style, again if the page has overwritten it or its flex layout has changed. */
  hold(): void {
    const { style } = this.canvas;
    const isIntact = [...this.replaced].every(([name, [, , value]]) => style.getPropertyValue(name) === value);
    const minimum = flexMinimum(this.canvas);
    if (isIntact && this.pinnedFor === String(minimum)) return;
    this.pinnedFor = String(minimum);
    this.restoreProperties();

    const { width, height } = this.natural;
    const computed = getComputedStyle(this.canvas);
    const { contain, aspectRatio } = computed;
    const set = (name: string, value: string): void => {
      const before = [style.getPropertyValue(name), style.getPropertyPriority(name)] as const;
      style.setProperty(name, value, 'important');
      this.replaced.set(name, [...before, style.getPropertyValue(name)]);
    };
    if (aspectRatio.includes('auto')) set('aspect-ratio', `auto ${width} / ${height}`);
    if (/strict|(^| )size/.test(contain)) return;
    if (minimum && computed.getPropertyValue(minimum[0]) === 'auto') set(...minimum);
    set('contain', contain === 'content' ? 'strict' : `size ${contain.replace(/none|inline-size/, '')}`);
    set('contain-intrinsic-size', `${width}px ${height}px`);
  }

  /** Leaves the element as it was found, apart from what the page itself has changed since. */
  release(): void {
    const isUntouched = this.canvas.getAttribute('style') === this.pinnedStyle;
    this.restoreProperties();
    for (const [name, value] of isUntouched
      ? [...this.attributes, ['style', this.originalStyle] as const]
      : this.attributes) {
      if (this.canvas.getAttribute(name) === value) continue;
      if (value === null) this.canvas.removeAttribute(name);
      else this.canvas.setAttribute(name, value);
    }
  }

  private restoreProperties(): void {
    const { style } = this.canvas;
    for (const [name, [value, priority, pinned]] of this.replaced) {
      if (style.getPropertyValue(name) === pinned) style.setProperty(name, value, priority);
    }
    this.replaced.clear();
  }
}
