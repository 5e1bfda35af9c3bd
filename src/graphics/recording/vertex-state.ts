import { refuse } from '../../base/failure.js';
import { roundUp, WORD } from '../common/arithmetic.js';
import type { BufferUse } from '../descriptors/group.js';
import { expectFeature } from '../common/messages.js';
import { widenIndices } from './indices.js';
import type { VertexKey } from '../pipelines/graphics.js';
import type { VertexSlot } from '../pipelines/vertex-input.js';
import type { Buffer } from '../resources/buffer.js';
import { StreamOp } from './command-stream.js';
import type { Recording } from './recording.js';

/** A buffer from an offset on. */
export interface BufferBinding {
  buffer: Buffer;
  offset: number;
}

/** Up to so many bytes, it is cheaper to upload all that is bound than to compute what is used. */
const SMALL_BINDING = 1 << 16;

const INDICES = { uint16: Uint16Array, uint32: Uint32Array };

const isLarge = (buffer: Buffer, offset: number): boolean =>
  buffer.shadow !== undefined && buffer.size - offset > SMALL_BINDING;

/** Changes a binding in place, since there is a new one for each draw. */
function rebind(bound: BufferBinding | undefined, buffer: Buffer, offset: number): BufferBinding {
  if (bound === undefined) return { buffer, offset };
  bound.buffer = buffer;
  bound.offset = offset;
  return bound;
}

/** The index that restarts a strip of 16-bit indices. */
const RESTART_16 = 0xffff;

/** The least and the greatest of some indices, apart from any that restart a strip. */
function boundsOf(indices: Uint16Array | Uint32Array, restarts: boolean): [least: number, greatest: number] {
  const largest = 256 ** indices.BYTES_PER_ELEMENT - 1;
  const restart = restarts ? largest : -1;
  let least = largest;
  let greatest = -1;
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < least) least = indices[at];
    if (indices[at] > greatest && indices[at] !== restart) greatest = indices[at];
  }
  return [least, greatest];
}

/** How many elements of a slot lie within so many bytes. */
function elementsIn(bytes: number, { arrayStride, reach }: VertexSlot): number {
  return bytes < reach ? 0 : arrayStride ? Math.floor((bytes - reach) / arrayStride) + 1 : Infinity;
}

/**
 * The vertex and index buffers that are bound. Of a large one in host-visible memory, such as an engine's ring, only
 * what the draws reach is uploaded.
 */
export class VertexState implements VertexKey {
  /** The format that WebGPU is given, which is wider than the program's while the indices are widened. */
  indexFormat: GPUIndexFormat = 'uint32';
  readonly shifts: number[] = [];
  private readonly bindings: (BufferBinding | undefined)[] = [];
  private indices?: BufferBinding;
  private ownFormat: GPUIndexFormat = 'uint32';
  private restarts = false;
  private widened?: [GPUBuffer, offset: number];
  private slots: VertexSlot[] = [];
  /** How many elements each slot has, and the fewest of any slot for each step mode. */
  private readonly capacities: number[] = [];
  private vertexCapacity = Infinity;
  private instanceCapacity = Infinity;
  /** The vertex buffers of which each draw notes the part that it uses. */
  private readonly large: (BufferBinding & { slot: VertexSlot })[] = [];

  constructor(private readonly recording: Recording) {}

  /** Whether a draw must say which elements it takes. */
  get hasLarge(): boolean {
    return this.large.length !== 0;
  }

  /** Binds a vertex buffer, and says whether that changes {@link shifts}. WebGPU binds one only at a whole word. */
  bind(binding: number, buffer: Buffer | undefined, offset: number): boolean {
    const shift = offset & (WORD - 1);
    this.bindings[binding] = buffer && rebind(this.bindings[binding], buffer, offset - shift);
    if (shift === (this.shifts[binding] ?? 0)) return false;
    this.shifts[binding] = shift;
    return true;
  }

  bindIndices(buffer: Buffer, offset: number, format: GPUIndexFormat): void {
    this.indices = rebind(this.indices, buffer, offset);
    this.indexFormat = this.ownFormat = format;
    this.widened = undefined;
  }

  /** Forgets the copies that were made before an earlier pass, since the buffers may have changed. */
  forgetCopies(): void {
    this.widened = undefined;
  }

  /** The bytes of one of the program's indices. */
  get indexSize(): number {
    return this.ownFormat === 'uint16' ? 2 : 4;
  }

  requireIndices(): BufferBinding {
    return this.indices ?? refuse('The index buffer', 'not bound', 'Call vkCmdBindIndexBuffer first');
  }

  requireVertices(binding: number): BufferBinding {
    return (
      this.bindings[binding] ??
      refuse(`Vertex binding ${binding}`, 'used by the pipeline, and not bound', 'Bind a buffer to it first')
    );
  }

  /** All that a draw may read. */
  uses(slots: VertexSlot[], isIndexed: boolean): BufferUse[] {
    const bound = [...slots.map(({ binding }) => this.bindings[binding]!), ...(isIndexed ? [this.indices!] : [])];
    return bound.map((each) => ({ ...each, size: Infinity, isWritten: false }));
  }

