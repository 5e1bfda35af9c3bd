import type { Device } from '../../device/device.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { WORD } from '../common/arithmetic.js';
import { unpackBlocks } from '../kernels/unpack.js';
import type { Encode } from './encoder.js';

/** The words from one offset that can be bound to the next. */
const SLOT = ALIGNMENT / WORD;
/** Estimates: with fewer slots or wider blocks than these, unpacking costs more than it saves. */
const MIN_PACKED_SLOTS = 512;
const MAX_PACKED_PITCH = SLOT / 2;

/**
 * A part of an arena: a `GPUBuffer`, and the data that is uploaded to it. Each block begins in a slot of 256 bytes, of which
 * push constants use a small part. So a large chunk keeps and uploads its blocks packed, and the GPU unpacks them.
 */
export class ArenaChunk {
  readonly gpu: GPUBuffer;
  readonly words: Int32Array<ArrayBuffer>;
  /** In slots. */
  private used = 0;
  /** How many of {@link words} each slot has. */
  private pitch = SLOT;
  private packed?: GPUBuffer;

  constructor(
    private readonly device: Device,
    private readonly slots: number,
  ) {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    this.gpu = device.gpu.createBuffer({ label: 'push constants', size: slots * ALIGNMENT, usage });
    this.words = new Int32Array(slots * SLOT);
  }

  reset(): void {
    this.used = 0;
    this.pitch = this.slots < MIN_PACKED_SLOTS ? SLOT : 1;
  }

  hasRoom(size: number): boolean {
    return size <= (this.slots - this.used) * ALIGNMENT;
  }

  /** Takes room for a block of whole words, and gives its offset in the `GPUBuffer`. */
  take(size: number): number {
    const { used } = this;
    if (size >> 2 > this.pitch) this.widen(size >> 2);
    this.used = used + ((size + ALIGNMENT - 1) >> 8);
    return used << 8;
  }

  /** Where the block at an offset lies in {@link words}, until the next {@link take}. */
  indexOf(offset: number): number {
    return (offset >> 8) * this.pitch;
  }

  /** Sends the data to the GPU. If that is packed, it gives the command that must run before any use. */
  upload(): Encode | undefined {
    const { device, gpu, words, used } = this;
    if (used < MIN_PACKED_SLOTS) this.widen(SLOT);
    const { pitch } = this;
    if (pitch === SLOT) return void device.gpu.queue.writeBuffer(gpu, 0, words, 0, used * SLOT);
    this.packed ??= device.gpu.createBuffer({
      label: 'packed push constants',
      size: this.slots * MAX_PACKED_PITCH * WORD,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    });
    device.gpu.queue.writeBuffer(this.packed, 0, words, 0, used * pitch);
    return unpackBlocks(device, this.packed, gpu, used, pitch * WORD);
  }

  destroy(): void {
    this.gpu.destroy();
    this.packed?.destroy();
  }

  /** Gives each slot at least so many words. The last block moves first, so that none is overwritten. */
  private widen(count: number): void {
    const { words, pitch } = this;
    if (pitch === SLOT) return;
    const wider = (this.pitch = count > MAX_PACKED_PITCH ? SLOT : count);
    for (let slot = this.used - 1; slot > 0; slot--)
      for (let at = pitch - 1; at >= 0; at--) words[slot * wider + at] = words[slot * pitch + at];
  }
}
