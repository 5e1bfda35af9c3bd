import { MILLISECOND, type Cancel } from '../base/time.js';
import type { ClockClient, FrameClock } from '../swapchain/frame-clock.js';
import { isFifo } from '../swapchain/present-modes.js';
import type { PresentRequest } from '../swapchain/present-request.js';
import type { FrameObserver, Swapchain } from '../swapchain/swapchain.js';

/** How many frames the CPU and GPU costs are judged by. */
const SAMPLES = 9;
/** How much sooner than predicted a frame starts, since timers fire late and costs vary. */
const MARGIN = 1.5 * MILLISECOND;
/** News of the GPU that comes within this share of a frame's CPU time after its present was probably held up by it. */
const HELD_UP = 0.5;
/** What is believed of a cost that was held up. */
const LEAN = 0.85;
/** A capped frame that starts later than this does not make up for it. */
const TIMER_SLACK = 2 * MILLISECOND;

/** The median of the latest samples. They start as zeros, so that a first frame which compiles shaders decides nothing. */
class Cost {
  value = 0;
  private readonly samples = new Array<number>(SAMPLES).fill(0);

  add(sample: number): void {
    this.samples.shift();
    this.samples.push(sample);
    this.value = [...this.samples].sort((a, b) => a - b)[SAMPLES >> 1];
  }
}

/**
 * Decides when a frame starts. While the GPU keeps up with the display, that is at the tick, in time for the same
 * rendering update. When it does not, it is so that the frame is submitted just as the GPU finishes the last one.
 */
export class Pacer implements FrameObserver, ClockClient {
  /** Hears of each present. */
  onPresent?: (request: PresentRequest) => void;

  private lowLatency = false;
  private minimumInterval = 0;
  private clock: FrameClock;
  private readonly cpu = new Cost();
  private readonly gpu = new Cost();
  private readonly sleepers: (() => void)[] = [];
  private alarm?: { time: number; cancel: Cancel };
  private startedAt = 0;
  private startedAtTick = false;
  private startRefresh = 0;
  private nextStart = 0;
  private lastQueuedAt = 0;
  private lastRenderedAt = 0;
  /** The last frame began at a tick but was presented in a later task, so it waits a refresh in any case. */
  private spansTasks = false;

  constructor(private readonly swapchain: Swapchain) {
    this.clock = swapchain.queue.clock;
  }

  /** `minimumInterval` is the frame-rate cap, as the least time from one start to the next. */
  configure(lowLatency: boolean, minimumInterval: number): void {
    if (lowLatency === this.lowLatency && minimumInterval === this.minimumInterval) return;
    if (this.nextStart) this.nextStart += minimumInterval - this.minimumInterval;
    this.lowLatency = lowLatency;
    this.minimumInterval = minimumInterval;
    this.changed();
  }

  get startsFrames(): boolean {
    return this.lowLatency || this.minimumInterval > 0;
  }

  /** Calls back when the next frame should start. */
  sleep(wake: () => void): void {
    this.sleepers.push(wake);
    this.changed();
  }

  presented(request: PresentRequest): void {
    if (this.startedAt) this.cpu.add(request.queuedAt - this.startedAt);
    this.spansTasks = this.startedAtTick && !this.clock.isOpen;
    this.startedAt = 0;
    this.lastQueuedAt = request.queuedAt;
    this.onPresent?.(request);
  }

  rendered({ queuedAt, renderedAt }: PresentRequest): void {
    const sample = renderedAt - Math.max(queuedAt, this.lastRenderedAt);
    // When the next frame kept the thread busy, the GPU finished at some unknown earlier time. Taking such a sample
    // as it is would delay the next start, and so the next sample, without end. Leaning low makes frames start
    // sooner, which keeps the GPU fed, until a true sample comes.
    const wasHeldUp = this.lastQueuedAt > queuedAt && renderedAt - this.lastQueuedAt < this.cpu.value * HELD_UP;
    const atLeast = sample - (renderedAt - this.lastQueuedAt) - this.cpu.value;
    this.gpu.add(wasHeldUp ? Math.max(atLeast, Math.min(sample, this.gpu.value) * LEAN) : sample);
    this.lastRenderedAt = renderedAt;
    this.changed();
  }

  changed(): void {
    const { clock } = this.swapchain.queue;
    if (clock !== this.clock) {
      this.clock.dismiss(this);
      this.clock = clock;
      this.startRefresh = 0;
      this.setAlarm(Infinity);
    }
    this.advance(false);
  }

  tick(): void {
    this.advance(true);
  }

  isActive(): boolean {
    return this.sleepers.length > 0;
  }

  private advance(atTick: boolean): void {
    while (this.sleepers.length) {
      const now = this.clock.source.now();
      const start = this.swapchain.status() < 0 ? now : this.startTime(now, atTick);
      if (start > now) {
        // An alarm that is early only looks again, which is cheaper than moving it each time the estimate moves.
        if (start < (this.alarm?.time ?? Infinity)) this.setAlarm(start);
        return this.clock.drive(this);
      }
      this.begin(now, atTick);
      this.sleepers.shift()!();
    }
    this.setAlarm(Infinity);
  }

  private setAlarm(time: number): void {
    this.alarm?.cancel();
    const ring = (): void => {
      this.alarm = undefined;
      this.changed();
    };
    this.alarm = time < Infinity ? { time, cancel: this.clock.source.at(time, ring) } : undefined;
  }

  /** When the next frame should start, as far as is known now. Infinity means not before the next event. */
  private startTime(now: number, atTick: boolean): number {
    const { mode, rendering, queue } = this.swapchain;
    if (!this.startsFrames) return now;
    const refresh = this.clock.estimator.duration;
    const gpuKeepsUp = !this.lowLatency || this.gpu.value < refresh;
    // While the GPU keeps up, a second unfinished frame is most likely one whose news has yet to reach the thread.
    if (this.lowLatency && rendering > (gpuKeepsUp && isFifo(mode) ? 2 : 1)) return Infinity;

    if (this.clock.stalled || (isFifo(mode) && gpuKeepsUp)) {
      const isBackedUp = this.lowLatency && queue.waiting.length > (this.spansTasks ? 1 : 0);
      const isCapped = this.clock.time + refresh / 4 < this.nextStart;
      return atTick && this.startRefresh < this.clock.refresh && !isBackedUp && !isCapped ? now : Infinity;
    }
    if (!this.lowLatency) return this.nextStart;
    if (queue.waiting.length > 1) return Infinity;
    const gpuFreeAt = rendering ? Math.max(this.lastQueuedAt, this.lastRenderedAt) + this.gpu.value : 0;
    return Math.max(this.nextStart, gpuFreeAt - this.cpu.value - MARGIN);
  }

  private begin(now: number, atTick: boolean): void {
    const interval = this.minimumInterval;
    const time = atTick ? this.clock.time : now;
    const refreshes = interval / this.clock.estimator.duration;
    // A cap of whole refreshes keeps an even cadence. Any other carries its remainder on, to be right on average.
    const isWhole = atTick && Math.abs(refreshes - Math.round(refreshes)) < 0.02;
    const carries =
      !isWhole && time - this.nextStart < Math.min(interval, atTick ? this.clock.estimator.duration : TIMER_SLACK);
    this.nextStart = interval && (carries ? this.nextStart : time) + interval;
    this.startedAt = now;
    this.startedAtTick = atTick;
    this.startRefresh = this.clock.refresh;
  }
}

/** The pacer of a swapchain, which gets one when it is first asked for. */
export function pacerOf(swapchain: Swapchain): Pacer {
  return (swapchain.observer ??= new Pacer(swapchain)) as Pacer;
}
