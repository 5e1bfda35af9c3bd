/** Passes on just the bits of a buffer that have changed. */
import type { Device } from '../../device/device.js';
import { forEachPiece, kernel, WORKGROUP_SIZE, type EncodeOnGpu } from './kernel.js';

const merge = kernel(
  `
@group(0) @binding(0) var<storage> base: array<u32>;
@group(0) @binding(1) var<storage> source: array<u32>;
@group(0) @binding(2) var<storage, read_write> result: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn merge(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&result)) { return; }
  let changed = base[id.x] ^ source[id.x];
  result[id.x] = (result[id.x] & ~changed) | (source[id.x] & changed);
}`,
  'merge',
);

type Start = Required<Omit<GPUBufferBinding, 'size'>>;

/** The command that writes to `target` each bit in which `source` differs from `base`, an earlier copy of it. */
export function mergeChanges(device: Device, base: GPUBuffer, source: Start, target: Start): EncodeOnGpu {
  return forEachPiece(base.size, (start, size) => {
    const ranges = [{ buffer: base, offset: 0 }, source, target].map(({ buffer, offset }) => ({
      buffer,
      offset: offset + start,
      size,
    }));
    return merge(device, ranges, size);
  });
}
