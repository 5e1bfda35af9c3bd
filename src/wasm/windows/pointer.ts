/** The mouse, and a finger or a pen in its place. */
import type { Post } from './events.js';
import { modifiersOf } from './keyboard.js';

/** Left, right, middle, back and forward, as the bits of `MouseEvent.buttons`. */
const BUTTON_COUNT = 5;
/** How much of each `WheelEvent.deltaMode` makes one notch of a wheel: pixels, lines and pages. */
const DELTA_PER_NOTCH = [100, 3, 1];

/** The pointer of one window. Positions are in CSS pixels from the corner of the canvas's content. */
export class Pointer {
  private position?: { x: number; y: number };
  private held = 0;
  /** Live, so reading it costs little. */
  private readonly style: CSSStyleDeclaration;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly post: Post,
    signal: AbortSignal,
  ) {
    this.style = getComputedStyle(canvas);
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void => canvas.addEventListener(type, listener, { signal, passive: false });
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const) on(type, (event) => this.onPointer(event));
    on('pointerenter', (event) => this.onCrossing(event, true));
    on('pointerleave', (event) => this.onCrossing(event, false));
    on('wheel', (event) => this.onWheel(event));
    for (const type of ['pointercancel', 'blur'] as const) on(type, () => this.setButtons(0, 0));
    // These would open a menu, select text, scroll the page or go back in its history.
    for (const type of ['contextmenu', 'mousedown', 'mouseup', 'touchstart'] as const)
      on(type, (event) => event.preventDefault());
  }

  private get isLocked(): boolean {
    return (this.canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === this.canvas;
  }

  private onPointer(event: PointerEvent): void {
    if (isFurtherFinger(event)) return;
    // A drag goes on beyond the canvas. An event that a page has made up has no pointer to capture.
    if (event.type === 'pointerdown' && event.isTrusted && !this.isLocked)
      this.canvas.setPointerCapture(event.pointerId);
    this.move(event);
    // A drag that began elsewhere presses nothing here.
    const mayPress = event.type === 'pointerdown' || this.held;
    // While one button is down, a change of another comes as a move.
    if (mayPress) this.setButtons(event.buttons, modifiersOf(event));
  }

  private onCrossing(event: PointerEvent, isOn: boolean): void {
    if (isFurtherFinger(event) || this.isLocked) return;
    this.position = undefined;
    this.post({ type: 'hover', isOn, ...this.locate(event) });
  }

  private onWheel(event: WheelEvent): void {
    // With Ctrl, the wheel zooms the page.
    if (!event.ctrlKey) event.preventDefault();
    const notch = DELTA_PER_NOTCH[event.deltaMode];
    const [dx, dy] = [event.deltaX / notch, -event.deltaY / notch];
    this.post({ type: 'wheel', dx, dy, modifiers: modifiersOf(event), ...(this.position ?? this.locate(event)) });
  }

  private locate({ offsetX, offsetY }: MouseEvent): { x: number; y: number } {
    return { x: offsetX - parseFloat(this.style.paddingLeft), y: offsetY - parseFloat(this.style.paddingTop) };
  }

  private move(event: PointerEvent): void {
    const [before, { x, y }] = [this.position, this.locate(event)];
    this.position = { x, y };
    const [dx, dy] = this.isLocked
      ? [event.movementX, event.movementY]
      : before
        ? [x - before.x, y - before.y]
        : [0, 0];
    if (dx || dy || !before) this.post({ type: 'motion', x, y, dx, dy, modifiers: modifiersOf(event) });
  }

  private setButtons(buttons: number, modifiers: number): void {
    for (let code = 0; code < BUTTON_COUNT; code++) {
      const bit = 1 << code;
      if (!((buttons ^ this.held) & bit)) continue;
      if (this.post({ type: 'button', code, isOn: !!(buttons & bit), modifiers, ...this.position })) this.held ^= bit;
    }
  }
}

function isFurtherFinger({ pointerType, isPrimary }: PointerEvent): boolean {
  return pointerType === 'touch' && !isPrimary;
}
