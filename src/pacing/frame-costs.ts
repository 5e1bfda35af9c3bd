import { inNextTask } from '../base/tasks.js';
import type { Timers } from '../base/time.js';

/** How many frames a cost is judged by: a hitch of four moves no median, and a new load does with its fifth frame. */
export const SAMPLES = 9;

/** The latest samples of a cost. They start as zeros, so that a first frame which compiles shaders decides nothing. */
class Cost {
  median = 0;
  /** How far the upper quartile lies above the median. Only low samples are ever guessed, so this side is measured. */
  spread = 0;
  readonly #samples = new Array<number>(SAMPLES).fill(0);

  add(sample: number): void {
    this.#samples.shift();
    this.#samples.push(sample);
    const sorted = [...this.#samples].sort((a, b) => a - b);
    this.median = sorted[SAMPLES >> 1];
    this.spread = sorted[(3 * SAMPLES) >> 2] - this.median;
  }
}

/** What the latest frames cost on the CPU and on the GPU, and which of them the GPU has yet to finish. */
export class FrameCosts {
  readonly cpu = new Cost();
  readonly gpu = new Cost();
  /** When each unfinished frame was presented, oldest first. */
  readonly unfinished: number[] = [];
  #finishedAt = 0;
  /** The latest stretch in which a frame kept the thread from hearing of an earlier one. */
  #busy = { from: 0, until: 0 };

  /** Notes a present. Without `startedAt`, its frame did not ask when to start. */
  presented(timers: Timers, startedAt?: number): void {
    const now = timers.now();
    if (startedAt !== undefined) this.cpu.add(now - startedAt);
    if (this.unfinished.push(now) === 1 || startedAt === undefined) return;
    // Pending `onSubmittedWorkDone` callbacks run before this task.
    const busy = (this.#busy = { from: startedAt, until: Infinity });
    inNextTask(() => (busy.until = timers.now()));
  }

  /** Notes that the GPU has finished the oldest unfinished frame. */
  finished(now: number): void {
    const began = Math.max(this.unfinished.shift()!, this.#finishedAt);
    // News that was held up dates from some time in the stretch, whose middle is the best guess. To take it as it
    // comes would delay the next start, and so the next news, without end.
    const wasHeldUp = now <= this.#busy.until && this.unfinished.length > 0;
    const ended = wasHeldUp ? (Math.max(began, this.#busy.from) + now) / 2 : now;
    this.gpu.add(ended - began);
    this.#finishedAt = now;
  }

  /** When the GPU should be through with its unfinished frames. One that is overdue is taken to end now. */
  gpuFreeAt(now: number): number {
    const after = (free: number, presentedAt: number): number =>
      Math.max(Math.max(free, presentedAt) + this.gpu.median, now);
    return this.unfinished.reduce(after, this.#finishedAt);
  }
}
