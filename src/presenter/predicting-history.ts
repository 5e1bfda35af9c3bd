import { FrameHistory } from './frame-history.js';

/** The history of a loop that hands out frames, each with the time at which it should be displayed. */
export class PredictingHistory extends FrameHistory {
  private latestPrediction = { startedAt: 0, time: 0 };

  /**
   * When a frame that starts at `startedAt` will be displayed. Loops animate by this time, so it never goes back: while
   * the latency falls, it runs at half speed.
   */
  predict(startedAt: number): number {
    const latest = this.latestPrediction;
    const estimate = this.estimate(startedAt);
    if (startedAt < latest.startedAt) return Math.min(estimate, latest.time);
    const time = Math.max(estimate, latest.time + (startedAt - latest.startedAt) / 2);
    this.latestPrediction = { startedAt, time };
    return time;
  }

  /** After the usual latency, on the nearest refresh. */
  private estimate(startedAt: number): number {
    const { refreshDuration } = this;
    const anchor = this.recent.at(-1)?.displayedAt ?? startedAt;
    const refreshes = Math.round((startedAt + (this.latency() || refreshDuration) - anchor) / refreshDuration);
    return anchor + Math.max(refreshes, Math.floor((startedAt - anchor) / refreshDuration) + 1) * refreshDuration;
  }
}
