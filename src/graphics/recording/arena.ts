import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { roundUp, WORD } from '../common/arithmetic.js';
import { ArenaChunk } from './arena-chunk.js';
import type { Encode } from './encoder.js';

/** In slots. Most command buffers need little, and one of many draws should still need few bind groups and uploads. */
const CHUNK_SIZES = [16, 64, 256, 1024, 4096];

/** The data that goes with a command buffer's commands, such as push constants. It is used again after a reset. */
export class Arena {
  /** Where the latest {@link take} lies. */
  chunk!: ArenaChunk;
  private readonly chunks: ArenaChunk[] = [];
  private readonly buffers: GPUBuffer[] = [];
  private index = -1;

  constructor(private readonly device: Device) {}

  /** Finds room that can be bound, and gives its offset in {@link chunk}. */
  take(size: number): number {
    while (this.index < 0 || !this.chunk.hasRoom(size)) {
      const slots = CHUNK_SIZES[Math.min(++this.index, CHUNK_SIZES.length - 1)];
      this.chunk = this.chunks[this.index] ??= new ArenaChunk(this.device, slots);
      this.chunk.reset();
    }
    return this.chunk.take(size);
  }

  /** Keeps a copy of some data. */
  store({ buffer, byteOffset, byteLength }: ArrayBufferView): { buffer: GPUBuffer; offset: number; size: number } {
    const size = roundUp(byteLength, WORD);
    const offset = this.take(size);
    const { chunk } = this;
    new Uint8Array(chunk.words.buffer).set(
      new Uint8Array(buffer, byteOffset, byteLength),
      chunk.indexOf(offset) * WORD,
    );
    return { buffer: chunk.gpu, offset, size };
  }

  /** A buffer for the GPU's own use by these commands, which lasts until the next reset. */
  createBuffer(size: number): GPUBuffer {
    if (size > this.device.gpu.limits.maxBufferSize)
      throw new Failure(
        vk.VK_ERROR_OUT_OF_DEVICE_MEMORY,
        `The command needs a copy of ${size} bytes, which is above maxBufferSize.`,
      );
    const usage =
      GPUBufferUsage.STORAGE |
      GPUBufferUsage.VERTEX |
      GPUBufferUsage.INDEX |
      GPUBufferUsage.INDIRECT |
      GPUBufferUsage.COPY_DST;
    this.buffers.push(this.device.gpu.createBuffer({ label: 'temporary copy', size, usage }));
    return this.buffers.at(-1)!;
  }

  /**
   * Sends the data to the GPU, and gives the commands that must run before it is used. WebGPU orders this after any submit
   * of the previous recording.
   */
  upload(): Encode[] {
    return this.chunks.slice(0, this.index + 1).flatMap((chunk) => chunk.upload() ?? []);
  }

  reset(): void {
    this.index = -1;
    for (const buffer of this.buffers.splice(0)) buffer.destroy();
  }

  destroy(): void {
    this.reset();
    for (const chunk of this.chunks) chunk.destroy();
  }
}
