/** The mouse, and a finger or a pen in its place. */
import type { Post } from './events.js';
import { modifiersOf } from './keyboard.js';
import type { PageListeners } from './page.js';

/** The bit in `MouseEvent.buttons` of each `MouseEvent.button`. The bits go left, right, middle, back and forward. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
/** How much of each `WheelEvent.deltaMode` makes one notch of a wheel: pixels, lines and pages. */
const DELTA_PER_NOTCH = [100, 3, 1];

interface Point {
  x: number;
  y: number;
}

/** Whether the pointer is locked to a canvas. */
export function isLocked(canvas: HTMLCanvasElement): boolean {
  return (canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === canvas;
}

/** The pointer of one window. Positions are in CSS pixels from the corner of the canvas's content. */
export class Pointer {
  private position?: Point;
  /** The latest event on the canvas itself, and where that was. */
  private latest?: Point & { event: MouseEvent };
  private held = 0;
  private isInside = false;
  private isHovered = false;
  /** Live, so reading it costs little. */
  private readonly style: CSSStyleDeclaration;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly post: Post,
    signal: AbortSignal,
    pageListeners: PageListeners,
    /** Whether the wheel and a finger are the program's, and do not scroll the page. */
    mayCapture: () => boolean,
  ) {
    this.style = getComputedStyle(canvas);
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void => canvas.addEventListener(type, listener, { signal, passive: false });
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const) on(type, (event) => this.onPointer(event));
    pageListeners.add((page, signal) => {
      for (const type of ['pointermove', 'pointerup'] as const)
        page.addEventListener(type, (event) => this.onPointerElsewhere(event), { signal });
    });
    // A page with controls on the screen makes up mouse events, with which no pointer events come.
    for (const type of ['mousedown', 'mousemove', 'mouseup'] as const)
      on(type, (event) => event.isTrusted || this.onPointer(event));
    on('pointerenter', (event) => this.onCrossing(event, true));
    on('pointerleave', (event) => this.onCrossing(event, false));
    on('wheel', (event) => mayCapture() && this.onWheel(event));
    on('touchstart', (event) => mayCapture() && event.preventDefault());
    for (const type of ['pointercancel', 'blur'] as const) on(type, () => this.setButtons(0, 0));
    // These would open a menu, select text or go back in its history.
    for (const type of ['contextmenu', 'mousedown', 'mouseup'] as const) on(type, (event) => event.preventDefault());
  }

  private onPointer(event: MouseEvent): void {
    if (isFurtherFinger(event)) return;
    this.latest = { event, ...this.locate(event) };
    this.follow(event, this.latest);
  }

  /** A drag goes on beyond the canvas. Pointer capture would not do: it ends when any one button goes up. */
  private onPointerElsewhere(event: PointerEvent): void {
    const { latest } = this;
    if (!this.held || !latest || latest.event === event || isFurtherFinger(event)) return;
    const { clientX, clientY } = latest.event;
    this.follow(event, { x: latest.x + event.clientX - clientX, y: latest.y + event.clientY - clientY });
  }

  private follow(event: MouseEvent, { x, y }: Point): void {
    const before = this.position;
    const modifiers = modifiersOf(event);
    const from = before ?? { x, y };
    const [dx, dy] = isLocked(this.canvas) ? [event.movementX, event.movementY] : [x - from.x, y - from.y];
    this.position = { x, y };
    if (dx || dy || !before) this.post({ type: 'motion', x, y, dx, dy, modifiers });
    // While one button is down, a change of another comes as a move. A drag that began elsewhere presses nothing here.
    if (event.type.endsWith('down') || this.held) this.setButtons(this.buttonsAfter(event), modifiers);
  }

  /** An event that a page has made up often names only the button that has changed. */
  private buttonsAfter({ isTrusted, type, button, buttons }: MouseEvent): number {
    if (isTrusted) return buttons;
    const bit = BUTTON_BITS[button] ?? 0;
    return type.endsWith('down') ? this.held | bit : type.endsWith('up') ? this.held & ~bit : this.held;
  }

  private onCrossing(event: PointerEvent, isInside: boolean): void {
    if (isFurtherFinger(event) || isLocked(this.canvas)) return;
    this.isInside = isInside;
    if (!this.held) this.tellHover(this.locate(event));
  }

  /** A drag stays with its window, which the pointer leaves only once that is over. */
  private tellHover(point?: Point): void {
    if (this.isHovered === this.isInside) return;
    this.isHovered = this.isInside;
    this.position = undefined;
    this.post({ type: 'hover', isOn: this.isHovered, ...point });
  }

  private onWheel(event: WheelEvent): void {
    // With Ctrl, the wheel zooms the page.
    if (!event.ctrlKey) event.preventDefault();
    // The mode is read last. Otherwise Firefox gives lines, of which a notch has as many as the system likes.
    const { deltaX, deltaY, deltaMode } = event;
    const dx = deltaX / DELTA_PER_NOTCH[deltaMode];
    const dy = -deltaY / DELTA_PER_NOTCH[deltaMode];
    this.post({ type: 'wheel', dx, dy, modifiers: modifiersOf(event), ...(this.position ?? this.locate(event)) });
  }

  private locate({ offsetX, offsetY }: MouseEvent): Point {
    return { x: offsetX - parseFloat(this.style.paddingLeft), y: offsetY - parseFloat(this.style.paddingTop) };
  }

  private setButtons(buttons: number, modifiers: number): void {
    for (let code = 0; code < BUTTON_BITS.length; code++) {
      const bit = 1 << code;
      if (!((buttons ^ this.held) & bit)) continue;
      if (this.post({ type: 'button', code, isOn: !!(buttons & bit), modifiers, ...this.position })) this.held ^= bit;
    }
    if (!this.held) this.tellHover(this.position);
  }
}

function isFurtherFinger({ pointerType, isPrimary }: Partial<PointerEvent>): boolean {
  return pointerType === 'touch' && !isPrimary;
}
