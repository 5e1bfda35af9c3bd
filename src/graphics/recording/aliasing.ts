/** Keeps buffers that share memory alike, although each has a `GPUBuffer` of its own. */
import { ALIGNMENT } from '../../physical/limits.js';
import { roundDown, WORD } from '../common/arithmetic.js';
import { mergeChanges } from '../kernels/merge.js';
import type { HostSyncRanges } from '../memory/host-sync.js';
import { Ranges } from '../memory/ranges.js';
import type { Buffer } from '../resources/buffer.js';
import type { Arena } from './arena.js';
import type { Encode } from './encoder.js';

/** The commands that bring aliases up to date: some from before the writes, and the others after them. */
export interface AliasUpdate {
  before: Encode[];
  after: Encode[];
}

/** The writes to aliased buffers since the latest barrier. */
export class AliasedWrites {
  private readonly writes = new Map<Buffer, Ranges>();

  add(buffer: Buffer, start: number, end: number): void {
    if (!this.writes.has(buffer)) this.writes.set(buffer, new Ranges());
    this.writes.get(buffer)!.add(start, end);
  }

  include(other: AliasedWrites): void {
    for (const [buffer, { merged }] of other.writes) for (const range of merged) this.add(buffer, ...range);
  }

  /** Plans the update for the writes so far, and forgets them. */
  resolve(syncRanges: HostSyncRanges, arena: Arena): AliasUpdate {
    const before: Encode[] = [];
    const merges: Encode[] = [];
    const copies: Encode[] = [];
    for (const [buffer, { merged }] of this.writes) {
      for (const alias of buffer.aliases) {
        for (const [from, to, size] of merged.map((range) => buffer.overlap(alias, ...range))) {
          if (size <= 0) continue;
          if (alias.shadow) syncRanges.use(alias.shadow, to, to + size, true);
          copies.push(({ gpu }) => alias.isReleased || buffer.copyTo(gpu, from, alias, to, size));
          // Where both may have been written, a copy would undo the alias's own writes. So the changes are merged first.
          for (const [start, end] of this.writes.get(alias)?.merged ?? []) {
            const first = roundDown(Math.max(start, to), ALIGNMENT);
            const length = Math.min(end, to + size) - first;
            if (length < WORD || Math.max(start, to) >= first + length) continue;
            const source = buffer.base + first + from - to;
            const base = arena.createBuffer(length);
            before.push(({ gpu }) => gpu.copyBufferToBuffer(buffer.gpu, source, base, 0, length));
            let changed = { buffer: buffer.gpu, offset: source };
            if (buffer.gpu === alias.gpu) {
              // A shader cannot read the buffer that it writes.
              const copy = arena.createBuffer(length);
              merges.push(({ gpu }) => gpu.copyBufferToBuffer(buffer.gpu, source, copy, 0, length));
              changed = { buffer: copy, offset: 0 };
            }
            merges.push(mergeChanges(buffer.device, base, changed, { buffer: alias.gpu, offset: alias.base + first }));
          }
        }
      }
    }
    this.writes.clear();
    return { before, after: [...merges, ...copies] };
  }
}
