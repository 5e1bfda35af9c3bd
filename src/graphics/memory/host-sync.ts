/** Moves host-visible memory to the GPU before a batch, and back after it. */
import { Ranges } from './ranges.js';
import { Readbacks } from './readbacks.js';
import type { ShadowBuffer } from './shadow-buffer.js';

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

/**
 * The queue holds a batch until its semaphores allow it, and the host may write until then. So the ranges are uploaded
 * here, and not in `vkQueueSubmit`.
 */
export class HostSync {
  pending?: Promise<void>;
  private readonly readbacks: Readbacks;

  constructor(private readonly gpu: GPUDevice) {
    this.readbacks = new Readbacks(gpu);
  }

  submit(commandBuffers: GPUCommandBuffer[]): void {
    const batch = rangesOf(commandBuffers);
    batch.forEach(upload);
    this.gpu.queue.submit(commandBuffers);
    if (!batch.some(({ writes, effects }) => writes.size || effects.length)) return;
    const { gpu, readbacks } = this;
    const encoder = gpu.createCommandEncoder({ label: 'readback' });
    const copies = batch
      .flatMap(({ writes }) => [...writes].filter(([{ isLive }]) => isLive))
      .map(([shadow, { merged }]) => readbacks.begin(encoder, shadow, merged));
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
