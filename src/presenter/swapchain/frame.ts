import type { PredictingHistory } from '../predicting-history.js';
import { PresenterFrame } from '../frame.js';
import type { SwapchainKeeper } from './keeper.js';

/** A frame, with the swapchain image that it has now. */
export class SwapchainFrame extends PresenterFrame {
  imageIndex = 0;
  /** Whether the texture has been asked for, and so may have been drawn to. */
  isTouched = false;
  private image?: GPUTexture;

  constructor(
    presentId: bigint,
    private readonly keeper: SwapchainKeeper,
    present: () => void,
  ) {
    super(presentId, present);
  }

  /** Gives the frame an image of the current swapchain. */
  take(imageIndex: number): this {
    const { images, size } = this.keeper;
    return Object.assign(this, size, { imageIndex, image: images[imageIndex], isTouched: false });
  }

  /** Forgets what has been drawn. */
  discard(): void {
    this.isTouched = false;
  }

  protected touch(): GPUTexture {
    this.isTouched = true;
    return this.image!;
  }

  protected history(): PredictingHistory {
    return this.keeper.collectTimings();
  }
}
