import { countBelow, roundDown, WORD } from '../common/arithmetic.js';
import { scatterWords } from '../kernels/scatter.js';
import type { Memory } from './memory.js';
import type { Range } from './ranges.js';
import { indicesOf, joinRuns, lengthOf, takeChanges, type Runs } from './runs.js';

/** Changes that are fewer words apart than this are uploaded together. */
const SMALL_GAP = 256;
/** More runs of changes than this, if they are short, cost less in one dispatch than in an upload each. */
const MANY_RUNS = 16;
const SHORT_RUN = 64;

/** A readback that is under way. */
interface Readback {
  ranges: readonly Range[];
  /** The words that have been uploaded since it began. It has stale values for those. */
  stale: Runs[];
}

/**
 * Keeps a host-visible buffer and its `GPUBuffer` alike. Once the GPU has written to it, either side may hold the newer
 * bytes, so `synced` keeps what the GPU is known to have, and each side passes on only what differs from that.
 */
export class ShadowBuffer {
  private synced?: Int32Array<ArrayBuffer>;
  private readonly readbacks = new Set<Readback>();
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
    return !this.isClosed;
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
  get words(): Int32Array {
    const { buffer, byteOffset } = this.memory.block!;
    return new Int32Array(buffer, byteOffset + this.offset, this.size / WORD);
  }

  /** Sets, command buffers and caches may go on pointing to a destroyed buffer, so it lets go of its copy here. */
  close(): void {
    this.isClosed = true;
    this.synced = undefined;
  }

  /** Brings a range of the GPU's side up to date. */
  upload(start: number, end: number): void {
    start = Math.max(start, 0);
    end = Math.min(end, this.size);
    if (!this.isLive || this.isUpToDate || end <= start) return;
    if (!this.memory.isMapped) {
      if (this.epoch !== this.memory.epoch) {
        this.epoch = this.memory.epoch;
        this.sent = 0;
      }
      // Once partial uploads total the buffer's size, upload all of it, and skip uploads until it is mapped again.
      this.sent += end - start;
      if (this.sent >= this.size) {
        start = 0;
        end = this.size;
      }
    }
    const { words } = this;
    const first = roundDown(start, WORD) / WORD;
    const last = Math.ceil(end / WORD);
    if (this.synced) this.uploadChanges(words, this.synced, first, last);
    else this.write(words, first, last);
  }

  /** Comes before any work that writes to the buffer. */
  expectWrites(): void {
    if (this.synced || !this.isLive) return;
    this.synced = this.words.slice();
    this.write(this.synced, 0, this.synced.length);
  }

  /** Begins a readback. Call the result with the GPU's words of all the ranges, or with nothing if the readback fails. */
  expectReadback(ranges: readonly Range[]): (data?: Int32Array) => void {
    const readback: Readback = { ranges: ranges.map((range) => [...range]), stale: [] };
    this.readbacks.add(readback);
    return (data) => {
      this.readbacks.delete(readback);
      if (data && this.isLive) this.merge(data, readback);
    };
  }

  private write(words: Int32Array, first: number, last: number): void {
    const { queue } = this.memory.device.gpu;
    if (last > first)
      queue.writeBuffer(this.gpu, this.base + first * WORD, words as Int32Array<ArrayBuffer>, first, last - first);
  }

  private uploadChanges(words: Int32Array, synced: Int32Array, first: number, last: number): void {
    const changes = takeChanges(words, synced, first, last);
    if (!changes.length) return;
    let gap = SMALL_GAP;
    for (const { ranges, stale } of this.readbacks) {
      const next = ranges.at(rangeAfter(ranges, changes[0]));
      if (!next || next[0] >= changes.at(-1)! * WORD) continue;
      stale.push(changes);
      // Uploading the gap between two changes could overwrite what the pending work has written there.
      gap = 0;
    }
    const runs = gap ? joinRuns(changes, gap) : changes;
    const count = runs.length / 2;
    if (count > MANY_RUNS && this.gpu.usage & GPUBufferUsage.STORAGE && lengthOf(runs) < count * SHORT_RUN)
      return scatterWords(this.memory.device, this, indicesOf(runs), synced);
    for (let at = 0; at < runs.length; at += 2) this.write(synced, runs[at], runs[at + 1]);
  }

  private merge(data: Int32Array, { ranges, stale }: Readback): void {
    const { words } = this;
    const synced = this.synced!;
    // For each range, how far its words lie in `data` from where they lie in the buffer.
    let taken = 0;
    const shifts = ranges.map(([start, end]) => ((taken += end - start) - end) / WORD);
    for (const runs of stale) {
      for (let run = 0; run < runs.length; run += 2) {
        for (let index = rangeAfter(ranges, runs[run]); ranges[index]?.[0] < runs[run + 1] * WORD; index++) {
          const last = Math.min(runs[run + 1], ranges[index][1] / WORD);
          for (let at = Math.max(runs[run], ranges[index][0] / WORD); at < last; at++)
            data[at + shifts[index]] = synced[at];
        }
      }
    }
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    ranges.forEach(([start, end], index) => {
      for (let at = start / WORD, last = Math.min(end / WORD, words.length), shift = shifts[index]; at < last; at++) {
        const word = data[at + shift];
        if (word === synced[at]) continue;
        storeChange(bytes, at, word, word ^ synced[at]);
        synced[at] = word;
      }
    });
  }
}

/** The index of the first range that has a word, or lies beyond it. */
function rangeAfter(ranges: readonly Range[], word: number): number {
  return countBelow(ranges.length, (index) => ranges[index][1] <= word * WORD);
}

/** Writes only the bytes of a word that the GPU has changed. The host may have written to the others, or be doing so. */
function storeChange(bytes: Uint8Array, index: number, word: number, changed: number): void {
  const at = index * WORD;
  if (changed & 0xff) bytes[at] = word;
  if (changed & 0xff00) bytes[at + 1] = word >> 8;
  if (changed & 0xff0000) bytes[at + 2] = word >> 16;
  if (changed >> 24) bytes[at + 3] = word >> 24;
}
