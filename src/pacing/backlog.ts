import { SAMPLES } from './frame-costs.js';

/**
 * The frame that a browser keeps queued. Its compositor draws once in a refresh, so a frame that comes too late takes
 * the next one's turn, and so does each after it, until a refresh passes without a frame.
 */
export class Backlog {
  #exists = false;
  #isDraining = false;
  /** Frames that were on time, in a row, since the last skip. */
  #calm = SAMPLES;

  /** Notes that the refresh before had a frame, and whether that is so late as to take this one's turn. */
  judge(isTurnTaken: boolean): void {
    this.#exists ||= isTurnTaken;
    // A skip costs a frame, and pays only if those after it are on time. The latest frames have to promise that.
    this.#isDraining = this.#exists && this.#calm >= SAMPLES;
    this.#calm = isTurnTaken || this.#isDraining ? 0 : this.#calm + 1;
  }

  /** Notes that the refresh before had no frame. A drain goes on until a turn is free. */
  rest(isTurnTaken: boolean): void {
    this.#exists = isTurnTaken;
    this.#isDraining &&= isTurnTaken;
  }

  /** Whether this refresh should pass without a frame. */
  get needsSkip(): boolean {
    return this.#isDraining;
  }
}
