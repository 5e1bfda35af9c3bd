import { hostTimers, MILLISECOND } from '../base/time.js';

/** How often a browser that reports finished work late is prompted with an empty submit. */
const NUDGE_INTERVAL = 2 * MILLISECOND;
/** Well above the time that an idle queue takes to answer, and well below Firefox's 100 ms poll. */
const PROMPT_MS = 15;

function answersPromptly(queue: GPUQueue): Promise<boolean> {
  queue.submit([]);
  return new Promise((resolve) => {
    setTimeout(resolve, PROMPT_MS, false);
    queue.onSubmittedWorkDone().then(
      () => resolve(true),
      () => resolve(false),
    );
  });
}

/** Whether `onSubmittedWorkDone()` resolves only at the next submit or on a slow poll. Nobody else may use the queue. */
export async function reportsWorkLate(queue: GPUQueue): Promise<boolean> {
  // Asked twice, because the first question may come just before a poll.
  return !((await answersPromptly(queue)) && (await answersPromptly(queue)));
}

/** Waits for the work of a queue, and hears of it in good time in any browser. */
export class GpuWaits {
  /** How many callbacks are still to come. */
  outstanding = 0;
  #isNudging = false;

  constructor(
    private readonly queue: GPUQueue,
    private readonly needsNudges: () => boolean,
  ) {}

  /** Calls back once everything submitted so far is done, or will never be, and `other` has settled too. */
  add(callback: () => void, other?: Promise<void>): void {
    const done = (): void => {
      this.outstanding--;
      callback();
    };
    this.outstanding++;
    const gpuWork = this.queue.onSubmittedWorkDone();
    (other ? Promise.all([gpuWork, other]) : gpuWork).then(done, done);
    if (!this.#isNudging && this.needsNudges()) this.#nudge();
  }

  #nudge(): void {
    this.#isNudging = true;
    hostTimers.at(hostTimers.now() + NUDGE_INTERVAL, () => {
      this.#isNudging = false;
      if (!this.outstanding || !this.needsNudges()) return;
      this.queue.submit([]);
      this.#nudge();
    });
  }
}
