import * as vk from '../../index.js';
import type { ImageSettings } from '../configuration.js';
import { StandInContext, type ContextOwner } from './context.js';
import { SwapchainFrame } from './frame.js';
import { leaveSession, type Session } from '../session.js';
import type { SwapchainKeeper } from './keeper.js';
import type { Frame, FrameStatistics, Presenter, PresenterOptions } from '../types.js';

/** Timings are collected this often even if nobody asks, well before a swapchain would forget them. */
const COLLECT_EVERY = 16;

/** The frame loop on a swapchain. */
export class CanvasPresenter implements Presenter, ContextOwner {
  readonly device: GPUDevice;
  readonly canvas: vk.VkCanvasWEB;
  readonly context: GPUCanvasContext;
  frame?: SwapchainFrame;
  destroyed = false;
  private readonly standIn: StandInContext;
  private readonly signal?: AbortSignal;
  private readonly acquired: vk.VkSemaphore;
  private readonly frameStarts: vk.VkSemaphore;
  private frameCount = 0n;
  private sleepCount = 0n;
  private waiting?: Promise<Frame>;
  /** Holds a loop back after a frame with nothing to show, which fills no queue. */
  private pause?: Promise<void>;

  constructor(
    private readonly session: Session,
    readonly keeper: SwapchainKeeper,
    { canvas, signal }: PresenterOptions,
  ) {
    this.device = session.gpu;
    this.canvas = canvas;
    this.standIn = new StandInContext(this);
    this.context = this.standIn.facade;
    (this.signal = signal)?.addEventListener('abort', this.onAbort);
    this.acquired = vk.vkCheck(vk.vkCreateSemaphore(session.device, {}));
    this.frameStarts = vk.vkCheck(
      vk.vkCreateSemaphore(session.device, {
        pNext: [
          { sType: vk.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, semaphoreType: vk.VK_SEMAPHORE_TYPE_TIMELINE },
        ],
      }),
    );
  }

  get format(): GPUTextureFormat {
    return vk.vkGetGPUTextureFormatWEB(this.keeper.settings.format);
  }

  get statistics(): FrameStatistics {
    return this.keeper.collectTimings().statistics();
  }

  get isIdle(): boolean {
    return !this.frame && !this.waiting;
  }

  nextFrame(): Promise<Frame> {
    return (this.waiting ??= this.startFrame().finally(() => (this.waiting = undefined)));
  }

  /** Whether it can still present, which it cannot once its device is lost. */
  isAlive(): boolean {
    return !this.destroyed && vk.vkGetSemaphoreCounterValue(this.session.device, this.frameStarts)[0] === vk.VK_SUCCESS;
  }

  /** An engine configures its context in the middle of a frame, which then needs a texture of the new kind. */
  reconfigure(settings: ImageSettings): void {
    if (this.destroyed || JSON.stringify(settings) === JSON.stringify(this.keeper.settings)) return;
    const { frame, keeper } = this;
    this.abandonFrame();
    try {
      keeper.recreate(settings);
    } finally {
      if (frame && (keeper.swapchain || keeper.recreate())) {
        this.frame = frame.take(
          vk.vkCheck(vk.vkTryAcquireNextImageWEB(this.session.device, keeper.swapchain!, this.acquired)),
        );
      } else frame?.outcome.settle(null);
    }
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.frame?.outcome.settle(null);
    this.frame = undefined;
    this.signal?.removeEventListener('abort', this.onAbort);
    this.keeper.destroy();
    for (const semaphore of [this.acquired, this.frameStarts]) vk.vkDestroySemaphore(this.session.device, semaphore);
    leaveSession(this.session);
  }

  private readonly onAbort = (): void => this.destroy();

