/** Undoes a subscription or a timer. */
export type Cancel = () => void;

/** A source of time, in nanoseconds. */
export interface Timers {
  now(): number;
  /** Calls back in a later task, never before `time`. */
  at(time: number, callback: () => void): Cancel;
}

/** One millisecond, in the nanoseconds that the library counts in. */
export const MILLISECOND = 1e6;

/** Beyond this `setTimeout` overflows and fires at once. */
const LONGEST_DELAY_MS = 0x7fffffff;

function now(): number {
  return performance.now() * MILLISECOND;
}

/** The clock of `performance.now()`, with the timers of `scope`. */
export function timersOf(scope: typeof globalThis): Timers {
  return {
    now,
    at(time: number, callback: () => void): Cancel {
      let timer: ReturnType<typeof setTimeout>;
      const arm = (): void => {
        const delay = Math.min(Math.ceil((time - now()) / MILLISECOND), LONGEST_DELAY_MS);
        timer = scope.setTimeout(() => (now() < time ? arm() : callback()), delay);
      };
      arm();
      return () => scope.clearTimeout(timer);
    },
  };
}

/** The timers of the scope that runs the library. */
export const hostTimers: Timers = timersOf(globalThis);

/** `time`, or else the nanosecond after `previous`. A coarse clock gives the same time to events that have an order. */
export function strictlyAfter(previous: number, time: number): number {
  return Math.max(time, previous + 1);
}

/** A time as the API returns it. */
export function toUint64(nanoseconds: number): bigint {
  return BigInt(Math.max(0, Math.round(nanoseconds)));
}
