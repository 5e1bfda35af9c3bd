import type { PredictingHistory } from './predicting-history.js';
import { Outcome } from './outcome.js';
import type { Frame } from './types.js';

/** What a frame is, wherever its texture comes from. */
export abstract class PresenterFrame implements Frame {
  declare readonly texture: GPUTexture;
  width = 0;
  height = 0;
  readonly startedAt = performance.now();
  readonly outcome = new Outcome();
  private prediction?: number;

  constructor(
    readonly presentId: bigint,
    readonly present: () => void,
  ) {
    // An own property, so that a copy of the frame has it too.
    Object.defineProperty(this, 'texture', { enumerable: true, get: this.touch });
  }

  get predictedDisplayTime(): number {
    return (this.prediction ??= this.history().predict(this.startedAt));
  }

  get displayed(): Promise<number | null> {
    return this.outcome.read();
  }

  /** Gives the texture. */
  protected abstract touch(): GPUTexture;

  /** The presenter's history, up to date. */
  protected abstract history(): PredictingHistory;
}