  private async startFrame(): Promise<Frame> {
    const { keeper, frameStarts } = this;
    const { device } = this.session;
    if (this.pause) await this.pause;
    this.pause = undefined;
    this.throwIfDestroyed();
    if (this.frame) this.giveUpFrame();
    const presentId = ++this.frameCount;
    await this.sleep();
    for (let isStale = !keeper.swapchain; ;) {
      if (isStale && !keeper.recreate()) {
        await Promise.race([keeper.waitForSize(), this.device.lost]);
        this.throwIfDestroyed();
        vk.vkCheck(vk.vkGetSemaphoreCounterValue(device, frameStarts)); // Reports a lost device.
        continue;
      }
      const swapchain = keeper.swapchain!;
      const timeout = keeper.keepsToTicks ? 0 : vk.UINT64_MAX;
      const outcome = await vk.vkAcquireNextImageKHR(device, swapchain, timeout, this.acquired);
      this.throwIfDestroyed();
      isStale = outcome[0] !== vk.VK_NOT_READY;
      if (outcome[0] === vk.VK_SUCCESS && swapchain === keeper.swapchain) {
        keeper.updateSize();
        const frame: SwapchainFrame = new SwapchainFrame(presentId, keeper, () => this.present(frame));
        return (this.frame = frame.take(outcome[1]));
      }
      if (!isStale) await this.sleep();
      else if (outcome[0] !== vk.VK_ERROR_OUT_OF_DATE_KHR) {
        vk.vkCheck(outcome);
        this.clearAcquireSignal();
      }
    }
  }

  /** Waits for the pacer. */
  private async sleep(): Promise<void> {
    const { keeper, frameStarts, session } = this;
    if (!keeper.swapchain) return;
    const value = ++this.sleepCount;
    vk.vkCheck(vk.vkLatencySleepNV(session.device, keeper.swapchain, { signalSemaphore: frameStarts, value }));
    const wait = { pSemaphores: [frameStarts], pValues: [value] };
    const result = await vk.vkWaitSemaphores(session.device, wait, vk.UINT64_MAX);
    this.throwIfDestroyed();
    vk.vkCheck(result);
  }

  /** Whatever goes wrong here shows again in the next acquire, which deals with it. */
  private present(frame: SwapchainFrame): void {
    if (frame !== this.frame) return;
    if (!this.standIn.shows(frame)) {
      this.pause = new Promise((resolve) => setTimeout(resolve, this.keeper.history.refreshDuration / 2));
      return this.giveUpFrame();
    }
    this.frame = undefined;
    this.standIn.notePresent();
    const swapchain = this.keeper.swapchain!;
    const presentID = Number(BigInt.asUintN(32, frame.presentId));
    const result = vk.vkQueuePresentKHR(this.session.queue, {
      pNext: [
        { sType: vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR, pPresentIds: [frame.presentId] },
        { sType: vk.VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, pTimes: [{ presentID }] },
      ],
      pWaitSemaphores: [this.acquired],
      pSwapchains: [swapchain],
      pImageIndices: [frame.imageIndex],
    });
    const { outcome, presentId } = frame;
    if (result < 0) outcome.settle(null);
    else {
      this.keeper.lastPresentId = presentId;
      outcome.whenRead(() => void this.keeper.waitForOutcome(swapchain, presentId).then(() => outcome.settle(null)));
    }
    this.keeper.history.notePresent(presentID, frame);
    if (presentID % COLLECT_EVERY === 0) this.keeper.collectTimings();
  }

  /** Ends the frame under way with nothing to show. */
  private giveUpFrame(): void {
    this.frame!.outcome.settle(null);
    this.abandonFrame();
    this.standIn.clearIfDue();
  }

  private abandonFrame(): void {
    if (!this.frame) return;
    vk.vkReleaseSwapchainImagesKHR(this.session.device, {
      swapchain: this.keeper.swapchain!,
      pImageIndices: [this.frame.imageIndex],
    });
    this.clearAcquireSignal();
    this.frame = undefined;
  }

  private clearAcquireSignal(): void {
    vk.vkQueueSubmit(this.session.queue, [{ pWaitSemaphores: [this.acquired] }]);
  }

  private throwIfDestroyed(): void {
    if (this.destroyed) throw new DOMException('The presenter has been destroyed.', 'AbortError');
  }
}
