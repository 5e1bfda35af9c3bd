import { SAMPLES } from './frame-costs.js';

/**
 * The frame that a browser keeps queued. Its compositor draws once in a refresh, so a frame that comes too late takes
 * the next one's turn, and so does each after it, until a refresh passes without a frame.
 */
export class Backlog {
  private exists = false;
  private isDraining = false;
  /** Frames that were on time, in a row, since the last skip. */
  private calm = SAMPLES;

  /** Notes how the frame of the refresh before did. */
  judge(wasLate: boolean): void {
    this.exists ||= wasLate;
    // A skip costs a frame, and pays only if those after it are on time. The latest frames have to promise that.
    this.isDraining = this.exists && this.calm >= SAMPLES;
    this.calm = wasLate || this.isDraining ? 0 : this.calm + 1;
  }

  /** Notes that the refresh before had no frame. A drain goes on until the GPU has caught up too. */
  rest(isGpuBusy: boolean): void {
    this.exists = false;
    this.isDraining &&= isGpuBusy;
  }

  /** Whether this refresh should pass without a frame. */
  get needsSkip(): boolean {
    return this.isDraining;
  }
}
