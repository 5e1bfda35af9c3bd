import * as read from '../api/call/read.js';
import { refuseValue } from '../base/failure.js';
import { inNextTask, pendingTaskCount } from '../base/tasks.js';
import type { Cancel } from '../base/time.js';
import type { Device } from '../device/device.js';
import { FrameClock, type FrameSource } from '../swapchain/frame-clock.js';

/** How a stepped clock starts. */
export interface SteppedClockOptions {
  /** In hertz. Default: 60. */
  refreshRate?: number;
  /** See {@link SteppedClock.gpuTime}. Default: 0. */
  gpuTime?: number;
}

/** A display and a GPU whose time passes only when a test says so. Times are in nanoseconds, and start at one second. */
export interface SteppedClock {
  /** In hertz. A change takes effect from the next refresh. */
  refreshRate: number;
  /** How long the simulated GPU takes to render each present. It renders one at a time. */
  gpuTime: number;
  /** How many refreshes have begun. */
  readonly refresh: number;
  /** Whether nothing asks for a frame or waits on a timer. */
  readonly isIdle: boolean;
  now(): number;
  /** Runs refreshes. It resolves when the code that they woke has had its turn and real GPU work is done. */
  step(refreshes?: number): Promise<void>;
  /** Lets the time of some refreshes pass with no frames, as in a hidden tab. */
  stall(refreshes: number): Promise<void>;
  /** Moves the time on at once, as work on the CPU would. */
  spend(duration: number): void;
  /** As `requestAnimationFrame`, for an engine that runs from its own frame callback. */
  requestFrame(callback: (time: number) => void): void;
}

interface Timer {
  time: number;
  callback: () => void;
}

/** A loop that nothing holds back, as MAILBOX on an instant GPU, gets this many turns before time moves on. */
const MAX_TURNS = 64;

function nextTask(): Promise<void> {
  return new Promise(inNextTask);
}

/** The clock behind {@link SteppedClock}, with what the library needs of it. */
export class ManualClock implements SteppedClock, FrameSource {
  refresh = 0;
  readonly frameClock: FrameClock = new FrameClock(this);
  /** The devices whose real work a step waits for, so that fences signal at the same step in every run. */
  readonly devices = new Set<Device>();

  private time = 1e9;
  private refreshedAt = this.time;
  private rate = 60;
  private renderTime = 0;
  private gpuFreeAt = 0;
  private hidden = false;
  private frameCallbacks: ((time: number) => void)[] = [];
  private readonly timers: Timer[] = [];
  private running: Promise<unknown> = Promise.resolve();

  constructor({ refreshRate = 60, gpuTime = 0 }: SteppedClockOptions) {
    this.refreshRate = refreshRate;
    this.gpuTime = gpuTime;
  }

  get refreshRate(): number {
    return this.rate;
  }

  set refreshRate(rate: number) {
    this.rate =
      typeof rate === 'number' && rate >= 1 && rate <= 1e4
        ? rate
        : refuseValue('refreshRate', rate, 'Pass 1 to 10000 hertz');
    this.frameClock.estimator.assume(this.duration);
  }

  get gpuTime(): number {
    return this.renderTime;
  }

  set gpuTime(duration: number) {
    this.renderTime = read.time(duration, 'gpuTime');
  }

  private get duration(): number {
    return 1e9 / this.rate;
  }

  get isIdle(): boolean {
    return !this.frameCallbacks.length && !this.timers.length;
  }

  now(): number {
    return this.time;
  }

  isHidden(): boolean {
    return this.hidden;
  }

  spend(duration: number): void {
    this.time += read.integer(Math.round(read.time(duration, 'duration')), 'duration', 0, Number.MAX_SAFE_INTEGER);
  }

  requestFrame(callback: (time: number) => void): void {
    this.frameCallbacks.push(
      typeof callback === 'function' ? callback : refuseValue('callback', callback, 'Pass a function'),
    );
  }

  at(time: number, callback: () => void): Cancel {
    const timer = { time, callback };
    const cancel = (): boolean => {
      const index = this.timers.indexOf(timer);
      return index >= 0 && !!this.timers.splice(index, 1);
    };
    this.timers.splice(this.timers.findLastIndex((other) => other.time <= time) + 1, 0, timer);
    if (time <= this.time) inNextTask(() => cancel() && callback());
    return cancel;
  }

  /** Calls back when the simulated GPU has done what it has, and then `duration` more. */
  afterGpu(duration: number, callback: () => void): void {
    this.gpuFreeAt = Math.max(this.gpuFreeAt, this.time) + duration;
    this.at(this.gpuFreeAt, callback);
  }

  step(refreshes = 1): Promise<void> {
    return this.run(read.uint32(refreshes, 'refreshes'), false);
  }

  stall(refreshes: number): Promise<void> {
    return this.run(read.uint32(refreshes, 'refreshes'), true);
  }

  private run(refreshes: number, hidden: boolean): Promise<void> {
    const run = this.running.then(async () => {
      this.hidden = hidden;
      await this.settle();
      for (let count = 0; count < refreshes; count++) await this.runRefresh();
    });
    this.running = run.catch(() => undefined);
    return run;
  }

  private async runRefresh(): Promise<void> {
    const begins = this.refreshedAt + this.duration;
    while (this.timers[0]?.time <= begins) {
      const { time, callback } = this.timers.shift()!;
      this.time = Math.max(this.time, time);
      await this.settle(callback);
    }
    this.time = Math.max(this.time, begins);
    this.refreshedAt = begins;
    this.refresh++;
    // A thread that is still busy when the next refresh begins has missed this one.
    if (this.hidden || this.time >= begins + this.duration) return;

    for (const callback of this.frameCallbacks.splice(0)) {
      // Asked for first, so that only microtasks run between two callbacks.
      const microtasksDone = nextTask();
      callback(begins);
      await microtasksDone;
    }
    if (this.hasWorkUnderWay()) await this.settle();
  }

  /** Runs `callback`, and then everything that needs no more time. */
  private async settle(callback?: () => void): Promise<void> {
    callback?.();
    let turns = 0;
    do {
      for (const device of this.devices) {
        if (device.loss) this.devices.delete(device);
        else if (device.outstanding) await new Promise<void>((resolve) => device.afterGpuWork(resolve));
      }
      await nextTask();
    } while (this.hasWorkUnderWay() && ++turns < MAX_TURNS);
  }

  private hasWorkUnderWay(): boolean {
    return pendingTaskCount() > 0 || [...this.devices].some(({ outstanding }) => outstanding);
  }
}

/** Creates a clock. Surfaces and displays that share it refresh together. */
export function createSteppedClock(options: SteppedClockOptions = {}): SteppedClock {
  return new ManualClock(read.struct(options, 'options'));
}

/** The clock that a test has passed, or a new one. */
export function readClock(clock: SteppedClock | undefined): ManualClock {
  if (clock === undefined) return new ManualClock({});
  return clock instanceof ManualClock ? clock : refuseValue('clock', clock, 'Pass one from createSteppedClock');
}
