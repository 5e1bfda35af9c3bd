import type { Range } from './ranges.js';
import type { ShadowBuffer } from './shadow-buffer.js';

/** The most bytes that free buffers have in all. */
const MAX_SPARE_BYTES = 32 << 20;
/** A buffer that is larger than this is not kept for the next readback. */
const MAX_KEPT_SIZE = MAX_SPARE_BYTES / 2;

/** Copies from the GPU to the host, through mappable buffers. */
export class Readbacks {
  /** Free buffers, by their size, which is a power of two. */
  private readonly spares = new Map<number, GPUBuffer[]>();
  /** The same buffers, from the one that has been free longest. */
  private readonly byAge = new Set<GPUBuffer>();
  private spareBytes = 0;

  constructor(private readonly gpu: GPUDevice) {}

  /** Encodes the copy of some ranges. Call the result after the submit: it resolves to a function that writes the host's memory. */
  begin(encoder: GPUCommandEncoder, shadow: ShadowBuffer, ranges: readonly Range[]): () => Promise<() => void> {
    const length = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    const buffer = this.take(length);
    let offset = 0;
    for (const [start, end] of ranges) {
      encoder.copyBufferToBuffer(shadow.gpu, shadow.base + start, buffer, offset, end - start);
      offset += end - start;
    }
    const finish = shadow.expectReadback(ranges);
    const deliver = (): void => {
      // A device that is destroyed unmaps its buffers.
      finish(buffer.mapState === 'mapped' ? new Int32Array(buffer.getMappedRange(0, length)) : undefined);
      buffer.unmap();
      this.giveBack(buffer);
    };
    const settle = (): (() => void) => deliver;
    return () => buffer.mapAsync(GPUMapMode.READ, 0, length).then(settle, settle);
  }

  private take(length: number): GPUBuffer {
    const size = length > MAX_KEPT_SIZE ? length : 2 ** Math.ceil(Math.log2(length));
    const spare = this.spares.get(size)?.pop();
    if (spare) this.forget(spare);
    return (
      spare ??
      this.gpu.createBuffer({ label: 'readback', size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST })
    );
  }

  private giveBack(buffer: GPUBuffer): void {
    const { spares, byAge } = this;
    const { size } = buffer;
    if (size > MAX_KEPT_SIZE) return buffer.destroy();
    (spares.get(size) ?? spares.set(size, []).get(size)!).push(buffer);
    byAge.add(buffer);
    this.spareBytes += size;
    for (const oldest of byAge) {
      if (this.spareBytes <= MAX_SPARE_BYTES) break;
      spares.get(oldest.size)!.shift();
      this.forget(oldest);
      oldest.destroy();
    }
  }

  private forget(spare: GPUBuffer): void {
    this.byAge.delete(spare);
    this.spareBytes -= spare.size;
  }
}
