import { reject } from '../../base/failure.js';
import type { VertexSlot } from '../pipelines/vertex-input.js';
import type { Buffer } from '../resources/buffer.js';
import type { Recording } from './recording.js';
import { StreamOp } from './command-stream.js';

/** A buffer from an offset on. */
export interface BufferBinding {
  buffer: Buffer;
  offset: number;
}

/** Up to so many bytes, it is cheaper to upload all that is bound than to work out what is used. */
const SMALL_BINDING = 1 << 16;

const INDICES = { uint16: Uint16Array, uint32: Uint32Array };

const isLarge = ({ buffer, offset }: BufferBinding): boolean => !!buffer.shadow && buffer.size - offset > SMALL_BINDING;

/** The least and the greatest of some indices, but for the one that restarts a strip. */
function boundsOf(indices: Uint16Array | Uint32Array): [least: number, greatest: number] {
  const restart = 256 ** indices.BYTES_PER_ELEMENT - 1;
  let [least, greatest] = [restart, -1];
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < least) least = indices[at];
    if (indices[at] > greatest && indices[at] !== restart) greatest = indices[at];
  }
  return [least, greatest];
}

/**
 * The vertex and index buffers that are bound. Of a large one in host-visible memory, such as an engine's ring, only
 * what the draws reach is uploaded.
 */
export class VertexState {
  readonly bindings: (BufferBinding | undefined)[] = [];
  indices?: BufferBinding;
  indexFormat: GPUIndexFormat = 'uint32';
  /** The vertex buffers that draws must say their part of. */
  private large: (BufferBinding & VertexSlot)[] = [];

  constructor(private readonly recording: Recording) {}

  setVertexBuffers(slots: VertexSlot[]): void {
    this.large = [];
    slots.forEach((slot, index) => {
      const { buffer, offset } =
        this.bindings[slot.binding] ??
        reject(`Vertex binding ${slot.binding}`, 'used by the pipeline, and not bound', 'Bind a buffer to it first');
      const bound = { buffer, offset: offset + slot.base };
      if (isLarge(bound)) this.large.push({ ...slot, ...bound });
      this.recording.stream.add(StreamOp.SetVertexBuffer, index, this.useUnlessLarge(bound), bound.offset);
    });
  }

  setIndexBuffer(): void {
    const bound = this.indices ?? reject('The index buffer', 'not bound', 'Call vkCmdBindIndexBuffer first');
    this.recording.stream.add(StreamOp.SetIndexBuffer, this.useUnlessLarge(bound), this.indexFormat, bound.offset);
  }

  /** Notes the elements that a draw takes from the buffers of one op mode. */
  useElements(stepMode: GPUVertexStepMode, first: number, count: number): void {
    for (let at = 0; at < this.large.length; at++) {
      const { buffer, offset, arrayStride, reach, stepMode: own } = this.large[at];
      const size = arrayStride && (count - 1) * arrayStride;
      if (own === stepMode) this.recording.useBuffer(buffer, offset + first * arrayStride, size + reach);
    }
  }

  /** Notes the indices of a draw, and the vertices that they turn out to name when the batch runs. */
  useIndices(first: number, count: number, vertexOffset: number): void {
    const { buffer, offset } = this.indices!;
    const Indices = INDICES[this.indexFormat];
    const start = offset + first * Indices.BYTES_PER_ELEMENT;
    if (isLarge(this.indices!)) this.recording.useBuffer(buffer, start, count * Indices.BYTES_PER_ELEMENT);
    if (!this.large.length) return;
    const { shadow } = buffer;
    if (!shadow || start + count * Indices.BYTES_PER_ELEMENT > buffer.size)
      return this.useElements('vertex', 0, Infinity);

    const slots = this.large.filter(({ stepMode }) => stepMode === 'vertex');
    this.recording.syncRanges.lateUploads.push(() => {
      if (!shadow.isLive || slots.every((slot) => slot.buffer.shadow!.isUpToDate)) return;
      const { words } = shadow;
      const bounds = shadow.isWrittenByGpu
        ? undefined
        : boundsOf(new Indices(words.buffer as ArrayBuffer, words.byteOffset + start, count));
      for (const slot of slots) {
        const [from, to] = bounds?.map((index) => slot.offset + (index + vertexOffset) * slot.arrayStride) ?? [
          slot.offset,
          Infinity,
        ];
        slot.buffer.shadow!.upload(from, to + slot.reach);
      }
    });
  }

  /** Notes a draw whose counts only the GPU knows. */
  useAll(isIndexed: boolean): void {
    for (const { buffer, offset } of isIndexed ? [...this.large, this.indices!] : this.large)
      this.recording.useBuffer(buffer, offset, Infinity);
  }

  private useUnlessLarge(bound: BufferBinding): GPUBuffer {
    return this.recording.useBuffer(bound.buffer, bound.offset, isLarge(bound) ? 0 : Infinity);
  }
}
