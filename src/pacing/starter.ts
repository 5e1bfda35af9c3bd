import { inNextTask } from '../base/tasks.js';
import type { Cancel } from '../base/time.js';
import type { PacedOutput, PacingClock, Ticked } from './output.js';
import { Pacer } from './pacer.js';

/** Wakes a loop at the times that its pacer gives. */
export class FrameStarter implements Ticked {
  readonly pacer: Pacer;
  /** Whether the latest frame started at a tick. */
  startedAtTick = false;
  #clock: PacingClock;
  readonly #sleepers: (() => void)[] = [];
  #alarm?: { time: number; cancel: Cancel };

  constructor(private readonly output: PacedOutput) {
    this.#clock = output.clock;
    this.pacer = new Pacer(output, this.changed);
  }

  /** Calls back when the next frame should start. */
  sleep(wake: () => void): void {
    this.#sleepers.push(wake);
    this.changed();
  }

  /** Looks again, as the output may have changed. */
  readonly changed = (): void => {
    const { clock } = this.output;
    if (clock !== this.#clock) {
      this.#clock.dismiss(this);
      this.#clock = clock;
      this.pacer.changedClock();
      this.#setAlarm(Infinity);
    }
    this.#advance(false);
  };

  tick(): void {
    this.#advance(true);
    // This update carries the frame that is in the way.
    if (this.#sleepers.length && this.output.waitingFrames()) inNextTask(this.changed);
  }

  isActive(): boolean {
    return this.#sleepers.length > 0;
  }

  #advance(atTick: boolean): void {
    while (this.#sleepers.length) {
      const now = this.#clock.source.now();
      const start = this.pacer.startTime(now, atTick);
      if (start > now) {
        // An alarm that is early only looks again, which is cheaper than moving it each time the estimate moves.
        if (start < (this.#alarm?.time ?? Infinity)) this.#setAlarm(start);
        return this.#clock.drive(this);
      }
      this.pacer.started(now, (this.startedAtTick = atTick));
      this.#sleepers.shift()!();
    }
    this.#setAlarm(Infinity);
  }

  #setAlarm(time: number): void {
    this.#alarm?.cancel();
    const ring = (): void => {
      this.#alarm = undefined;
      this.changed();
    };
    this.#alarm = time < Infinity ? { time, cancel: this.#clock.source.at(time, ring) } : undefined;
  }
}
