/** Writes many single words of a buffer at once, and leaves those between them alone. */
import type { Device } from '../../device/device.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { roundDown, WORD } from '../common/arithmetic.js';
import { kernel, MAX_PIECE, WORKGROUP_SIZE } from './kernel.js';
import { scratchBuffer } from './scratch.js';

const scatter = kernel(
  `
struct Change { index: u32, word: u32 }
@group(0) @binding(0) var<storage> changes: array<Change>;
@group(0) @binding(1) var<storage, read_write> result: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn scatter(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&changes)) { result[changes[id.x].index] = changes[id.x].word; }
}`,
  'scatter',
);

/** Submits the words at some ascending indices to a storage buffer, in which they begin at `base`. */
export function scatterWords(
  device: Device,
  { gpu, base }: { gpu: GPUBuffer; base: number },
  indices: number[],
  words: Int32Array,
): void {
  const { queue } = device.gpu;
  for (let first = 0, last = 0; first < indices.length; first = last) {
    const start = roundDown(indices[first] * WORD, ALIGNMENT);
    while (last < indices.length && indices[last] * WORD < start + MAX_PIECE / 2) last++;
    const changes = new Int32Array(2 * (last - first));
    for (let at = first; at < last; at++) {
      changes[2 * (at - first)] = indices[at] - start / WORD;
      changes[2 * (at - first) + 1] = words[indices[at]];
    }
    const source = { buffer: scratchBuffer(device, 'changes', changes.byteLength), size: changes.byteLength };
    const target = { buffer: gpu, offset: base + start, size: (indices[last - 1] + 1) * WORD - start };
    const encoder = device.gpu.createCommandEncoder({ label: 'upload' });
    queue.writeBuffer(source.buffer, 0, changes);
    scatter(device, [source, target], (last - first) * WORD)({ gpu: encoder });
    queue.submit([encoder.finish()]);
  }
}
