/** Focus, keys and text. */
import type { Post } from './events.js';
import { keyOf, type Key } from './keys.js';
import type { PageListeners } from './page.js';

/** In the order of the bits of `Event.modifiers` in `native/windows/host.h`. */
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta', 'CapsLock', 'NumLock'];
/** Reloading, the address bar, full screen and the developer tools. */
const BROWSER_KEYS = /^F(5|6|11|12)$/;
const FIRST_MODIFIER_USAGE = 224;

/** The modifiers that are down or locked, as bits. */
export function modifiersOf(event: KeyboardEvent | MouseEvent): number {
  return MODIFIERS.reduce((bits, name, at) => bits | (Number(event.getModifierState(name)) << at), 0);
}

/** The character that a key press stands for, or 0 if it has a name, such as Enter. */
function characterOf({ key = '' }: KeyboardEvent): number {
  return [...key].length === 1 ? key.codePointAt(0)! : 0;
}

/** Whether a key is pressed as a command, and types nothing. On a Mac, Alt types, and then gives no ASCII letter. */
function isCommand(event: KeyboardEvent): boolean {
  const { ctrlKey, metaKey, altKey, key } = event;
  return !event.getModifierState('AltGraph') && (ctrlKey || metaKey || (altKey && /^(\w|\w\w+| )$/.test(key)));
}

/** Whether the browser should act on a key too. It keeps its shortcuts, apart from those that only scroll. */
function isForBrowser(event: KeyboardEvent): boolean {
  if (!isCommand(event)) return BROWSER_KEYS.test(event.key);
  const scrolling = event.ctrlKey && !event.altKey ? /^(Arrow|Home|End| )/ : /^Arrow(Up|Down)/;
  return !scrolling.test(event.key);
}

function takesText(element: Element | null): boolean {
  if (element?.shadowRoot?.activeElement) return takesText(element.shadowRoot.activeElement);
  return !!element?.matches(':read-write, select, iframe');
}

/** The keyboard of one window. */
export class Keyboard {
  private isFocused = false;
  private readonly held = new Set<Key>();
  /** What the layout has on each key, as far as presses have shown it. */
  private readonly symbols = new Map<Key, number>();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly post: Post,
    signal: AbortSignal,
    pageListeners: PageListeners,
    private readonly isGuest: boolean,
  ) {
    canvas.addEventListener('focus', () => this.setFocus(true), { signal });
    canvas.addEventListener('blur', () => this.setFocus(false), { signal });
    // A page with keys on the screen sends its events to the document, and not to the canvas.
    pageListeners.add(({ defaultView: view }, signal) => {
      view?.addEventListener('keydown', (event) => this.isActive && this.onDown(event), { signal, capture: true });
      view?.addEventListener('keyup', (event) => this.onUp(event), { signal, capture: true });
    });
  }

  /** Takes the focus, unless the user may be typing. A guest does not, nor does a frame take it from the page around it. */
  focusIfFree(): void {
    if (this.isGuest) return;
    const page = this.canvas.ownerDocument;
    if (!takesText(page.activeElement) && (page.hasFocus() || page.defaultView?.top === page.defaultView)) this.focus();
  }

  focus(): void {
    this.canvas.focus({ preventScroll: true });
    // No event comes if the canvas had the focus before it was a window.
    this.setFocus(this.isActive);
  }

  /** Whether the canvas is where the page's keys go. */
  get isActive(): boolean {
    return (this.canvas.getRootNode() as Document | ShadowRoot).activeElement === this.canvas;
  }

  private setFocus(isFocused: boolean): void {
    if (isFocused === this.isFocused) return;
    this.isFocused = isFocused;
    for (const key of this.held) this.release(key, 0);
    this.post({ type: 'focus', isOn: isFocused });
  }

  private onDown(event: KeyboardEvent): void {
    this.setFocus(true);
    const key = keyOf(event);
    const character = characterOf(event);
    const modifiers = modifiersOf(event);
    if (key) {
      this.learnSymbol(key, event);
      if (this.postKey(key, true, modifiers)) this.held.add(key);
      if (!isForBrowser(event) && !this.leaves(event)) event.preventDefault();
    }
    if (character && !isCommand(event)) this.post({ type: 'text', code: character, modifiers });
  }

  /** Tab leaves a guest, unless that has the pointer or the screen, which Escape takes back. */
  private leaves({ key }: KeyboardEvent): boolean {
    const { pointerLockElement, fullscreenElement } = this.canvas.ownerDocument;
    return this.isGuest && key === 'Tab' && !pointerLockElement && !fullscreenElement;
  }

  private onUp(event: KeyboardEvent): void {
    const key = keyOf(event);
    const modifiers = modifiersOf(event);
    // macOS tells of no release while Command is down.
    if (event.key === 'Meta')
      for (const other of this.held) if (other.usage < FIRST_MODIFIER_USAGE) this.release(other, modifiers);
    if (key) this.release(key, modifiers);
  }

  private learnSymbol(key: Key, event: KeyboardEvent): void {
    const lower = event.key?.toLowerCase();
    const isAltered = event.altKey || event.getModifierState('AltGraph') || (event.shiftKey && lower === event.key);
    if (characterOf(event) && !isAltered && !event.location) this.symbols.set(key, lower.codePointAt(0)!);
  }

  private release(key: Key, modifiers: number): void {
    if (this.held.delete(key)) this.postKey(key, false, modifiers);
  }

  private postKey(key: Key, isOn: boolean, modifiers: number): boolean {
    const symbol = this.symbols.get(key);
    return this.post({ type: 'key', isOn, code: key.usage, scancode: key.evdev, symbol, modifiers });
  }
}
