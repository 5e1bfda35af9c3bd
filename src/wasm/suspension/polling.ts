/**
 * A status changes only between tasks, so a loop that polls one has to let a task through. A frame that merely looks
 * at a few must not, or it would miss the rendering update that it is in.
 */
import { inNextTask } from '../../base/tasks.js';

/** So many polls in one task are not worth watching. */
const FREE_POLLS = 4;
/** So many that found nothing ready are a loop. They take about a millisecond. */
const SPINNING_POLLS = 1000;
/** A task that is still polling after this has missed its refresh anyway. */
const LONGEST_TASK_MS = 25;

/** Tells a loop that polls from a frame that looks. */
export class PollWatch {
  private polls = 0;
  private fruitless = 0;
  private began = 0;

  /** Starts again, after a task or a wait. The library's waits see to it themselves that tasks get through. */
  reset(): void {
    this.polls = this.fruitless = 0;
  }

  /** Counts a poll, and says whether the program must let a task through before it goes on. */
  mustYield(isReady: boolean): boolean {
    if (++this.polls < FREE_POLLS) return false;
    if (this.polls === FREE_POLLS) {
      this.began = performance.now();
      inNextTask(() => this.reset());
    }
    return (!isReady && ++this.fruitless >= SPINNING_POLLS) || performance.now() - this.began > LONGEST_TASK_MS;
  }
}
