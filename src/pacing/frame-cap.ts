/** An interval within this share of a refresh of a whole number is that number: the refresh is known to 0.5 %. */
const WHOLE = 0.02;

/** A cap on the frame rate. */
export class FrameCap {
  /** The least time from one start to the next. Zero means no cap. */
  interval = 0;
  /** The earliest that the next frame may start. */
  nextStart = 0;

  /** Takes effect from the latest start. */
  setInterval(interval: number): void {
    if (this.nextStart) this.nextStart += interval - this.interval;
    this.interval = interval;
  }

  /** Whether a frame may start at the tick of `time`. A quarter of a refresh covers the jitter of timestamps. */
  allowsTick(time: number, refresh: number): boolean {
    return time + refresh / 4 >= this.nextStart;
  }

  /** A cap of whole refreshes keeps an even cadence. Any other carries its remainder on, to be right on average. */
  startedAtTick(time: number, refresh: number): void {
    const refreshes = this.interval / refresh;
    this.started(time, Math.abs(refreshes - Math.round(refreshes)) < WHOLE ? -Infinity : refresh);
  }

  /** Notes a start. If it is off by less than `slack`, the next one makes up for that. */
  started(time: number, slack: number): void {
    const { interval, nextStart } = this;
    const isNear = Math.abs(time - nextStart) < Math.min(interval, slack);
    this.nextStart = interval && (isNear ? nextStart : time) + interval;
  }
}
