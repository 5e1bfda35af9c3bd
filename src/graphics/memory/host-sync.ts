/** Moves host-visible memory to the GPU before a batch, and back after it. */
import type { SubmitHook } from '../../base/submit-hook.js';
import type { ShadowBuffer } from './shadow-buffer.js';
import { Ranges } from './ranges.js';

/** A buffer for readbacks that is larger than this is not kept for the next. */
const MAX_KEPT_SIZE = 1 << 24;

function note(table: Map<ShadowBuffer, Ranges>, shadow: ShadowBuffer, start: number, end: number): void {
  let ranges = table.get(shadow);
  if (!ranges) table.set(shadow, (ranges = new Ranges()));
  ranges.add(start, end);
}

/** What the commands of one command buffer exchange with the host. */
export class HostSyncRanges {
  readonly reads = new Map<ShadowBuffer, Ranges>();
  readonly writes = new Map<ShadowBuffer, Ranges>();
  /** Uploads whose ranges are known only when the batch runs. */
  readonly lateUploads = new Set<(ranges: HostSyncRanges) => void>();
  /** Changes that the host sees once the batch is done, such as an event being set. */
  readonly effects: (() => void)[] = [];

  use(shadow: ShadowBuffer, start: number, end: number, isWritten: boolean): void {
    note(this.reads, shadow, start, end);
    if (isWritten) note(this.writes, shadow, start, end);
  }

  /** Adds the ranges of a secondary command buffer. */
  include(other: HostSyncRanges): void {
    for (const table of ['reads', 'writes'] as const)
      for (const [shadow, { merged }] of other[table]) for (const range of merged) note(this[table], shadow, ...range);
    for (const upload of other.lateUploads) this.lateUploads.add(upload);
    for (const effect of other.effects) this.effects.push(effect);
  }
}

/** The ranges of each command buffer that has been encoded. */
export const syncRangesOf = new WeakMap<GPUCommandBuffer, HostSyncRanges>();

function rangesOf(commandBuffers: GPUCommandBuffer[]): HostSyncRanges[] {
  return commandBuffers.flatMap((buffer) => syncRangesOf.get(buffer) ?? []);
}

function upload(ranges: HostSyncRanges): void {
  const { reads, writes, lateUploads } = ranges;
  for (const shadow of writes.keys()) shadow.expectWrites();
  for (const [shadow, { merged }] of reads) for (const [start, end] of merged) shadow.upload(start, end);
  for (const late of lateUploads) late(ranges);
}

/** Copies from the GPU to the host, through mappable buffers. */
class Readbacks {
  /** Free buffers, by their size, which is a power of two. */
  private readonly spares = new Map<number, GPUBuffer[]>();

  constructor(private readonly gpu: GPUDevice) {}

  /** Encodes the copy of a range. Call the result after the submit: it resolves to a function that writes the host's memory. */
  begin(encoder: GPUCommandEncoder, shadow: ShadowBuffer, start: number, length: number): () => Promise<() => void> {
    const size = 2 ** Math.ceil(Math.log2(length));
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer =
      this.spares.get(size)?.pop() ??
      this.gpu.createBuffer({ label: 'readback', size: size > MAX_KEPT_SIZE ? length : size, usage });
    encoder.copyBufferToBuffer(shadow.gpu, shadow.base + start, buffer, 0, length);
    const finish = shadow.expectReadback(start);
    const deliver = (): void => {
      // A device that is destroyed unmaps its buffers.
      finish(buffer.mapState === 'mapped' ? new Uint32Array(buffer.getMappedRange(0, length)) : undefined);
      buffer.unmap();
      if (size > MAX_KEPT_SIZE) buffer.destroy();
      else this.spares.set(size, [...(this.spares.get(size) ?? []), buffer]);
    };
    const settle = (): (() => void) => deliver;
    return () => buffer.mapAsync(GPUMapMode.READ, 0, length).then(settle, settle);
  }
}

/**
 * The queue holds a batch until its semaphores allow it, and the host may write until then. So the ranges are uploaded
 * by this hook, and not in `vkQueueSubmit`.
 */
export class HostSync implements SubmitHook {
  pending?: Promise<void>;
  private readonly readbacks: Readbacks;

  constructor(private readonly gpu: GPUDevice) {
    this.readbacks = new Readbacks(gpu);
  }

  beforeSubmit(commandBuffers: GPUCommandBuffer[]): void {
    rangesOf(commandBuffers).forEach(upload);
  }

  afterSubmit(commandBuffers: GPUCommandBuffer[]): void {
    const batch = rangesOf(commandBuffers);
    if (!batch.some(({ writes, effects }) => writes.size || effects.length)) return;
    const { gpu, readbacks } = this;
    const encoder = gpu.createCommandEncoder({ label: 'readback' });
    const copies = batch
      .flatMap(({ writes }) => [...writes].filter(([{ isLive }]) => isLive))
      .flatMap(([shadow, { merged }]) => merged.map(([from, to]) => readbacks.begin(encoder, shadow, from, to - from)));
    gpu.queue.submit([encoder.finish()]);
    const gpuWork = gpu.queue.onSubmittedWorkDone().catch(() => {});
    const arrival = Promise.all([Promise.all(copies.map((map) => map())), this.pending, gpuWork]).then(
      ([deliveries]) => {
        for (const deliver of [...deliveries, ...batch.flatMap(({ effects }) => effects)]) deliver();
        if (this.pending === arrival) this.pending = undefined;
      },
    );
    this.pending = arrival;
  }
}
