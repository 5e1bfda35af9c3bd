/** The commands that begin, end and reset queries, and that write timestamps. */
import { refuse, refuseValue } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';
import { WORD } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';
import { unsupported } from '../common/checks.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import type { Encode, Encoder } from '../recording/encoder.js';
import { Occlusion } from './occlusion.js';
import { QUERY_SIZE, QueryWord, type QueryPool } from './pool.js';

/** A buffer whose one word is 1. */
const oneOf = perDevice(({ gpu }) => {
  const buffer = gpu.createBuffer({
    label: 'one',
    size: WORD,
    usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
  });
  gpu.queue.writeBuffer(buffer, 0, Uint32Array.of(1));
  return buffer;
});

/** Each timestamp is taken from this one query, and copied on at once. */
const clockOf = perDevice(({ gpu }) => ({
  querySet: gpu.createQuerySet({ type: 'timestamp', count: 1 }),
  time: gpu.createBuffer({
    label: 'timestamp',
    size: 2 * WORD,
    usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
  }),
}));

const countSamples: Encode = (encoder) => (encoder.counter = new Occlusion(encoder));
const occlusionOf = ({ counter }: Encoder): Occlusion => counter as Occlusion;

function makeAvailable({ gpu, device }: Encoder, buffer: GPUBuffer, index: number): void {
  gpu.copyBufferToBuffer(oneOf(device), 0, buffer, index * QUERY_SIZE + QueryWord.Available * WORD, WORD);
}

const TYPES = { OCCLUSION: vk.VK_QUERY_TYPE_OCCLUSION, TIMESTAMP: vk.VK_QUERY_TYPE_TIMESTAMP };

function requireType(pool: QueryPool, type: keyof typeof TYPES): QueryPool {
  return pool.type === TYPES[type] ? pool : refuse('queryPool', 'of another type', `Pass one of VK_QUERY_TYPE_${type}`);
}

/** Makes queries unavailable. */
export function vkCmdResetQueryPool(buffer: CommandBuffer, pool: QueryPool, first: number, count: number): void {
  const recording = buffer.requireOutsidePass();
  const queries = pool.use(recording, first, count, true);
  recording.add(({ gpu }) => gpu.clearBuffer(queries, first * QUERY_SIZE, count * QUERY_SIZE));
}

/** Begins to count samples. */
export function vkCmdBeginQuery(buffer: CommandBuffer, pool: QueryPool, index: number, flags: number): void {
  const recording = buffer.requireRecording();
  if (buffer.query) refuse('commandBuffer', 'within a query already', 'End that first');
  if (flags & vk.VK_QUERY_CONTROL_PRECISE_BIT) unsupported('occlusionQueryPrecise', 'Pass 0 as flags');
  const queries = requireType(pool, 'OCCLUSION').use(recording, index, 1, false);
  buffer.query = { pool, index };
  recording.setUp.add(countSamples);
  recording.segments?.noteQuery();
  recording.add((encoder) => occlusionOf(encoder).begin(queries, index * QUERY_SIZE));
}

/** Ends that. */
export function vkCmdEndQuery(buffer: CommandBuffer, pool: QueryPool, index: number): void {
  const recording = buffer.requireRecording();
  if (buffer.query?.pool !== pool || buffer.query.index !== index)
    refuseValue('query', index, 'Pass the one that has been begun');
  buffer.query = undefined;
  const queries = pool.use(recording, index, 1, true);
  recording.add((encoder) => {
    occlusionOf(encoder).end();
    encoder.outsidePass(() => makeAvailable(encoder, queries, index));
  });
}

/** WebGPU has timestamps only at the ends of a pass, so each gets an empty one. One within a render pass is taken after that. */
export function vkCmdWriteTimestamp(buffer: CommandBuffer, _stage: unknown, pool: QueryPool, index: number): void {
  const recording = buffer.requireRecording();
  const queries = requireType(pool, 'TIMESTAMP').use(recording, index, 1, true);
  const write: Encode = (encoder) => {
    const { gpu, device } = encoder;
    const { querySet, time } = clockOf(device);
    gpu.beginComputePass({ timestampWrites: { querySet, endOfPassWriteIndex: 0 } }).end();
    gpu.resolveQuerySet(querySet, 0, 1, time, 0);
    gpu.copyBufferToBuffer(time, 0, queries, index * QUERY_SIZE, time.size);
    makeAvailable(encoder, queries, index);
  };
  recording.add((encoder) => encoder.outsidePass(write));
}

/** Writes a timestamp, with the stages of `synchronization2`. */
export const vkCmdWriteTimestamp2 = vkCmdWriteTimestamp;
