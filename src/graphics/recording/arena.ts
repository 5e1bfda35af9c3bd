import { Failure } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { ALIGNMENT, roundUp, WORD } from '../arithmetic.js';

/** A part of an arena: a `GPUBuffer`, and the data that is uploaded to it. */
export interface Chunk {
  gpu: GPUBuffer;
  words: Int32Array<ArrayBuffer>;
  size: number;
  used: number;
}

/** Most command buffers need little, and one of many draws should still need few bind groups. */
const [FIRST_SIZE, MAX_SIZE] = [1 << 12, 1 << 20];

/** The data that goes with a command buffer's commands, such as push constants. It is used again after a reset. */
export class Arena {
  /** Where the latest {@link take} lies. */
  chunk!: Chunk;
  private readonly chunks: Chunk[] = [];
  private readonly buffers: GPUBuffer[] = [];
  private index = -1;

  constructor(private readonly gpu: GPUDevice) {}

  /** Finds room that can be bound, and gives its offset in {@link chunk}. */
  take(size: number): number {
    while (this.index < 0 || this.chunk.used + size > this.chunk.size) {
      this.index++;
      this.chunk = this.chunks[this.index] ??= this.create(Math.min(FIRST_SIZE * 2 ** this.index, MAX_SIZE));
      this.chunk.used = 0;
    }
    const { used } = this.chunk;
    this.chunk.used += (size + ALIGNMENT - 1) & -ALIGNMENT;
    return used;
  }

  /** Whether the next {@link take} of so many bytes will lie in the same chunk as the latest. */
  hasRoom(size: number): boolean {
    return this.chunk.used + size <= this.chunk.size;
  }

  /** Keeps a copy of some data. */
  store({ buffer, byteOffset, byteLength }: ArrayBufferView): { buffer: GPUBuffer; offset: number; size: number } {
    const size = roundUp(byteLength, WORD);
    const offset = this.take(size);
    new Uint8Array(this.chunk.words.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    return { buffer: this.chunk.gpu, offset, size };
  }

  /** A buffer for the GPU's own use by these commands, which lasts until the next reset. */
  createBuffer(size: number): GPUBuffer {
    if (size > this.gpu.limits.maxBufferSize)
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
    this.buffers.push(this.gpu.createBuffer({ label: 'temporary copy', size, usage }));
    return this.buffers.at(-1)!;
  }

  /** Sends the data to the GPU. WebGPU orders this after any submit of the previous recording. */
  upload(): void {
    for (const { gpu, words, used } of this.chunks.slice(0, this.index + 1))
      this.gpu.queue.writeBuffer(gpu, 0, words.buffer, 0, used);
  }

  reset(): void {
    this.index = -1;
    for (const buffer of this.buffers.splice(0)) buffer.destroy();
  }

  destroy(): void {
    this.reset();
    for (const { gpu } of this.chunks) gpu.destroy();
  }

  private create(size: number): Chunk {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const gpu = this.gpu.createBuffer({ label: 'push constants', size, usage });
    return { gpu, words: new Int32Array(size / WORD), size, used: 0 };
  }
}
