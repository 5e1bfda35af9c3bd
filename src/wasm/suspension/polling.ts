/**
 * A status changes only between tasks, so a loop that polls one must yield to the event loop. A frame that polls only
 * a few times must not yield, or it would miss the rendering update that it is in.
 */
import { inNextTask } from '../../base/tasks.js';

/** The first polls of a task are not counted. */
const FREE_POLLS = 4;
/** So many polls that find nothing ready count as spinning. They take about a millisecond. */
const SPINNING_POLLS = 1000;
/** A task that is still polling after this has missed its refresh anyway. */
const LONGEST_TASK_MS = 25;

/** Detects a program that spins on a poll. */
export class PollWatch {
  private polls = 0;
  private fruitless = 0;
  private began = 0;

  /** Starts again, after a task or a wait. A wait has yielded to the event loop already. */
  reset(): void {
    this.polls = this.fruitless = 0;
  }

  /** Counts a poll, and says whether the program must yield before it goes on. */
  mustYield(isReady: boolean): boolean {
    if (++this.polls < FREE_POLLS) return false;
    if (this.polls === FREE_POLLS) {
      this.began = performance.now();
      inNextTask(() => this.reset());
    }
    return (!isReady && ++this.fruitless >= SPINNING_POLLS) || performance.now() - this.began > LONGEST_TASK_MS;
  }
}
