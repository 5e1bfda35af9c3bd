/** What the pacer needs to know of the world. Times are in nanoseconds. */
import type { Timers } from '../base/time.js';

/** Something that wants to hear of refreshes. */
export interface Ticked {
  tick(): void;
  isActive(): boolean;
}

/** The refreshes of a display. */
export interface PacingClock {
  readonly source: Timers;
  /** Counts the ticks so far. */
  readonly refresh: number;
  /** When the latest refresh began. */
  readonly time: number;
  /** Frames have stopped, and a slow timer ticks in their place. */
  readonly stalled: boolean;
  readonly estimator: { readonly duration: number };
  drive(client: Ticked): void;
  dismiss(client: Ticked): void;
}

/**
 * When frames can start.
 * - `ticks`: only at a tick, as in an engine's own frame callback.
 * - `refreshes`: at any time, but one for each refresh.
 * - `free`: at any time, since a later frame replaces an earlier one.
 */
export type Cadence = 'ticks' | 'refreshes' | 'free';

/** Where paced frames go. */
export interface PacedOutput {
  readonly clock: PacingClock;
  readonly cadence: Cadence;
  /** Whether it takes no more frames, so that nobody should be kept waiting. */
  isClosed(): boolean;
  /** How many presented frames wait for a rendering update to carry them. */
  waitingFrames(): number;
  /** Whether the latest frame began at a tick and was presented in a later task, so that it waits in any case. */
  spansTasks?(): boolean;
  /** Calls back once the GPU has done all that it has now. Only starts between ticks need it. */
  afterGpuWork?(callback: () => void): void;
}
