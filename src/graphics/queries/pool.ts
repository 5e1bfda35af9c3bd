/** A query pool is a host-visible buffer of the driver's, so its results reach the host as any that the GPU writes. */
import { refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { HOST_VISIBLE } from '../../physical/memory.js';
import { WORD } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';
import { described, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import { Memory } from '../memory/memory.js';
import type { Recording } from '../recording/recording.js';
import { Buffer } from '../resources/buffer.js';

/** The words of each query. `Part` is for a count that has yet to be added to its result. */
export const enum QueryWord {
  Low,
  High,
  Available,
  Part,
}
/** The bytes of each query. */
export const QUERY_SIZE = 4 * WORD;
/** So many can be dispatched along one axis. */
const MAX_COUNT = 1 << 21;

const wake = (waiters: (() => void)[]): void => waiters.splice(0).forEach((resolve) => resolve());

/** What waits for results. */
const waitersOf = perDevice(({ gpu }) => {
  const waiters: (() => void)[] = [];
  void gpu.lost.then(() => wake(waiters));
  return waiters;
});

/** A `VkQueryPool`. */
export class QueryPool extends DeviceObject {
  static readonly typeName = 'VkQueryPool';
  readonly type: number;
  readonly count: number;
  readonly buffer: Buffer;
  /** For each query, how many submitted commands have yet to change it. */
  private readonly pending: Uint32Array;

  constructor(device: Device, { queryType, queryCount }: vk.VkQueryPoolCreateInfo) {
    super(device);
    const isTimestamp = queryType === vk.VK_QUERY_TYPE_TIMESTAMP;
    if (isTimestamp && !device.capabilities.hasTimestamps)
      unsupported('timestamp queries on this adapter', 'Look at timestampValidBits first');
    if (!isTimestamp && queryType !== vk.VK_QUERY_TYPE_OCCLUSION)
      unsupported('pipelineStatisticsQuery, or other queries than of occlusion and time', 'Do without the pool');
    if (!queryCount || queryCount > MAX_COUNT)
      refuseValue('pCreateInfo.queryCount', queryCount, `Pass a number from 1 to ${MAX_COUNT}`);
    this.type = queryType;
    this.count = queryCount;
    this.pending = new Uint32Array(queryCount);
    const memory = new Memory(device, queryCount * QUERY_SIZE, HOST_VISIBLE);
    memory.setMapped(true);
    this.buffer = Buffer.ofDriver(device, 'queries', memory.size, vk.VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, memory);
    this.reset(0, queryCount);
  }

  get description(): string {
    return described('VkQueryPool', this);
  }

  /** Refuses queries that it does not have. */
  check(first: number, count: number): this {
    return first + count <= this.count
      ? this
      : refuse('The range of queries', `${count} from ${first}, of ${this.count}`, 'Stay within the pool');
  }

  /** Notes that some commands read queries or change them, and gives WebGPU's buffer. */
  use(recording: Recording, first: number, count: number, isChanged: boolean): GPUBuffer {
    recording.use(this.check(first, count), 'queryPool');
    if (isChanged) {
      recording.onSubmit.push(() => this.addPending(first, count, 1));
      recording.syncRanges.effects.push(() => this.addPending(first, count, -1));
    }
    return recording.useBuffer(this.buffer, first * QUERY_SIZE, count * QUERY_SIZE, isChanged);
  }

  reset(first: number, count: number): void {
    this.buffer.shadow!.words.fill(0, (first * QUERY_SIZE) / WORD, ((first + count) * QUERY_SIZE) / WORD);
  }

  /** The result of each of some queries, if it is available. */
  results(first: number, count: number): (bigint | undefined)[] {
    const { words } = this.buffer.shadow!;
    return Array.from({ length: count }, (_, index) => {
      const at = ((first + index) * QUERY_SIZE) / WORD;
      if (this.pending[first + index] || !words[at + QueryWord.Available]) return undefined;
      return BigInt(words[at + QueryWord.Low] >>> 0) | (BigInt(words[at + QueryWord.High] >>> 0) << 32n);
    });
  }

  isPending(first: number, count: number): boolean {
    return this.pending.subarray(first, first + count).some(Boolean);
  }

  /** Resolves once no submitted command is left to change some queries, or the device is lost. */
  async settle(first: number, count: number): Promise<void> {
    while (this.isPending(first, count) && !this.device.loss && !this.isReleased)
      await new Promise<void>((resolve) => waitersOf(this.device).push(resolve));
  }

  override release(): void {
    super.release();
    this.buffer.release();
    this.buffer.memory!.release();
    wake(waitersOf(this.device));
  }

  private addPending(first: number, count: number, step: number): void {
    for (let at = first; at < first + count; at++) this.pending[at] += step;
    wake(waitersOf(this.device));
  }
}

/** Creates a pool. */
export function vkCreateQueryPool(device: Device, info: vk.VkQueryPoolCreateInfo): [number, QueryPool] {
  return created(new QueryPool(device, info));
}

/** Destroys a pool. */
export const vkDestroyQueryPool = destroyObject;

/** Makes queries unavailable, from the host. */
export function vkResetQueryPool(_device: Device, pool: QueryPool, first: number, count: number): void {
  pool.check(first, count).reset(first, count);
}
