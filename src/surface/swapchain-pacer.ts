import type { Cadence, PacedOutput } from '../pacing/output.js';
import { FrameStarter } from '../pacing/starter.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import { isFifo } from '../swapchain/present-modes.js';
import type { PresentRequest } from '../swapchain/present-request.js';
import type { FrameObserver } from '../swapchain/swapchain.js';
import type { BoundSwapchain } from './binding.js';

/** Ties a pacer to a swapchain. */
export class SwapchainPacer implements FrameObserver, PacedOutput {
  /** Hears of each present. */
  onPresent?: (request: PresentRequest) => void;
  readonly starter: FrameStarter;
  #wasPresentedLater = false;

  constructor(private readonly swapchain: BoundSwapchain) {
    this.starter = new FrameStarter(this);
    for (let count = 0; count < swapchain.rendering; count++) this.starter.pacer.presented();
  }

  get clock(): FrameClock {
    return this.swapchain.queue.clock;
  }

  get cadence(): Cadence {
    return isFifo(this.swapchain.mode) ? 'refreshes' : 'free';
  }

  get startsFrames(): boolean {
    return this.starter.pacer.isOn;
  }

  isClosed(): boolean {
    return this.swapchain.status() < 0;
  }

  waitingFrames(): number {
    return this.swapchain.queue.waiting.length;
  }

  spansTasks(): boolean {
    return this.#wasPresentedLater;
  }

  afterGpuWork(callback: () => void): void {
    this.swapchain.target.device.afterGpuWork(callback);
  }

  presented(request: PresentRequest): void {
    this.#wasPresentedLater = this.starter.startedAtTick && !this.clock.isOpen;
    this.starter.pacer.presented();
    this.onPresent?.(request);
  }

  rendered(): void {
    this.starter.pacer.finished();
  }

  changed(): void {
    this.starter.changed();
  }
}

/** The pacer of a swapchain, which gets one when it is first asked for. */
export function pacerOf(swapchain: BoundSwapchain): SwapchainPacer {
  return (swapchain.observer ??= new SwapchainPacer(swapchain)) as SwapchainPacer;
}
