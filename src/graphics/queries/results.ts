/** Results in the form that a program asks for, on the host and in a buffer. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { useBytes } from '../commands/copies.js';
import { roundDown, WORD } from '../common/arithmetic.js';
import { kernel, WORKGROUP_SIZE } from '../kernels/kernel.js';
import { inPieces } from '../meta/buffer-copy.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Buffer } from '../resources/buffer.js';
import { QueryWord, type QueryPool } from './pool.js';

/** How each query is written. */
interface Form {
  /** The bytes of each number, and of all the numbers of a query. */
  width: number;
  size: number;
  stride: number;
  hasAvailability: boolean;
  isPartial: boolean;
}

type Outcome = [result: number, bytes: number[]];

function formOf(flags: number, stride: bigint, count: number): Form {
  const width = flags & vk.VK_QUERY_RESULT_64_BIT ? 2 * WORD : WORD;
  const hasAvailability = !!(flags & vk.VK_QUERY_RESULT_WITH_AVAILABILITY_BIT);
  const size = hasAvailability ? 2 * width : width;
  if (count > 1 && (Number(stride) % width || stride < size))
    refuseValue('stride', stride, `Pass a multiple of ${width}, and at least ${size}`);
  return {
    width,
    size,
    hasAvailability,
    stride: count > 1 ? Number(stride) : size,
    isPartial: !!(flags & vk.VK_QUERY_RESULT_PARTIAL_BIT),
  };
}

/** The bytes have holes, where the program's memory stays as it is. */
function describe(results: (bigint | undefined)[], { width, stride, hasAvailability, isPartial }: Form): Outcome {
  const bytes: number[] = [];
  const write = (offset: number, value: bigint): void => {
    for (let at = 0; at < width; at++) bytes[offset + at] = Number((value >> BigInt(8 * at)) & 0xffn);
  };
  results.forEach((result, index) => {
    if (result !== undefined || isPartial) write(index * stride, result ?? 0n);
    if (hasAvailability) write(index * stride + width, BigInt(result !== undefined));
  });
  return [results.includes(undefined) ? vk.VK_NOT_READY : vk.VK_SUCCESS, bytes];
}

/** Gives results, and may wait for them. `capacity` is the caller's `dataSize`. */
export function vkGetQueryPoolResults(
  device: Device,
  pool: QueryPool,
  ...[first, count, stride, flags, capacity]: [number, number, bigint, number, number]
): Outcome | Promise<Outcome> {
  pool.check(first, count);
  const form = formOf(flags, stride, count);
  const needed = count && (count - 1) * form.stride + form.size;
  if (capacity < needed) refuseValue('dataSize', capacity, `Pass at least ${needed}`);
  const waits = flags & vk.VK_QUERY_RESULT_WAIT_BIT;
  const answer = (): Outcome => {
    if (device.loss) throw new Failure(vk.VK_ERROR_DEVICE_LOST, device.loss);
    if (pool.isReleased) refuse('queryPool', 'destroyed during the wait', 'Destroy it afterwards');
    const results = pool.results(first, count);
    if (waits && results.includes(undefined))
      refuse(
        `Query ${first + results.indexOf(undefined)}`,
        'one that no submitted command ends, so the wait would not',
        'Submit it first',
      );
    return describe(results, form);
  };
  return waits && pool.isPending(first, count) ? pool.settle(first, count).then(answer) : answer();
}

const copy = kernel(
  `
struct Job { first: u32, count: u32, start: u32, stride: u32, width: u32, hasAvailability: u32, isPartial: u32 }
@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> queries: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> result: array<u32>;

@compute @workgroup_size(${WORKGROUP_SIZE}) fn copy(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.count) { return; }
  let query = queries[job.first + id.x];
  let available = query[${QueryWord.Available}];
  let at = job.start + id.x * job.stride;
  for (var word = 0u; word < job.width; word++) {
    if ((available | job.isPartial) != 0) { result[at + word] = query[word]; }
    if (job.hasAvailability != 0) { result[at + job.width + word] = select(0, available, word == 0); }
  }
}`,
  'copy',
);

/** Copies results to a buffer. Commands run in order, so there is nothing to wait for. */
export function vkCmdCopyQueryPoolResults(
  buffer: CommandBuffer,
  pool: QueryPool,
  ...[first, count, target, offset, stride, flags]: [number, number, Buffer, bigint, bigint, number]
): void {
  const recording = buffer.requireOutsidePass();
  const form = formOf(flags, stride, count);
  if (Number(offset) % form.width) refuseValue('dstOffset', offset, `Pass a multiple of ${form.width}`);
  const queries = { buffer: pool.use(recording, first, count, false) };
  const spanOf = (some: number): number => some && (some - 1) * form.stride + form.size;
  const [gpu, base] = useBytes(recording, target, offset, spanOf(count), true);
  inPieces(count, form.stride, (skipped, some) => {
    const start = base + skipped * form.stride;
    const bound = roundDown(start, ALIGNMENT);
    const words = [start - bound, form.stride, form.width].map((bytes) => bytes / WORD);
    const job = recording.arena.store(
      Uint32Array.of(first + skipped, some, ...words, +form.hasAvailability, +form.isPartial),
    );
    const range = { buffer: gpu, offset: bound, size: start - bound + spanOf(some) };
    recording.add(copy(recording.device, [job, queries, range], some * WORD));
  });
}
