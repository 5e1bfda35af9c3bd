import { extent, fitExtent, sameExtent } from '../../base/extent.js';
import type { Cancel } from '../../base/time.js';
import { hostOf, watchHost, type CanvasHost } from '../../canvas/canvas-host.js';
import * as vk from '../../index.js';
import type { Cadence, PacedOutput } from '../../pacing/output.js';
import { FrameStarter } from '../../pacing/starter.js';
import type { FrameClock } from '../../swapchain/frame-clock.js';
import { CanvasFrames } from '../canvas-frames.js';
import { DirectFrame, type DirectFrameOwner } from './frame.js';
import { PredictingHistory } from '../predicting-history.js';
import { pacerSettings } from '../options.js';
import { leaveSession, type Session } from '../session.js';
import type { Frame, FrameStatistics, Presenter, PresenterOptions } from '../types.js';
import { watchDevice, type WatchedDevice } from '../watched-device.js';

/** The frame loop with no swapchain. Its surface only tells it of the canvas. */
export class DirectPresenter implements Presenter, PacedOutput, DirectFrameOwner {
  readonly device: GPUDevice;
  readonly cadence: Cadence;
  readonly history = new PredictingHistory();
  frame?: DirectFrame;
  private readonly canvas: vk.VkCanvasWEB;
  private readonly canvasContext: GPUCanvasContext;
  private readonly host: CanvasHost;
  private readonly watched: WatchedDevice;
  private readonly starter: FrameStarter;
  private readonly frames: CanvasFrames;
  private readonly maxSide: number;
  private readonly signal?: AbortSignal;
  private readonly unwatch: Cancel;
  /** The size of the drawing buffer as the presenter left it. */
  private bufferSize: vk.VkExtent2D;
  private isContextShared = false;
  private destroyed = false;
  private frameCount = 0n;
  private waiting?: Promise<Frame>;

  constructor(
    private readonly session: Session,
    private readonly surface: vk.VkSurfaceKHR,
    private readonly configuration: GPUCanvasConfiguration,
    options: PresenterOptions,
  ) {
    const [lowLatency, minimumInterval] = pacerSettings(options);
    const canvas = (this.canvas = options.canvas);
    this.maxSide = this.capabilities().maxImageExtent.width;
    this.device = session.gpu;
    this.watched = watchDevice(this.device);
    this.bufferSize = extent(canvas.width, canvas.height);
    this.canvasContext = (canvas as OffscreenCanvas).getContext('webgpu')!;
    this.canvasContext.configure(configuration);
    this.host = hostOf(canvas);
    this.cadence = lowLatency ? 'refreshes' : 'ticks';
    this.starter = new FrameStarter(this);
    this.starter.pacer.configure(lowLatency, minimumInterval);
    this.frames = new CanvasFrames(this.starter.pacer, this.history);
    this.unwatch = watchHost(this.host, this.starter.changed);
    (this.signal = options.signal)?.addEventListener('abort', this.onAbort);
  }

  get context(): GPUCanvasContext {
    this.isContextShared = true;
    return this.canvasContext;
  }

  get format(): GPUTextureFormat {
    return (this.canvasContext.getConfiguration?.() ?? this.configuration).format;
  }

  get statistics(): FrameStatistics {
    return this.history.statistics();
  }

  get clock(): FrameClock {
    return this.host.clock;
  }

  nextFrame(): Promise<Frame> {
    return (this.waiting ??= this.startFrame().finally(() => (this.waiting = undefined)));
  }

  /** Whether it can still present, which it cannot once its device is lost. */
  isAlive(): boolean {
    return !this.destroyed && !this.watched.isLost;
  }

  isClosed(): boolean {
    return !this.isAlive() || this.host.isLost();
  }

  waitingFrames(): number {
    return Number(this.frames.isWaiting(this.clock));
  }

  afterGpuWork(callback: () => void): void {
    this.watched.waits.add(callback);
  }

  currentTexture(): GPUTexture {
    return this.canvasContext.getCurrentTexture();
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.abandonFrame();
    this.history.close();
    this.starter.changed();
    this.signal?.removeEventListener('abort', this.onAbort);
    this.unwatch();
    vk.vkDestroySurfaceKHR(this.session.instance, this.surface);
    leaveSession(this.session);
  }

  private readonly onAbort = (): void => this.destroy();

  private async startFrame(): Promise<Frame> {
    this.abandonFrame();
    for (;;) {
      await new Promise<void>((wake) => this.starter.sleep(wake));
      if (this.isClosed()) this.throwCause();
      const size = fitExtent(this.host.size() ?? this.canvas, this.maxSide);
      if (size.width) {
        this.fitBuffer(size);
        const frame: DirectFrame = new DirectFrame(++this.frameCount, this, () => this.present(frame));
        return (this.frame = Object.assign(frame, size));
      }
      if (this.capabilities().currentExtent.width) continue;
      const change = vk.vkWaitForSurfaceChangeWEB(this.session.instance, this.surface, vk.UINT64_MAX);
      await Promise.race([change, this.device.lost]);
    }
  }

  /** An engine that has the context and has sized the canvas keeps its size. */
  private fitBuffer(size: vk.VkExtent2D): void {
    const { canvas } = this;
    const isEngineSized = this.isContextShared && !sameExtent(canvas, this.bufferSize);
    const isResizing = !isEngineSized && !sameExtent(canvas, size);
    this.host.holdLayout?.(isResizing);
    if (isResizing) Object.assign(canvas, (this.bufferSize = size));
  }

  private present(frame: DirectFrame): void {
    if (frame !== this.frame) return;
    frame.checkTask();
    this.frame = undefined;
    this.frames.add(frame, this.device, this.clock, this.clock.isOpen);
  }

  private abandonFrame(): void {
    this.frame?.outcome.settle(null);
    this.frame = undefined;
  }

  private capabilities(): vk.VkSurfaceCapabilitiesKHR {
    return vk.vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(this.session.physicalDevice, this.surface));
  }

  /** Throws what has closed it. The commands know why a device or a surface is lost. */
  private throwCause(): void {
    if (this.destroyed) throw new DOMException('The presenter has been destroyed.', 'AbortError');
    vk.vkCheck(vk.vkQueueSubmit(this.session.queue, []));
    this.capabilities();
  }
}
