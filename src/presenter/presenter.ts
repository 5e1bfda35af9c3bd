import * as vk from '../index.js';
import { createContext, type ContextOwner } from './context.js';
import { joinSession, leaveSession, type Session } from './session.js';
import { SwapchainKeeper, type ImageSettings } from './swapchain-keeper.js';
import type { Frame, FrameStatistics, Presenter, PresenterOptions } from './types.js';

/** Timings are collected this often even if nobody asks, well before a swapchain would forget them. */
const COLLECT_EVERY = 16;

class PresenterFrame implements Frame {
  texture!: GPUTexture;
  width = 0;
  height = 0;
  imageIndex = 0;
  readonly startedAt = performance.now();
  private prediction?: number;

  constructor(
    readonly presentId: bigint,
    private readonly keeper: SwapchainKeeper,
    readonly present: () => void,
  ) {}

  get predictedDisplayTime(): number {
    return (this.prediction ??= this.keeper.collectTimings().predict(this.startedAt));
  }

  take(imageIndex: number): this {
    const texture = this.keeper.images[imageIndex];
    return Object.assign(this, { imageIndex, texture, width: texture.width, height: texture.height });
  }
}

class CanvasPresenter implements Presenter, ContextOwner {
  readonly device: GPUDevice;
  readonly context: GPUCanvasContext;
  private readonly acquired: vk.VkSemaphore;
  private readonly frameStarts: vk.VkSemaphore;
  private frameCount = 0n;
  private frame?: PresenterFrame;
  private waiting?: Promise<Frame>;
  private destroyed = false;

  constructor(
    private readonly session: Session,
    private readonly keeper: SwapchainKeeper,
    readonly canvas: vk.VkCanvasWEB,
  ) {
    this.device = session.gpu;
    this.context = createContext(this);
    this.acquired = vk.vkCheck(vk.vkCreateSemaphore(session.device, {}));
    this.frameStarts = vk.vkCheck(
      vk.vkCreateSemaphore(session.device, {
        pNext: [
          { sType: vk.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, semaphoreType: vk.VK_SEMAPHORE_TYPE_TIMELINE },
        ],
      }),
    );
  }

  get settings(): ImageSettings {
    return this.keeper.settings;
  }

  get format(): GPUTextureFormat {
    return vk.vkGetGPUTextureFormatWEB(this.settings.format);
  }

  get statistics(): FrameStatistics {
    return this.keeper.collectTimings().statistics();
  }

  nextFrame(): Promise<Frame> {
    return (this.waiting ??= this.startFrame().finally(() => (this.waiting = undefined)));
  }

  currentTexture(): GPUTexture | undefined {
    return this.frame?.texture;
  }

  /** An engine configures its context in the middle of a frame, which then needs a texture of the new kind. */
  reconfigure(settings: ImageSettings): void {
    if (this.destroyed || JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    const { frame, keeper } = this;
    this.abandonFrame();
    try {
      keeper.recreate(settings);
    } finally {
      if (frame && (keeper.swapchain || keeper.recreate())) {
        this.frame = frame.take(
          vk.vkCheck(vk.vkTryAcquireNextImageWEB(this.session.device, keeper.swapchain!, this.acquired)),
        );
      }
    }
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.frame = undefined;
    this.keeper.destroy();
    for (const semaphore of [this.acquired, this.frameStarts]) vk.vkDestroySemaphore(this.session.device, semaphore);
    leaveSession(this.session);
  }

  private async startFrame(): Promise<Frame> {
    const {
      session: { instance, device },
      keeper,
      frameStarts,
    } = this;
    this.throwIfDestroyed();
    this.abandonFrame();
    const presentId = ++this.frameCount;
    if (keeper.swapchain) {
      vk.vkCheck(vk.vkLatencySleepNV(device, keeper.swapchain, { signalSemaphore: frameStarts, value: presentId }));
      const result = await vk.vkWaitSemaphores(
        device,
        { pSemaphores: [frameStarts], pValues: [presentId] },
        vk.UINT64_MAX,
      );
      this.throwIfDestroyed();
      vk.vkCheck(result);
    }
    for (;;) {
      if (!keeper.swapchain && !keeper.recreate()) {
        await Promise.race([vk.vkWaitForSurfaceChangeWEB(instance, keeper.surface, vk.UINT64_MAX), this.device.lost]);
        this.throwIfDestroyed();
        vk.vkCheck(vk.vkGetSemaphoreCounterValue(device, frameStarts)); // Reports a lost device.
        continue;
      }
      const swapchain = keeper.swapchain!;
      const outcome = await vk.vkAcquireNextImageKHR(device, swapchain, vk.UINT64_MAX, this.acquired);
      this.throwIfDestroyed();
      if (outcome[0] === vk.VK_SUCCESS && swapchain === keeper.swapchain) {
        const frame: PresenterFrame = new PresenterFrame(presentId, keeper, () => this.present(frame));
        return (this.frame = frame.take(outcome[1]));
      }
      if (outcome[0] !== vk.VK_ERROR_OUT_OF_DATE_KHR) {
        vk.vkCheck(outcome);
        this.clearAcquireSignal();
      }
      keeper.recreate();
    }
  }

  /** Whatever goes wrong here shows again in the next acquire, which deals with it. */
  private present(frame: PresenterFrame): void {
    if (frame !== this.frame) return;
    this.frame = undefined;
    const presentID = Number(BigInt.asUintN(32, frame.presentId));
    vk.vkQueuePresentKHR(this.session.queue, {
      pNext: [{ sType: vk.VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, pTimes: [{ presentID }] }],
      pWaitSemaphores: [this.acquired],
      pSwapchains: [this.keeper.swapchain!],
      pImageIndices: [frame.imageIndex],
    });
    this.keeper.history.notePresent(presentID, frame.startedAt);
    if (presentID % COLLECT_EVERY === 0) this.keeper.collectTimings();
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

function checkOptions(options: PresenterOptions): void {
  if (typeof options !== 'object' || !options) throw new TypeError('createPresenter takes an object with a canvas.');
  const { maxFps = 0, presentMode } = options;
  if (!(typeof maxFps === 'number' && maxFps >= 0))
    throw new RangeError(`maxFps is ${String(maxFps)}. Pass a positive number, or leave it out.`);
  if (
    presentMode === vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
    presentMode === vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR
  ) {
    throw new RangeError('presentMode is a shared mode, which has no frames to hand out. Pass another.');
  }
}

/**
 * Creates a presenter for a canvas.
 * @throws `VkError` with the cause if there is no WebGPU, or if an option cannot be met.
 */
export async function createPresenter(options: PresenterOptions): Promise<Presenter> {
  checkOptions(options);
  const copy = { ...options };
  const session = await joinSession(copy.device);
  let keeper: SwapchainKeeper | undefined;
  try {
    keeper = new SwapchainKeeper(session, copy);
    keeper.start();
    return new CanvasPresenter(session, keeper, copy.canvas);
  } catch (error) {
    keeper?.destroy();
    leaveSession(session);
    throw error;
  }
}
