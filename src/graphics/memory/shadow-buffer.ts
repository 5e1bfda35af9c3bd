import { roundDown, WORD } from '../arithmetic.js';
import type { Memory } from './memory.js';
import type { Range } from './ranges.js';

/** Changes that are fewer words apart than this are uploaded together. */
const SMALL_GAP = 256;

/**
 * Keeps a host-visible buffer and its `GPUBuffer` alike. Once the GPU has written to it, either side may hold the newer
 * bytes, so `synced` keeps what the GPU is known to have, and each side passes on only what differs from that.
 */
export class ShadowBuffer {
  private synced?: Uint32Array;
  /** For each readback under way, the words uploaded since it began. It has stale values for those. */
  private readonly readbacks = new Set<Range[]>();
  private epoch = -1;
  /** The bytes uploaded since the memory was unmapped. */
  private sent = 0;
  private isClosed = false;

  constructor(
    private readonly memory: Memory,
    private readonly offset: number,
    private readonly size: number,
    readonly gpu: GPUBuffer,
    /** Where it begins in `gpu`. */
    readonly base: number,
  ) {}

  get isLive(): boolean {
    return !this.isClosed && !this.memory.isDestroyed;
  }

  /** The GPU has all that the host has written, and the host can write no more. */
  get isUpToDate(): boolean {
    return this.epoch === this.memory.epoch && this.sent >= this.size;
  }

  /** The GPU may have bytes that the host has yet to get. */
  get isWrittenByGpu(): boolean {
    return !!this.synced;
  }

  /** The host's side. Memory may grow, so it is not to be kept. */
  get words(): Uint32Array {
    const { device, address } = this.memory;
    return new Uint32Array(device.program.memory.bytes.buffer, address + this.offset, this.size / WORD);
  }

  close(): void {
    this.isClosed = true;
  }

  /** Brings a range of the GPU's side up to date. */
  upload(start: number, end: number): void {
    [start, end] = [Math.max(start, 0), Math.min(end, this.size)];
    if (!this.isLive || this.isUpToDate || end <= start) return;
    if (!this.memory.isMapped) {
      if (this.epoch !== this.memory.epoch) [this.epoch, this.sent] = [this.memory.epoch, 0];
      // Once partial uploads total the buffer's size, upload all of it, and skip uploads until it is mapped again.
      this.sent += end - start;
      if (this.sent >= this.size) [start, end] = [0, this.size];
    }
    const { words } = this;
    const [first, last] = [roundDown(start, WORD) / WORD, Math.ceil(end / WORD)];
    if (this.synced) this.uploadChanges(words, this.synced, first, last);
    else this.write(words, first, last);
  }

  /** Comes before any work that writes to the buffer. */
  expectWrites(): void {
    if (this.synced || !this.isLive) return;
    this.synced = this.words.slice();
    this.write(this.synced, 0, this.synced.length);
  }

  /** Begins a readback from `start`. Call the result with the GPU's words, or with nothing if the readback fails. */
  expectReadback(start: number): (data?: Uint32Array) => void {
    const stale: Range[] = [];
    this.readbacks.add(stale);
    return (data) => {
      this.readbacks.delete(stale);
      if (data && this.isLive) this.merge(data, start / WORD, stale);
    };
  }

  private write(words: Uint32Array, first: number, last: number): void {
    const { queue } = this.memory.device.gpu;
    if (last > first)
      queue.writeBuffer(this.gpu, this.base + first * WORD, words as Uint32Array<ArrayBuffer>, first, last - first);
  }

  private uploadChanges(words: Uint32Array, synced: Uint32Array, first: number, last: number): void {
    // Uploading the gap between two changes could overwrite what pending work has written there.
    const gap = this.readbacks.size ? 0 : SMALL_GAP;
    for (let at = first; at < last; at++) {
      if (words[at] === synced[at]) continue;
      const start = at;
      let end = at + 1;
      while (++at < last && at - end <= gap) if (words[at] !== synced[at]) end = at + 1;
      synced.set(words.subarray(start, end), start);
      this.write(words, start, end);
      for (const stale of this.readbacks) stale.push([start, end]);
      at--;
    }
  }

  private merge(data: Uint32Array, first: number, stale: Range[]): void {
    const { words } = this;
    const synced = this.synced!;
    const last = Math.min(first + data.length, words.length);
    for (const [start, end] of stale)
      for (let at = Math.max(start, first); at < Math.min(end, last); at++) data[at - first] = synced[at];
    for (let at = first; at < last; at++) {
      // Only the bits that the GPU has changed, since the host may have written to other bytes of the word.
      const changed = data[at - first] ^ synced[at];
      words[at] = (words[at] & ~changed) | (data[at - first] & changed);
      synced[at] = data[at - first];
    }
  }
}
