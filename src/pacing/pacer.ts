import { MILLISECOND } from '../base/time.js';
import { Backlog } from './backlog.js';
import { FrameCap } from './frame-cap.js';
import { FrameCosts } from './frame-costs.js';
import type { PacedOutput } from './output.js';

/** How late a timer may ring: delays are whole milliseconds, rounded up, and the task then needs its turn. */
const TIMER_SLACK = 2 * MILLISECOND;
/** The share of a refresh by which a frame has to be presented. Chromium was measured to take 0.72, and not 0.84. */
const DEADLINE = 0.75;
/** One frame on the GPU and one behind it keep it fed. Any more only wait. */
const MAX_UNFINISHED = 2;

/**
 * Decides when a frame starts, from what the GPU has finished.
 * - A frame that fits into a refresh starts at the tick, in time for the same rendering update.
 * - A longer one starts when the GPU is free, or sooner by its time on the CPU if that is worth overlapping.
 */
export class Pacer {
  #lowLatency = false;
  private readonly costs = new FrameCosts();
  private readonly cap = new FrameCap();
  readonly #backlog = new Backlog();
  /** When the frame under way started. */
  #startedAt?: number;
  /** The refresh in which the latest frame started. */
  #startedRefresh = -Infinity;
  #presentedAt = -Infinity;
  #judgedRefresh = -1;
  /** The GPU has finished the frames, and is now at the browser's work of showing the last one. */
  #isCompositing = false;

  /** `onChange` hears that {@link startTime} may have another answer. */
  constructor(
    private readonly output: PacedOutput,
    private readonly onChange?: () => void,
  ) {}

  /** Whether it holds frames back at all. */
  get isOn(): boolean {
    return this.#lowLatency || this.cap.interval > 0;
  }

  /** `minimumInterval` is the frame-rate cap, as the least time from one start to the next. */
  configure(lowLatency: boolean, minimumInterval: number): void {
    if (lowLatency === this.#lowLatency && minimumInterval === this.cap.interval) return;
    this.#lowLatency = lowLatency;
    this.cap.setInterval(minimumInterval);
    this.onChange?.();
  }

  /** When the next frame should start, as far as is known now. Infinity means not before the next event. */
  startTime(now: number, atTick: boolean): number {
    const { output, cap } = this;
    const { clock, cadence } = output;
    if ((!this.isOn && cadence !== 'ticks') || output.isClosed()) return now;
    if (cadence !== 'free' || clock.stalled) {
      if (clock.refresh === this.#startedRefresh) return Infinity;
      if (atTick) this.#judgeLastRefresh();
    }
    if (this.#keepsToTicks()) return atTick && this.#takesTick(now) ? now : Infinity;
    if (!this.#lowLatency) return cap.nextStart;
    if (output.waitingFrames() > (cadence === 'free' ? 1 : 0)) return Infinity;
    // The browser sends a tick when it is ready for another frame.
    if (this.#isCompositing && !atTick) return Infinity;
    return Math.max(cap.nextStart, this.costs.unfinished.length < MAX_UNFINISHED ? this.#idealStart(now) : Infinity);
  }

  /** Notes that a frame has started. */
  started(now: number, atTick: boolean): void {
    const { refresh, time, estimator } = this.output.clock;
    if (atTick) this.cap.startedAtTick(time, estimator.duration);
    else this.cap.started(now, TIMER_SLACK);
    this.#startedAt = now;
    this.#startedRefresh = refresh;
  }

  /** Notes that a frame has been handed to the GPU. */
  presented(): void {
    const { source } = this.output.clock;
    this.#presentedAt = source.now();
    this.costs.presented(source, this.#startedAt);
    this.#startedAt = undefined;
  }

  /** Notes that the GPU has finished the oldest of its frames. */
  finished(): void {
    const { output, costs } = this;
    costs.finished(output.clock.source.now());
    if (this.#lowLatency && !costs.unfinished.length && !this.#keepsToTicks() && !this.#fits() && !this.#overlaps()) {
      // A frame that started now would queue behind the compositor. Asking again tells when that is through.
      this.#isCompositing = true;
      output.afterGpuWork!(() => {
        this.#isCompositing = false;
        this.onChange?.();
      });
    }
    this.onChange?.();
  }

  /** Forgets the latest tick, because the output has another clock now. */
  changedClock(): void {
    this.#startedRefresh = -Infinity;
  }

  /** Whether the usual frame is over within its refresh. */
  #fits(): boolean {
    const { cpu, gpu } = this.costs;
    return cpu.median + gpu.median < this.output.clock.estimator.duration;
  }

  /** Whether to start ahead of the GPU: that gains more than its aim can be off by, or the GPU keeps up anyway. */
  #overlaps(): boolean {
    const { cpu, gpu } = this.costs;
    return cpu.median > this.#aimError() || gpu.median < this.output.clock.estimator.duration;
  }

  /** How far a start may miss the moment at which the GPU comes free. */
  #aimError(): number {
    return TIMER_SLACK + Math.min(this.costs.gpu.spread, this.costs.cpu.median / 2);
  }

  /**
   * How much sooner than predicted a frame starts, so that the GPU is seldom left idle. News that comes during a
   * frame's time on the CPU is dated to the middle of that, which is off by a quarter of it on average.
   */
  #margin(): number {
    return this.#aimError() + this.costs.cpu.median / 4;
  }

  /** Whether frames start only at ticks. Starting between them gains nothing unless the work sets the rate. */
  #keepsToTicks(): boolean {
    const { cadence, clock } = this.output;
    const { cpu, gpu } = this.costs;
    if (cadence === 'ticks' || clock.stalled) return true;
    return (
      cadence !== 'free' &&
      (!this.#lowLatency || this.#fits() || this.cap.interval > Math.max(cpu.median, gpu.median) + this.#margin())
    );
  }

  /** The start with which a frame reaches the GPU as that comes free. Infinity means when it says that it has. */
  #idealStart(now: number): number {
    const { costs } = this;
    if (!costs.unfinished.length) return now;
    return this.#overlaps() ? costs.gpuFreeAt(now) - costs.cpu.median - this.#margin() : Infinity;
  }

  #takesTick(now: number): boolean {
    const { output } = this;
    const { time, estimator } = output.clock;
    const unfinished = this.costs.unfinished.length;
    if (!this.cap.allowsTick(time, estimator.duration)) return false;
    // A browser also stops its frames while the GPU is far behind, and more work would only keep it so.
    if (output.clock.stalled && unfinished) return false;
    if (!this.#lowLatency) return true;
    if (output.waitingFrames() > (output.spansTasks?.() ? 1 : 0) || this.#backlog.needsSkip) return false;
    if (this.#fits()) return unfinished < MAX_UNFINISHED;
    // The next chance is a refresh away, so this one is taken if that would leave the GPU idle.
    return unfinished <= MAX_UNFINISHED && this.#idealStart(now) < time + estimator.duration;
  }

  #judgeLastRefresh(): void {
    const { refresh, time, estimator } = this.output.clock;
    if (refresh === this.#judgedRefresh) return;
    this.#judgedRefresh = refresh;
    const missedDeadline = this.#presentedAt > time - (1 - DEADLINE) * estimator.duration;
    const isTurnTaken = missedDeadline || this.costs.unfinished.length > 0;
    if (refresh === this.#startedRefresh + 1) this.#backlog.judge(isTurnTaken);
    else this.#backlog.rest(isTurnTaken);
  }
}
