/** Copies between buffers at any offset and pitch. WebGPU's own takes only whole words in a row. */
import { ALIGNMENT } from '../../physical/limits.js';
import { roundDown, roundUp, WORD } from '../common/arithmetic.js';
import { kernel, MAX_PIECE, WORKGROUP_SIZE } from '../kernels/kernel.js';
import { scratchBuffer } from '../kernels/scratch.js';
import type { Recording } from '../recording/recording.js';

/** Rows of bytes in a buffer. With a pitch of zero, each row is the first. */
export interface Rows {
  buffer: GPUBuffer;
  offset: number;
  pitch: number;
}

/** Each invocation makes one word of the target, so no two write to the same. `words` needs a job of whole words. */
const KERNELS = `
struct Job { sourceStart: u32, sourcePitch: u32, targetStart: u32, targetPitch: u32, rowSize: u32, rows: u32 }
@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> source: array<u32>;
@group(0) @binding(2) var<storage, read_write> result: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn words(@builtin(global_invocation_id) id: vec3u) {
  let place = 4 * id.x - job.targetStart;
  let row = place / job.targetPitch;
  let column = place - row * job.targetPitch;
  if (4 * id.x < job.targetStart || row >= job.rows || column >= job.rowSize) { return; }
  result[id.x] = source[(job.sourceStart + row * job.sourcePitch + column) / 4];
}

@compute @workgroup_size(${WORKGROUP_SIZE}) fn bytes(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&result)) { return; }
  var word = result[id.x];
  for (var byte = 0u; byte < 4; byte++) {
    let place = 4 * id.x + byte;
    let row = (place - job.targetStart) / job.targetPitch;
    let column = (place - job.targetStart) % job.targetPitch;
    if (place < job.targetStart || row >= job.rows || column >= job.rowSize) { continue; }
    let at = job.sourceStart + row * job.sourcePitch + column;
    word = insertBits(word, source[at / 4] >> (8 * (at % 4)), 8 * byte, 8);
  }
  result[id.x] = word;
}`;

const wordKernel = kernel(KERNELS, 'words');
const byteKernel = kernel(KERNELS, 'bytes');

/** The part of a buffer to bind for some rows. */
function windowOf({ buffer, offset, pitch }: Rows, rowSize: number, rows: number): Required<GPUBufferBinding> {
  const start = roundDown(offset, ALIGNMENT);
  return { buffer, offset: start, size: roundUp(offset + (rows - 1) * pitch + rowSize, WORD) - start };
}

function dispatch(recording: Recording, source: Rows, target: Rows, rowSize: number, rows: number): void {
  const { device, arena } = recording;
  const from = windowOf(source, rowSize, rows);
  const to = windowOf(target, rowSize, rows);
  const job = [source.offset - from.offset, source.pitch, target.offset - to.offset, target.pitch, rowSize, rows];
  const isInWords = [...job.slice(0, 4), rowSize].every((bytes) => bytes % WORD === 0);
  const run = isInWords ? wordKernel : byteKernel;
  recording.add(run(device, [arena.store(new Uint32Array(job)), from, to], to.size));
}

/** The rows from one on. */
export function skipRows(rows: Rows, count: number): Rows {
  return { ...rows, offset: rows.offset + count * rows.pitch };
}

/** Calls `transfer` for as many rows at a time as fit in one piece. */
export function inPieces(rows: number, pitch: number, transfer: (first: number, count: number) => void): void {
  const step = Math.max(Math.floor(MAX_PIECE / pitch), 1);
  for (let first = 0; first < rows; first += step) transfer(first, Math.min(step, rows - first));
}

/** Copies rows between two buffers, and leaves what lies between the rows alone. */
export function copyRows(recording: Recording, source: Rows, target: Rows, rowSize: number, rows: number): void {
  inPieces(rows, Math.max(source.pitch, target.pitch), (first, count) =>
    dispatch(recording, skipRows(source, first), skipRows(target, first), rowSize, count),
  );
}

/** Copies bytes, also within one buffer. */
export function copyBytes(
  recording: Recording,
  source: GPUBuffer,
  from: number,
  target: GPUBuffer,
  to: number,
  size: number,
): void {
  if (source !== target && !((from | to | size) % WORD))
    return recording.add(({ gpu }) => gpu.copyBufferToBuffer(source, from, target, to, size));
  inPieces(size, 1, (start, pitch) => {
    if (source === target) {
      const scratch = scratchBuffer(recording.device, 'bytes', pitch);
      copyBytes(recording, source, from + start, scratch, 0, pitch);
      return copyBytes(recording, scratch, 0, target, to + start, pitch);
    }
    dispatch(
      recording,
      { buffer: source, offset: from + start, pitch },
      { buffer: target, offset: to + start, pitch },
      pitch,
      1,
    );
  });
}

/** Repeats a pattern `count` times. */
export function fill(
  recording: Recording,
  buffer: GPUBuffer,
  offset: number,
  pattern: ArrayBufferView,
  count: number,
): void {
  const pitch = pattern.byteLength;
  copyRows(recording, { ...recording.arena.store(pattern), pitch: 0 }, { buffer, offset, pitch }, pitch, count);
}
