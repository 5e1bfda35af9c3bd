/** The elements that stand for a display: its planes, the black below them, and the black of a screen that is off. */

/** Planes lie above the page's own content. */
const LOWEST_Z_INDEX = 0x7fffff00;

/** An element that covers the viewport, whatever the page's style sheets say, and lets input through. */
export function createLayer<Tag extends 'canvas' | 'div'>(tag: Tag, stackIndex: number): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = `all: initial; position: fixed; left: 0; top: 0; width: 100%; height: 100%; pointer-events: none; z-index: ${LOWEST_Z_INDEX + stackIndex}`;
  return element;
}

/** A black layer, which is in the page for as long as it has users. */
export class BlackLayer {
  private readonly users = new Set<object>();
  private element?: HTMLElement;

  constructor(private readonly stackIndex: number) {}

  use(user: object, isUsed: boolean): void {
    if (isUsed) this.users.add(user);
    else this.users.delete(user);
    if (!this.users.size) return this.element?.remove();
    if (this.element?.isConnected) return;
    this.element = createLayer('div', this.stackIndex);
    this.element.style.background = 'black';
    document.documentElement.append(this.element);
  }
}
