/** The nodes above `node`, through slots and shadow roots. */
function ancestorsOf(node: Node): Node[] {
  const parent =
    (node as Element).assignedSlot ?? node.parentNode ?? (node.nodeType === 11 && (node as ShadowRoot).host);
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/**
 * Watches an element and the nodes above it, for a move or a change of attributes. Unlike a resize observer it works
 * in a hidden page, and it costs nothing when the rest of the document changes.
 */
export class Ancestry {
  readonly #observer = new MutationObserver((records) => this.#heed(records));
  /** The element, and those above it. */
  #nodes: Node[] = [];

  /** `onChange` is told whether other style rules may match the element now. */
  constructor(
    private readonly element: Element,
    private readonly onChange: (mayMatchOtherRules: boolean) => void,
  ) {
    this.#observe();
  }

  /** Runs `change`, whose own changes to the element are no news. */
  unseen(change: () => void): void {
    const earlier = this.#observer.takeRecords();
    change();
    this.#observer.takeRecords();
    // This also catches an element that has been given its first parent, of which no record tells.
    queueMicrotask(() => this.#nodes.length && this.#heed(earlier));
  }

  close(): void {
    this.#observer.disconnect();
    this.#nodes = [];
  }

  #heed(records: MutationRecord[]): void {
    const isNews = ({ target, attributeName }: MutationRecord): boolean =>
      !!attributeName && (target !== this.element || !/^(width|height)$/.test(attributeName));
    const changes = records.filter(isNews);
    const hasMoved = this.#observe();
    if (!hasMoved && !changes.length) return;
    // An ancestor's inline style may change in every frame of an animation, and no rule depends on it.
    this.onChange(
      hasMoved || changes.some(({ target, attributeName }) => target === this.element || attributeName !== 'style'),
    );
  }

  /** Watches the nodes that are above the element now, and says whether they are others. */
  #observe(): boolean {
    const nodes = [this.element, ...ancestorsOf(this.element)];
    if (nodes.length === this.#nodes.length && nodes.every((node, index) => node === this.#nodes[index])) return false;
    this.#observer.disconnect();
    for (const node of (this.#nodes = nodes)) this.#observer.observe(node, { attributes: true, childList: true });
    return true;
  }
}
