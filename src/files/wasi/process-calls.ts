/** The system calls that concern no file: arguments, the environment, clocks and randomness. `native/wasi/process.c` sleeps and exits. */
import type { LinearMemory } from '../../wasm/marshal/memory.js';
import { Errno, errnoOf, fail } from '../errors.js';
import { bytesAt, storeByteCount } from '../vectors.js';
import type { Descriptors } from './descriptors.js';
import { NANOSECONDS_PER_MILLISECOND, newStructAt, store64, structAt, type SystemCall } from './structs.js';

const REAL_TIME_CLOCK = 0;
/** What a browser gives a page that is not isolated. */
const CLOCK_RESOLUTION = 0.1 * NANOSECONDS_PER_MILLISECOND;
const MAX_RANDOM_BYTES = 1 << 16;
const SUBSCRIPTION = { size: 48, type: 8, descriptor: 16, clock: 0, read: 1 };
const EVENT = { size: 32, error: 8, type: 10 };

/** The two calls that give a list of strings. */
function listCalls(prefix: string, texts: string[]): Record<string, SystemCall> {
  const strings = texts.map((text) => new TextEncoder().encode(`${text}\0`));
  return {
    [`${prefix}_sizes_get`](memory: LinearMemory, pCount: number, pSize: number): void {
      storeByteCount(memory, pCount, strings.length);
      storeByteCount(
        memory,
        pSize,
        strings.reduce((size, { length }) => size + length, 0),
      );
    },
    [`${prefix}_get`](memory: LinearMemory, pointers: number, address: number): void {
      strings.forEach((bytes, at) => {
        storeByteCount(memory, pointers + 4 * at, address);
        bytesAt(memory, { address, length: bytes.length }).set(bytes);
        address += bytes.length;
      });
    },
  };
}

/** The calls, by name. */
export function processCalls(
  args: string[],
  environment: Record<string, string>,
  descriptors: Descriptors,
): Record<string, SystemCall> {
  return {
    ...listCalls('args', args),
    ...listCalls(
      'environ',
      Object.entries(environment).map((pair) => pair.join('=')),
    ),
    sched_yield: () => undefined,
    clock_res_get: (memory, _clock: number, address: number) =>
      store64(newStructAt(memory, address, 8), 0, CLOCK_RESOLUTION),

    clock_time_get(memory, clock: number, _precision: bigint, address: number): void {
      const now = clock === REAL_TIME_CLOCK ? Date.now() : performance.now();
      store64(newStructAt(memory, address, 8), 0, now * NANOSECONDS_PER_MILLISECOND);
    },

    random_get(memory, address: number, length: number): void {
      const bytes = bytesAt(memory, { address, length });
      for (let at = 0; at < length; at += MAX_RANDOM_BYTES)
        crypto.getRandomValues(bytes.subarray(at, at + MAX_RANDOM_BYTES) as Uint8Array<ArrayBuffer>);
    },

    /** It never waits: with no descriptor ready, the time is up. */
    poll_oneoff(memory, pSubscriptions: number, pEvents: number, count: number, pCount: number): Errno {
      if (!count) fail(Errno.Invalid);
      const events = Array.from({ length: count }, (_, at) => {
        const view = structAt(memory, pSubscriptions + at * SUBSCRIPTION.size, SUBSCRIPTION.size);
        const type = view.getUint8(SUBSCRIPTION.type);
        const file = errnoOf(() => descriptors.get(view.getUint32(SUBSCRIPTION.descriptor, true)));
        const error = type !== SUBSCRIPTION.clock && typeof file === 'number' ? file : Errno.Success;
        const isWaiting =
          type === SUBSCRIPTION.read && typeof file !== 'number' && file.target.type === 'input' && !file.target.poll();
        return {
          userData: view.getBigUint64(0, true),
          type,
          error,
          isReady: type !== SUBSCRIPTION.clock && !isWaiting,
        };
      });
      const ready = events.filter(({ isReady }) => isReady);
      const fired = ready.length ? ready : events.filter(({ type }) => type === SUBSCRIPTION.clock);
      fired.forEach(({ userData, type, error }, at) => {
        const view = newStructAt(memory, pEvents + at * EVENT.size, EVENT.size);
        view.setBigUint64(0, userData, true);
        view.setUint16(EVENT.error, error, true);
        view.setUint8(EVENT.type, type);
      });
      return storeByteCount(memory, pCount, fired.length);
    },
  };
}
