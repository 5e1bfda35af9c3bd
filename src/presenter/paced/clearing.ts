/** Whether a canvas has been cleared since it was last drawn to. A write of its size does that, even of the same size. */
export class Clearing {
  private isPending = false;
  private drawnSize = '';
  /** An `OffscreenCanvas` tells of no write, so there only a change of size shows one. */
  private readonly observer?: MutationObserver;

  constructor(private readonly canvas: HTMLCanvasElement | OffscreenCanvas) {
    if (!('ownerDocument' in canvas)) return;
    this.observer = new MutationObserver(() => this.noteCleared());
    this.observer.observe(canvas, { attributeFilter: ['width', 'height'] });
  }

  get isCleared(): boolean {
    return (this.isPending ||= !!this.observer?.takeRecords().length || this.size() !== this.drawnSize);
  }

  noteCleared(): void {
    this.isPending = true;
  }

  noteDrawing(): void {
    this.observer?.takeRecords();
    this.drawnSize = this.size();
    this.isPending = false;
  }

  close(): void {
    this.observer?.disconnect();
  }

  private size(): string {
    return `${this.canvas.width} ${this.canvas.height}`;
  }
}
