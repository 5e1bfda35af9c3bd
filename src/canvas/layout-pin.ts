import type * as vk from '../vulkan.js';
import { adoptSheet, dropSheet, variableFor } from './pin-sheet.js';
import { flexMinimum } from './flex-minimum.js';

/** A page that answers each change of the style with a change of its own must not be answered without end. */
const MAX_LIFTS_IN_A_BURST = 20;
const BURST_MS = 50;

/** The element as it was when it first had a layout. */
interface Found {
  attributes: [string, string | null][];
  style: string | null;
}

/** A property, the value that the pin gives it, and whether the page's own value should stand. */
type Need = [name: string, value: string, yieldsTo: (own: string) => boolean];

/** What it takes for the canvas to be laid out as if its attributes had the natural size. */
function needsOf(canvas: HTMLCanvasElement, { width, height }: vk.VkExtent2D, { attributes }: Found): Need[] {
  const { contain, writingMode, containIntrinsicWidth, containIntrinsicHeight } = getComputedStyle(canvas);
  const ratio = `auto ${width} / ${height}`;
  const hasRatio = canvas.hasAttribute('width') && canvas.hasAttribute('height');
  const implied = hasRatio ? `auto ${canvas.width} / ${canvas.height}` : 'auto';
  // Where the page has a size containment of its own, only two attributes give the canvas a ratio.
  const ratioNeed: Need = /strict|size/.test(contain)
    ? ['aspect-ratio', attributes.every(([, value]) => value) ? ratio : 'auto', (own): boolean => own !== implied]
    : ['aspect-ratio', ratio, (own): boolean => !own.includes('auto')];
  if (/strict|(^| )size/.test(contain)) return [ratioNeed];

  const size = [width, height];
  const inline = Number(!writingMode.startsWith('horizontal'));
  if (contain.includes('inline-size'))
    size[inline] = parseFloat([containIntrinsicWidth, containIntrinsicHeight][inline]) || 0;
  const kept = contain.replace(/none|inline-size/, '').trim();
  const minimum = flexMinimum(canvas);
  return [
    ratioNeed,
    ['contain', kept === 'content' ? 'strict' : `size ${kept}`, (): boolean => false],
    ['contain-intrinsic-size', `${size[0]}px ${size[1]}px`, (): boolean => false],
    ...(minimum ? [[...minimum, (own): boolean => own !== 'auto'] satisfies Need] : []),
  ];
}

/**
 * Keeps a canvas's layout apart from its drawing buffer. Where CSS leaves a side to the canvas, layout follows the
 * `width` and `height` attributes, so a buffer in device pixels would grow the element, and that the buffer again.
 * Size containment cuts the link, and the attributes' first values stand in as the natural size.
 *
 * Each value is a fallback, so that a rule which the page brings in later wins without being noticed. Only where the
 * page's value would restore the link is it overridden.
 */
export class LayoutPin {
  /** Whether the pin could keep a change of the page's from showing in the box, and so from being observed. */
  canGoStale = false;
  /** What stands in as the natural size, in CSS pixels. By default, the attributes' first values. */
  naturalSize?: vk.VkExtent2D;
  private found?: Found;
  #pinnedStyle?: string | null;
  #root?: Document | ShadowRoot;
  /** The page's `aspect-ratio` is overridden, so a change of it shows only with the pin lifted. */
  #hidesRatio = false;
  #pinnedFor?: string;
  #burst = { began: 0, lifts: 0 };

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** Sets the style, again if the page has changed what it rests on. Only a thorough look sees what the pin hides. */
  hold(isThorough: boolean): void {
    const { canvas } = this;
    if (!canvas.isConnected || !canvas.ownerDocument.defaultView) return;
    const root = canvas.getRootNode() as Document | ShadowRoot;
    if (this.#root && this.#root !== root) dropSheet(this.#root, this);
    adoptSheet((this.#root = root), this);
    if (!((isThorough || this.#hidesRatio) && this.#mayLift()) && this.#pinnedFor === this.#describe()) return;

    this.naturalSize ??= { width: canvas.width, height: canvas.height };
    this.found ??= {
      attributes: ['width', 'height'].map((name) => [name, canvas.getAttribute(name)]),
      style: canvas.getAttribute('style'),
    };
    const isUntouched = (this.#pinnedStyle ?? this.found.style) === canvas.getAttribute('style');
    this.#lift();
    this.#pin(this.found);
    this.#pinnedFor = this.#describe();
    if (isUntouched) this.#pinnedStyle = canvas.getAttribute('style');
  }

  /** Leaves the element as it was found, apart from what the page itself has changed since. */
  release(): void {
    const { canvas, found } = this;
    if (!found) return;
    const isUntouched = canvas.getAttribute('style') === this.#pinnedStyle;
    this.#lift();
    dropSheet(this.#root!, this);
    for (const [name, value] of isUntouched
      ? [...found.attributes, ['style', found.style] as const]
      : found.attributes) {
      if (canvas.getAttribute(name) === value) continue;
      if (value === null) canvas.removeAttribute(name);
      else canvas.setAttribute(name, value);
    }
  }

  #pin(found: Found): void {
    const { style } = this.canvas;
    const computed = getComputedStyle(this.canvas);
    const needs = needsOf(this.canvas, this.naturalSize!, found);
    // All are read before any is written, so that the style is computed twice and no more.
    const before = needs.map(([name]) => computed.getPropertyValue(name));
    for (const [name, value] of needs) style.setProperty(variableFor(name, 'fallback'), value);
    const after = needs.map(([name]) => computed.getPropertyValue(name));
    needs.forEach(([name, value, yieldsTo], index) => {
      const hasEffect = before[index] !== after[index];
      if (yieldsTo(before[index])) {
        // The page's value is in a cascade layer below the sheet's.
        if (hasEffect) style.removeProperty(variableFor(name, 'fallback'));
      } else if (!hasEffect && before[index] !== value) style.setProperty(variableFor(name, 'override'), value);
    });
    this.#hidesRatio = !!style.getPropertyValue(variableFor('aspect-ratio', 'override'));
    this.canGoStale = this.#hidesRatio || needs.some(([name]) => name.startsWith('min-'));
  }

  /** All that the pin rests on, as far as it shows through the pin. */
  #describe(): string {
    const { aspectRatio, contain, containIntrinsicSize, minWidth, minHeight } = getComputedStyle(this.canvas);
    return String([
      aspectRatio,
      contain,
      containIntrinsicSize,
      minWidth,
      minHeight,
      flexMinimum(this.canvas),
      this.#variables(),
      Object.values(this.naturalSize ?? {}),
    ]);
  }

  #variables(): string[] {
    return [...this.canvas.style].filter((name) => name.startsWith('--wsi-'));
  }

  #mayLift(): boolean {
    const now = performance.now();
    if (now - this.#burst.began > BURST_MS) this.#burst = { began: now, lifts: 0 };
    return ++this.#burst.lifts <= MAX_LIFTS_IN_A_BURST;
  }

  #lift(): void {
    for (const name of this.#variables()) this.canvas.style.removeProperty(name);
  }
}
