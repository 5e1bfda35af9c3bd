/** Listeners on the document that a canvas is in, or on that document's window. */
import { unsubscribe } from '../../base/subscriptions.js';

/** Adds listeners to a document or its window, until `signal` aborts. */
export type PageSubscriber = (page: Document, signal: AbortSignal) => void;

/** Keeps such listeners with a canvas that moves to another document, such as a pop-up's. */
export class PageListeners {
  private readonly subscribers: PageSubscriber[] = [];
  private page: Document;
  private subscriptions = new AbortController();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    this.page = canvas.ownerDocument;
    // No event tells of a move, but input in the new document begins with one of these.
    for (const type of ['focus', 'pointerdown']) canvas.addEventListener(type, () => this.follow(), { signal });
    signal.addEventListener('abort', () => unsubscribe(this.subscriptions));
  }

  /** Calls `subscribe` now, and again after each move. */
  add(subscribe: PageSubscriber): void {
    this.subscribers.push(subscribe);
    subscribe(this.page, this.subscriptions.signal);
  }

  private follow(): void {
    if (this.page === this.canvas.ownerDocument) return;
    this.page = this.canvas.ownerDocument;
    unsubscribe(this.subscriptions);
    this.subscriptions = new AbortController();
    for (const subscribe of this.subscribers) subscribe(this.page, this.subscriptions.signal);
  }
}
