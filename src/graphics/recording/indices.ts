/** WebGPU always restarts a strip at the largest index. As a 32-bit index, 65535 is a vertex like any other. */
import { roundDown, WORD } from '../common/arithmetic.js';
import type { Recording } from './recording.js';
import type { Buffer } from '../resources/buffer.js';
import { forEachPiece, kernel, WORKGROUP_SIZE } from '../kernels/kernel.js';

const widen = kernel(
  `
@group(0) @binding(0) var<storage> source: array<u32>;
@group(0) @binding(1) var<storage, read_write> result: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn widen(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&result)) { result[id.x] = extractBits(source[id.x / 2], 16 * (id.x % 2), 16); }
}`,
  'widen',
);

/** Copies 16-bit indices to 32-bit ones before the open pass, and gives where those lie. */
export function widenIndices(
  { device, arena, segments }: Recording,
  { gpu: source, base, gpuSize }: Buffer,
  offset: number,
): [GPUBuffer, offset: number] {
  const start = roundDown(offset, WORD);
  const size = Math.max(gpuSize - start, WORD);
  // The indices may begin at an offset that cannot be bound, hence the first copy.
  const narrow = arena.createBuffer(size);
  const wide = arena.createBuffer(2 * size);
  segments!.scope.prologue.push(
    ({ gpu }) => gpu.copyBufferToBuffer(source, base + start, narrow, 0, gpuSize - start),
    forEachPiece(wide.size, (at, bytes) =>
      widen(
        device,
        [
          { buffer: narrow, offset: at / 2, size: bytes / 2 },
          { buffer: wide, offset: at, size: bytes },
        ],
        bytes,
      ),
    ),
  );
  return [wide, 2 * (offset - start)];
}
