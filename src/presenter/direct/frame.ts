import { inNextTask } from '../../base/tasks.js';
import type { FrameClock } from '../../swapchain/frame-clock.js';
import type { PredictingHistory } from '../predicting-history.js';
import { PresenterFrame } from '../frame.js';

/** What a direct frame needs of its presenter. */
export interface DirectFrameOwner {
  readonly clock: FrameClock;
  readonly history: PredictingHistory;
  /** The frame under way. */
  readonly frame?: DirectFrame;
  currentTexture(): GPUTexture;
}

/** A frame whose texture is the canvas's own, and so lasts only for the task. */
export class DirectFrame extends PresenterFrame {
  private image?: GPUTexture;
  private hasTaskEnded: () => boolean;

  constructor(
    presentId: bigint,
    private readonly owner: DirectFrameOwner,
    present: () => void,
  ) {
    super(presentId, present);
    const { clock } = owner;
    const { refresh, isOpen } = clock;
    this.hasTaskEnded = (): boolean => clock.refresh !== refresh || clock.isOpen !== isOpen;
    if (!isOpen) inNextTask(() => (this.hasTaskEnded = (): boolean => true));
  }

  /** Throws once the browser has taken the texture back. */
  checkTask(): void {
    if (!this.hasTaskEnded()) return;
    this.outcome.settle(null);
    throw new DOMException(
      'A direct frame must be drawn and presented in the task in which it began. Await nothing between nextFrame() and present(), or leave out direct.',
      'InvalidStateError',
    );
  }

  protected touch(): GPUTexture {
    if (this.owner.frame === this) {
      this.checkTask();
      // Asked each time, since an engine that resizes or configures the canvas gets a new one.
      return (this.image = this.owner.currentTexture());
    }
    if (this.image) return this.image;
    throw new DOMException('The frame is over. Draw between nextFrame() and present().', 'InvalidStateError');
  }

  protected history(): PredictingHistory {
    return this.owner.history;
  }
}
