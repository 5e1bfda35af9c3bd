import { currentStreak, inNextTask, mustYield } from './tasks.js';
import type { Cancel, Timers } from './time.js';

/** A condition variable: every blocking command waits on one. */
export class Waiters {
  readonly #checks = new Set<() => void>();

  /**
   * Resolves with the first value that `poll` gives, or with `expired` after `timeout` nanoseconds. `poll` runs
   * again at each {@link notify}. `subject` is what a loop would be waiting on over and over.
   */
  wait<T>(poll: () => T | undefined, timeout: number, expired: T, timers: Timers, subject: unknown = this): Promise<T> {
    const yieldingIn = mustYield(subject) ? currentStreak() : null;
    const ready = yieldingIn ? undefined : (poll() ?? (timeout ? undefined : expired));
    if (ready !== undefined) return Promise.resolve(ready);

    return new Promise<T>((resolve) => {
      let cancelTimer: Cancel | undefined;
      const settle = (fallback?: T): void => {
        const outcome = this.#checks.has(check) ? (poll() ?? fallback) : undefined;
        if (outcome === undefined) return;
        this.#checks.delete(check);
        cancelTimer?.();
        resolve(outcome);
      };
      const check = (): void => {
        if (currentStreak() !== yieldingIn) settle();
      };
      this.#checks.add(check);
      if (yieldingIn) inNextTask(() => settle(timeout ? undefined : expired));
      if (timeout && timeout < Infinity) cancelTimer = timers.at(timers.now() + timeout, () => settle(expired));
    });
  }

  /** Polls every waiter, in the order in which they came. */
  notify(): void {
    for (const check of this.#checks) check();
  }
}
