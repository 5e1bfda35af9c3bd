import type { SwapchainKeeper } from './swapchain-keeper.js';
import type { Frame } from './types.js';

/** A frame, with the image that it has now. */
export class PresenterFrame implements Frame {
  declare readonly texture: GPUTexture;
  width = 0;
  height = 0;
  imageIndex = 0;
  /** Whether the texture has been asked for, and so may have been drawn to. */
  isTouched = false;
  readonly startedAt = performance.now();
  private image?: GPUTexture;
  private prediction?: number;

  constructor(
    readonly presentId: bigint,
    private readonly keeper: SwapchainKeeper,
    readonly present: () => void,
  ) {
    // An own property, so that a copy of the frame has it too.
    Object.defineProperty(this, 'texture', { enumerable: true, get: this.touch });
  }

  get predictedDisplayTime(): number {
    return (this.prediction ??= this.keeper.collectTimings().predict(this.startedAt));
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

  private touch(): GPUTexture {
    this.isTouched = true;
    return this.image!;
  }
}
