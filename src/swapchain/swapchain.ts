import { HISTORY_LENGTH } from '../base/limits.js';
import { VulkanObject } from '../base/object.js';
import { strictlyAfter } from '../base/time.js';
import { Waiters } from '../base/waiters.js';
import * as vk from '../vulkan.js';
import { isFifo, isShared } from './present-modes.js';
import type { PresentQueue } from './present-queue.js';
import { PresentRequest, type PresentOptions, type PresentTarget, type RequestOwner } from './present-request.js';

/** Follows the frames of a swapchain. */
export interface FrameObserver {
  /** Whether it decides when frames start, so that none comes from a frame callback of the application's. */
  readonly startsFrames: boolean;
  presented(request: PresentRequest): void;
  /** The GPU has finished the oldest present that it had not. */
  rendered(): void;
  /** The swapchain's status may have changed. */
  changed(): void;
}

/** A `VkSwapchainKHR`: who owns each image, and how far its presents have got. */
export class Swapchain<Target extends PresentTarget = PresentTarget>
  extends VulkanObject<'VkSwapchainKHR'>
  implements RequestOwner
{
  static readonly typeName = 'VkSwapchainKHR';
  readonly waiters = new Waiters();
  readonly generation: number;
  /** The images that the application holds. */
  readonly acquired = new Set<number>();
  /**
   * Presents turned away for a full timing queue, by image. That has freed the image, but programs also present it
   * again, which they may until it is next acquired.
   */
  readonly retriable = new Map<number, PresentRequest>();
  /** The highest id of a present that was turned away. */
  turnedAwayId = 0n;
  /** The highest id presented, and the highest that a wait no longer has to wait for. */
  lastId = 0n;
  completedId = 0n;
  /** Whether a present has succeeded. */
  hasPresented = false;
  /** How many presents the GPU has yet to render. */
  rendering = 0;
  observer?: FrameObserver;
  /** Requests whose times the application has yet to read. */
  readonly googleHistory: PresentRequest[] = [];
  readonly timingQueue: PresentRequest[] = [];
  timingQueueSize = 0;

  /** Free images, the longest unused first. */
  readonly #free: number[];
  /** Requests whose present fence is still to come, in order. */
  readonly #inFlight: PresentRequest[] = [];
  #lastRenderedAt = 0;

  constructor(
    device: VulkanObject,
    readonly target: Target,
    readonly queue: PresentQueue,
    readonly imageCount: number,
    public mode: vk.VkPresentModeKHR,
    joinsBarrier: boolean,
  ) {
    super(vk.VK_OBJECT_TYPE_SWAPCHAIN_KHR, device);
    this.#free = Array.from({ length: imageCount }, (_, index) => index);
    this.generation = ++queue.generations;
    queue.current = this;
    if (joinsBarrier) queue.clock.barrierMembers.add(this);
  }

  /** Whether another swapchain has taken over, or this one is destroyed. */
  get retired(): boolean {
    return this.queue.current !== this;
  }

  /** What an acquire would report. A lost device or surface wins over retirement, and that over the rest. */
  status(): vk.VkResult {
    const status = this.target.status();
    return this.retired && !isLost(status) ? vk.VK_ERROR_OUT_OF_DATE_KHR : status;
  }

  /** Passes a result on to the application. Once told that a swapchain is out of date, it must find it so. */
  report(result: vk.VkResult): vk.VkResult {
    if (result === vk.VK_ERROR_OUT_OF_DATE_KHR) this.target.outdate();
    return result;
  }

  /** Hands out a free image, if the mode allows one now. */
  takeImage(): number | undefined {
    const { clock, burst } = this.queue;
    if ((clock.stalled || !isFifo(this.mode)) && !isShared(this.mode)) {
      // Images come free with no display here, so only the GPU, or the slow timer of a hidden page, holds a loop back.
      const ahead = Math.max(this.rendering, clock.stalled ? burst : 0);
      if (ahead >= this.imageCount) return undefined;
    }
    const index = this.#free.shift();
    if (index === undefined) return undefined;
    this.retriable.delete(index);
    this.acquired.add(index);
    this.target.acquired();
    return index;
  }

  /** Whether the application may present or release an image. */
  holds(index: number): boolean {
    return this.acquired.has(index) || this.retriable.has(index);
  }

  /** Whether the first try at presenting an image has waited on a semaphore, which a second may then name again. */
  hasWaitedOn(index: number, semaphore: object): boolean {
    return !!this.retriable.get(index)?.options.waits?.includes(semaphore);
  }

  /** Takes back an acquired image without showing it. */
  releaseImage(index: number): void {
    this.#takeBack(index);
    this.#free.push(index);
    this.waiters.notify();
  }

  /** Takes an acquired image for presentation. The request's result says whether it will be shown. */
  present(options: PresentOptions): PresentRequest {
    let result = this.report(this.target.presentResult());
    const isFull = options.timingQuery && this.timingQueue.length >= this.timingQueueSize;
    if (isFull && (result >= 0 || result === vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT)) {
      result = vk.VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
    }
    this.mode = options.mode ?? this.mode;
    if (options.target?.relative && !this.hasPresented) options.target = undefined;
    const request = new PresentRequest(this, options, this.mode, this.queue.clock.source.now(), result);
    this.#inFlight.push(request);
    this.rendering++;
    this.#takeBack(options.imageIndex);
    if (isShared(this.mode)) {
      request.holdsImage = false;
      this.acquired.add(options.imageIndex);
    }

    if (result === vk.VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) this.retriable.set(options.imageIndex, request);
    if (result < 0 && options.presentId > this.turnedAwayId) this.turnedAwayId = options.presentId;
    if (result >= 0) {
      this.hasPresented = true;
      if (options.presentId > this.lastId) this.lastId = options.presentId;
      if (options.timingQuery) this.timingQueue.push(request);
      if (options.googleTime && this.googleHistory.push(request) > HISTORY_LENGTH) this.googleHistory.shift();
    }
    this.observer?.presented(request);
    return request;
  }

  /** Passes a request on to the presentation engine, now that the device's queue has reached it. */
  schedule(request: PresentRequest): void {
    this.target.afterRendering(() => {
      request.renderedAt = this.#lastRenderedAt = strictlyAfter(this.#lastRenderedAt, this.queue.clock.source.now());
      this.rendering--;
      if (request.result >= 0) this.target.rendered();
      this.observer?.rendered();
      this.#settle();
    });
    if (request.result < 0 || isLost(this.target.status())) this.finish(request);
    else this.queue.push(request);
  }

  /** What a wait for a present id ends with, or `undefined` while it has to go on. */
  presentStatus(presentId: bigint): vk.VkResult | undefined {
    const status = this.#prospect();
    if (isLost(status)) return status;
    if (presentId <= this.completedId) return vk.VK_SUCCESS;
    // An id that is on its way can still be met. One that has not been presented needs a swapchain that works.
    const isOnItsWay = this.#inFlight.some(({ finished, completesId }) => !finished && completesId >= presentId);
    return status < 0 && !isOnItsWay ? this.report(status) : undefined;
  }

  releaseImageOf(request: PresentRequest): void {
    if (!request.holdsImage) return;
    request.holdsImage = false;
    this.#free.push(request.options.imageIndex);
    this.waiters.notify();
  }

  finish(request: PresentRequest, isOnScreen = false): void {
    request.finished = true;
    if (request.completesId > this.completedId) this.completedId = request.completesId;
    if (!isOnScreen) this.releaseImageOf(request);
    this.target.finished(request);
    this.#settle();
  }

  /** Looks again at the status, after a change to the surface or the device. */
  revalidate(): void {
    if (isLost(this.target.status())) this.queue.drop(({ swapchain }) => swapchain === this);
    this.queue.resume();
    this.observer?.changed();
    this.waiters.notify();
  }

  /** Makes way for another swapchain. Images already acquired can still be presented. */
  retire(): void {
    if (!this.retired) this.queue.current = undefined;
    this.queue.clock.barrierMembers.delete(this);
    this.revalidate();
  }

  get isPaced(): boolean {
    return !!this.observer?.startsFrames;
  }

  isInBarrier(): boolean {
    return this.queue.clock.barrierMembers.has(this);
  }

  /** A member that cannot present does not hold up the others. */
  isReadyForBarrier(): boolean {
    return this.#prospect() < 0 || this.queue.hasDueRequest();
  }

  protected override onDestroy(): void {
    // What waits for a time could block the surface's next swapchain for as long as it likes.
    this.queue.drop((request) => request.swapchain === this && !!request.options.target && !request.latchedAt);
    this.retire();
    this.target.detach();
    this.#settle();
  }

  /** What presents that are still to be made can expect. */
  #prospect(): vk.VkResult {
    return this.retired ? this.status() : this.target.presentResult();
  }

  /** Ends the application's hold on an image. */
  #takeBack(index: number): void {
    const request = this.retriable.get(index);
    this.retriable.delete(index);
    if (this.acquired.delete(index) || !request) return;
    if (!request.holdsImage) this.#free.splice(this.#free.indexOf(index), 1);
    request.holdsImage = false;
  }

  /** Signals the present fences that are due, in order, and wakes waiters. */
  #settle(): void {
    while (this.#inFlight[0]?.finished && this.#inFlight[0].renderedAt) this.#inFlight.shift()!.options.signalFence?.();
    if (this.destroyed && !this.#inFlight.length) this.target.dispose();
    this.waiters.notify();
  }
}

function isLost(status: vk.VkResult): boolean {
  return status === vk.VK_ERROR_DEVICE_LOST || status === vk.VK_ERROR_SURFACE_LOST_KHR;
}