  setVertexBuffers(slots: VertexSlot[]): void {
    if (this.large.length) this.large.length = 0;
    this.slots = slots;
    this.vertexCapacity = this.instanceCapacity = Infinity;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const { buffer, offset: bound } = this.requireVertices(slot.binding);
      const offset = bound + slot.base;
      if (isLarge(buffer, offset)) this.large.push({ slot, buffer, offset });
      const gpu = this.useUnlessLarge(buffer, offset);
      const { base, gpuSize } = buffer;
      if (slot.isFetched) this.capacities[index] = Infinity;
      else this.setVertexBuffer(index, gpu, base + Math.min(offset, gpuSize), base + gpuSize);
    }
  }

  /** Widens 16-bit indices if a strip that is not to restart can reach the vertex 65535. It says whether the format changes. */
  chooseIndexFormat(restarts: boolean | undefined, vertexOffset: number): boolean {
    const isWidened = restarts === false && this.vertexCapacity > RESTART_16 + vertexOffset;
    const { indexFormat } = this;
    this.restarts = !!restarts;
    this.indexFormat = isWidened ? 'uint32' : this.ownFormat;
    return this.indexFormat !== indexFormat;
  }

  setIndexBuffer(): void {
    const { recording, indexFormat } = this;
    const bound = this.requireIndices();
    const own = this.useUnlessLarge(bound.buffer, bound.offset);
    const { base, gpuSize } = bound.buffer;
    const op = indexFormat === 'uint16' ? StreamOp.SetIndexBuffer16 : StreamOp.SetIndexBuffer32;
    if (indexFormat === this.ownFormat)
      return recording.stream.add(op, own, base + bound.offset, gpuSize - bound.offset);
    const [gpu, offset] = (this.widened ??= widenIndices(recording, bound.buffer, bound.offset));
    recording.stream.add(op, gpu, offset, gpu.size - offset);
  }

  /**
   * Makes sure that the buffers have so many vertices and instances. WebGPU refuses a draw that reads beyond one, where
   * `robustBufferAccess` gives zeros. So a buffer that is too short is replaced by a copy that is padded.
   */
  reach(vertices: number, instances: number): void {
    if (vertices <= this.vertexCapacity && instances <= this.instanceCapacity) return;
    const { device, arena, segments } = this.recording;
    expectFeature(device, 'robustBufferAccess', 'A draw reads beyond a vertex buffer');
    this.slots.forEach((slot, index) => {
      const count = slot.stepMode === 'vertex' ? vertices : instances;
      if (count <= this.capacities[index]) return;
      const { buffer, offset } = this.bindingOf(slot);
      const padded = arena.createBuffer(roundUp((count - 1) * slot.arrayStride + slot.reach, WORD));
      const size = Math.min(buffer.footprint - offset, padded.size);
      if (size > 0)
        segments!.scope.prologue.push(({ gpu }) =>
          gpu.copyBufferToBuffer(buffer.gpu, buffer.base + offset, padded, 0, size),
        );
      this.setVertexBuffer(index, padded, 0, padded.size);
    });
  }

  /** Notes the elements that a draw takes from the buffers of one step mode. */
  useElements(stepMode: GPUVertexStepMode, first: number, count: number): void {
    for (let at = 0; at < this.large.length; at++) {
      const { buffer, offset, slot } = this.large[at];
      const { arrayStride, reach, stepMode: own } = slot;
      const size = arrayStride && (count - 1) * arrayStride;
      if (own === stepMode) this.recording.useBuffer(buffer, offset + first * arrayStride, size + reach);
    }
  }

  /** Notes the indices of a draw, and the vertices that they refer to, which are found when the batch runs. */
  useIndices(first: number, count: number, vertexOffset: number): void {
    const { buffer, offset } = this.indices!;
    const start = offset + first * this.indexSize;
    const size = count * this.indexSize;
    if (start + size > buffer.footprint)
      refuse('The range of indices', `${count} from ${first}, beyond ${buffer.description}`, 'Stay within the buffer');
    if (isLarge(buffer, offset)) this.recording.useBuffer(buffer, start, size);
    if (this.large.length) this.useIndexedVertices(buffer, start, count, vertexOffset);
  }

  private useIndexedVertices({ shadow }: Buffer, start: number, count: number, vertexOffset: number): void {
    if (!shadow) return this.useElements('vertex', 0, Infinity);
    const { restarts } = this;
    const Indices = INDICES[this.ownFormat];
    const slots = this.large.filter(({ slot }) => slot.stepMode === 'vertex');
    this.recording.syncRanges.lateUploads.add(() => {
      if (!shadow.isLive || slots.every(({ buffer }) => buffer.shadow!.isUpToDate)) return;
      const { words } = shadow;
      const bounds = shadow.isWrittenByGpu
        ? undefined
        : boundsOf(new Indices(words.buffer as ArrayBuffer, words.byteOffset + start, count), restarts);
      for (const { buffer, offset, slot } of slots) {
        const [from, to] = bounds?.map((index) => offset + (index + vertexOffset) * slot.arrayStride) ?? [
          offset,
          Infinity,
        ];
        buffer.shadow!.upload(from, to + slot.reach);
      }
    });
  }

  /** Notes a draw whose counts only the GPU knows. */
  useAll(isIndexed: boolean): void {
    for (const { buffer, offset } of isIndexed ? [...this.large, this.indices!] : this.large)
      this.recording.useBuffer(buffer, offset, Infinity);
  }

  private bindingOf({ binding, base }: VertexSlot): BufferBinding {
    const { buffer, offset } = this.requireVertices(binding);
    return { buffer, offset: offset + base };
  }

  private setVertexBuffer(index: number, gpu: GPUBuffer, offset: number, end: number): void {
    const slot = this.slots[index];
    const capacity = (this.capacities[index] = elementsIn(end - offset, slot));
    if (slot.stepMode === 'vertex') this.vertexCapacity = Math.min(this.vertexCapacity, capacity);
    else this.instanceCapacity = Math.min(this.instanceCapacity, capacity);
    this.recording.stream.add(StreamOp.SetVertexBuffer, gpu, index, offset, end - offset);
  }

  private useUnlessLarge(buffer: Buffer, offset: number): GPUBuffer {
    return this.recording.useBuffer(buffer, offset, isLarge(buffer, offset) ? 0 : buffer.footprint);
  }
}
