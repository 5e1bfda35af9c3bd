import { extent, sameExtent } from '../base/extent.js';
import type * as vk from '../vulkan.js';

/** A canvas's `width` and `height`, which both the library and the application write. */
export class DrawingBuffer {
  #seen: vk.VkExtent2D;
  #written?: vk.VkExtent2D;
  /** Only this can tell when an element is given the size that it has. */
  readonly #observer?: MutationObserver;

  constructor(private readonly canvas: vk.VkCanvasWEB) {
    this.#seen = this.size;
    if (!('ownerDocument' in canvas)) return;
    this.#observer = new MutationObserver(() => this.#look(true));
    this.#observer.observe(canvas, { attributeFilter: ['width', 'height'] });
  }

  get size(): vk.VkExtent2D {
    return extent(this.canvas.width, this.canvas.height);
  }

  /** The size that the application last wrote, if it has. */
  get requested(): vk.VkExtent2D | undefined {
    this.#look();
    return this.#written;
  }

  resize(size: vk.VkExtent2D): void {
    this.#look();
    Object.assign(this.canvas, (this.#seen = extent(size.width, size.height)));
    this.#observer?.takeRecords();
  }

  close(): void {
    this.#observer?.disconnect();
  }

  #look(wasWritten = !!this.#observer?.takeRecords().length): void {
    if (wasWritten || !sameExtent(this.size, this.#seen)) this.#written = this.#seen = this.size;
  }
}
