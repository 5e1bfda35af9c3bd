import { endStreak, inNextTask } from '../base/tasks.js';
import { MILLISECOND, type Cancel, type Timers } from '../base/time.js';
import { RefreshEstimator } from './refresh-estimator.js';

/** Where refreshes come from: a window, a worker, or a test. */
export interface FrameSource extends Timers {
  /** As `requestAnimationFrame`: callbacks run in the order asked for, and microtasks drain between them. */
  requestFrame(callback: (time: number) => void): void;
  /** Makes the pending requests anew, in their order. Only a source whose requests a page can cancel has it. */
  renewFrames?(): void;
  /** Whether frames are known not to come. */
  isHidden(): boolean;
}

/** Something that a clock drives. */
export interface ClockClient {
  /** A refresh has begun: complete what was displayed, and wake those who wait. Or, stalled, give up on display. */
  tick(): void;
  /** Choose what this rendering update carries. It may be called again in the same update. */
  latch?(): void;
  /** Submit what {@link latch} recorded. */
  flush?(): void;
  /** Whether it needs another refresh. */
  isActive(): boolean;
  /** Whether the GPU has work of an earlier refresh left. */
  isBehind?(): boolean;
}

/** Something that the present barrier holds in step with others. */
export interface BarrierMember {
  isReadyForBarrier(): boolean;
}

/** Refreshes taken after the last client has gone quiet, so that a pause between frames does not stop the clock. */
const LINGER = 10;
const WATCHDOG_INTERVAL = 100 * MILLISECOND;
/** One silent check may only mean that the thread was blocked, after which the timer can run before the frame. */
const SILENT_CHECKS_TO_STALL = 5;

/**
 * Drives all surfaces of a window or worker. Each rendering update has two callbacks. The first wakes the
 * application, whose code runs in the microtasks that follow, and the second latches what that code presented.
 */
export class FrameClock {
  /** Counts the ticks so far, stalled ones included. */
  refresh = 0;
  /** When the latest refresh began. */
  time = 0;
  /** True between the two callbacks, when a present still makes this rendering update. */
  isOpen = false;
  /** Frames have stopped, and a slow timer ticks in their place. */
  stalled = false;
  readonly estimator = new RefreshEstimator();
  /** Those that the present barrier holds in step. */
  readonly barrierMembers = new Set<BarrierMember>();
  /** Whether every member of the barrier had a request when this round of latching began. */
  barrierIsOpen = false;

  readonly #clients = new Set<ClockClient>();
  readonly #knownClients = new WeakSet<ClockClient>();
  #requested = false;
  /** An engine may start its own frame callback in its first frame. That has to run before the second. */
  #renewsAtClose = false;
  #linger = 0;
  /** Whether the coming tick directly follows the latest, so that their distance says something of the display. */
  #consecutive = false;
  #wasBusy = false;
  #cancelWatchdog?: Cancel;
  #silentChecks = 0;
  #latestTail?: object;
  #tailRefresh = -1;

  constructor(readonly source: FrameSource) {}

  /** Drives `client` until it is no longer active. */
  drive(client: ClockClient): void {
    // Some pages end a scene by cancelling every frame request and timer. The next scene must not wait for those.
    if (this.#requested && this.source.renewFrames && !this.#knownClients.has(client)) {
      if (this.isOpen) this.#renewsAtClose = true;
      inNextTask(() => this.renew());
    }
    this.#knownClients.add(client);
    this.#clients.add(client);
    this.#linger = LINGER;
    this.#requestUpdate();
    if (!this.#cancelWatchdog) this.#watch();
  }

  /** Asks anew for the frame and the timer that it waits for. Within a rendering update, that gives up the update. */
  renew(): void {
    this.source.renewFrames?.();
    if (this.#cancelWatchdog) this.#watch();
  }

  /** Stops driving `client`, which has gone to another clock. */
  dismiss(client: ClockClient): void {
    this.#clients.delete(client);
  }

  /**
   * Latches once more, behind the application's own frame callback. A present from outside the two callbacks may
   * come from one that runs after both, and would then miss every rendering update by a hair.
   */
  followApplication(): void {
    if (this.isOpen || this.#tailRefresh === this.refresh) return;
    this.#tailRefresh = this.refresh;
    const tail = (time: number): void => {
      if (time === this.time) this.#latch();
      if (this.#latestTail === tail && this.#requested) this.source.requestFrame(tail);
    };
    this.#latestTail = tail;
    // By the time of a microtask, the application's callback has asked for its next frame.
    queueMicrotask(() => this.source.requestFrame(tail));
  }

  #requestUpdate(): void {
    if (this.#requested) return;
    this.#requested = true;
    this.source.requestFrame(this.#open);
    this.source.requestFrame(this.#close);
  }

  readonly #open = (time: number): void => {
    let busy = this.source.now() - time > this.estimator.duration / 2;
    for (const client of this.#clients) busy ||= !!client.isBehind?.();
    if (this.#consecutive && !this.stalled) this.estimator.add(time - this.time, busy || this.#wasBusy);
    this.#wasBusy = busy;

    this.#requested = this.stalled = false;
    this.#silentChecks = 0;
    this.#linger = this.#clients.size ? LINGER : this.#linger - 1;
    this.#consecutive = this.#linger > 0;
    if (this.#consecutive) this.#requestUpdate();
    this.isOpen = true;
    this.#tick(time);
  };

  readonly #close = (): void => {
    this.isOpen = false;
    this.#latch();
    this.#wasBusy ||= this.source.now() - this.time > this.estimator.duration * 0.75;
    this.#dismissIdleClients();
    if (this.#renewsAtClose) this.renew();
    this.#renewsAtClose = false;
  };

  #tick(time: number): void {
    endStreak();
    this.refresh++;
    this.time = time;
    for (const client of this.#clients) client.tick();
  }

  #latch(): void {
    this.barrierIsOpen = true;
    for (const member of this.barrierMembers) this.barrierIsOpen &&= member.isReadyForBarrier();
    for (const client of this.#clients) client.latch?.();
    for (const client of this.#clients) client.flush?.();
  }

  #dismissIdleClients(): void {
    for (const client of this.#clients) if (!client.isActive()) this.#clients.delete(client);
  }

  #watch(): void {
    this.#cancelWatchdog?.();
    this.#cancelWatchdog = this.source.at(this.source.now() + WATCHDOG_INTERVAL, () => {
      // The page may have cancelled the requests.
      if (this.source.now() - this.time > WATCHDOG_INTERVAL / 2) this.source.renewFrames?.();
      if (++this.#silentChecks >= (this.source.isHidden() ? 1 : SILENT_CHECKS_TO_STALL)) {
        this.stalled = true;
        this.#tick(this.source.now());
        this.#dismissIdleClients();
      }
      this.#cancelWatchdog = undefined;
      if (this.#clients.size) this.#watch();
    });
  }
}
