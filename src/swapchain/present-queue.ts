import { MILLISECOND, strictlyAfter } from '../base/time.js';
import * as vk from '../vulkan.js';
import type { ClockClient, FrameClock } from './frame-clock.js';
import { isFifo } from './present-modes.js';
import type { PresentRequest, RequestOwner, TargetTime } from './present-request.js';

/** A target computed from rounded nanoseconds must still meet the refresh that it aims at. */
const ROUNDING = 1000;

/**
 * The presentation engine of one surface: which request is latched when, and when it counts as displayed. The
 * queue belongs to the surface, so that the last frames of a retired swapchain come before the first of the next.
 */
export class PresentQueue implements ClockClient {
  /** Requests that wait to be latched, oldest first. */
  readonly waiting: PresentRequest[] = [];
  /** The swapchain that is neither retired nor destroyed. */
  current?: RequestOwner;
  /** How many swapchains the surface has had. */
  generations = 0;
  /** Requests since the latest tick. */
  burst = 0;

  readonly #latched: PresentRequest[] = [];
  #lastLatched?: PresentRequest;
  /** The request on the screen. In the FIFO modes it holds its image until the next takes its place. */
  #front?: PresentRequest;
  /** The latest refresh at which a continuously refreshed image was latched again. */
  #sharedRefresh = 0;

  constructor(public clock: FrameClock) {}

  /** Goes on with another clock, as when a canvas has moved to another window. */
  moveTo(clock: FrameClock): void {
    if (clock === this.clock) return;
    if (this.current && this.clock.barrierMembers.delete(this.current)) clock.barrierMembers.add(this.current);
    this.clock.dismiss(this);
    this.clock = clock;
    // Each clock has its own count of refreshes. What is latched is displayed at the new one's next.
    for (const request of [...this.#latched, this.#lastLatched]) if (request) request.carriedBy = clock.refresh;
    this.#sharedRefresh = clock.refresh;
    this.resume();
  }

  /** Takes a request whose semaphores have been signalled. */
  push(request: PresentRequest): void {
    const last = this.waiting.at(-1);
    if (last && !isFifo(last.mode)) this.#replace(this.waiting.pop()!, request);
    // A program that recreates faster than the display refreshes must not pile up swapchains.
    while (this.waiting.length && this.waiting[0].swapchain.generation < request.swapchain.generation - 1) {
      this.#replace(this.waiting.shift()!, this.waiting[0] ?? request);
    }
    this.waiting.push(request);
    this.burst++;
    this.clock.drive(this);
    if (!request.swapchain.isPaced) this.clock.followApplication();

    if (this.waiting.length === 1 && this.#needsNoTick(request)) {
      this.#carry(this.waiting.shift()!, this.clock.refresh + (this.clock.isOpen ? 0 : 1));
      this.flush();
    }
  }

  /** Gives up the requests that match, wherever they are. Their ids are never met. */
  drop(matches: (request: PresentRequest) => boolean): void {
    for (const list of [this.#latched, this.waiting]) {
      for (const request of list.filter(matches)) {
        list.splice(list.indexOf(request), 1);
        request.completesId = 0n;
        request.swapchain.finish(request);
      }
    }
  }

  /** Starts the clock if there is work for it, such as a continuously refreshed image that can be shown again. */
  resume(): void {
    if (this.isActive()) this.clock.drive(this);
  }

  /** Whether the oldest request may be latched in this rendering update. */
  hasDueRequest(): boolean {
    return this.waiting.length > 0 && this.#isDue(this.waiting[0]);
  }

  tick(): void {
    this.burst = 0;
    if (this.clock.stalled) this.#retireUndisplayed();
    for (const request of this.#latched) {
      if (request.carriedBy < this.clock.refresh) request.refreshedAt ||= this.clock.time;
    }
    this.#completeDisplayed();
    this.current?.waiters.notify();
  }

  latch(): void {
    const { refresh, time, estimator, barrierIsOpen } = this.clock;
    const previous = this.#lastLatched;
    // Latched from the application's own callback, which has now turned out to be part of this update.
    for (const request of this.#latched) request.carriedBy = Math.min(request.carriedBy, refresh);

    let [next] = this.waiting;
    if (!next) return this.#refreshSharedImage();
    if (previous?.carriedBy === refresh && (isFifo(previous.mode) || isFifo(next.mode))) return;
    if (!this.#isDue(next)) {
      next.earliestAt ||= time + estimator.duration;
      return;
    }
    if (next.swapchain.isInBarrier() && !barrierIsOpen) return;

    this.waiting.shift();
    while (isLatestReady(next) && this.hasDueRequest() && isLatestReady(this.waiting[0])) {
      this.#replace(next, (next = this.waiting.shift()!));
    }
    this.#carry(next, refresh);
  }

  flush(): void {
    this.#lastLatched?.swapchain.target.flush();
  }

  isActive(): boolean {
    return this.waiting.length + this.#latched.length > 0 || this.#isContinuous();
  }

  isBehind(): boolean {
    return this.#latched.length > 0 && !this.#latched[0].copiedAt;
  }

  #needsNoTick({ mode, options, swapchain }: PresentRequest): boolean {
    const { refresh, isOpen, stalled } = this.clock;
    if (stalled || options.target || swapchain.isInBarrier()) return false;
    const previous = this.#lastLatched;
    const missedRefresh = !previous || previous.carriedBy < refresh;
    if (mode === vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR) return missedRefresh && !isOpen;
    return mode === vk.VK_PRESENT_MODE_IMMEDIATE_KHR && (missedRefresh || !isFifo(previous.mode));
  }

  #isDue({ options: { target } }: PresentRequest): boolean {
    if (!target) return true;
    const { time, estimator, stalled } = this.clock;
    // A guess at the refresh could show a frame early, so without a measurement the target must have passed.
    const lead = estimator.known && !stalled ? estimator.duration : 0;
    return time + lead * (target.nearest ? 1.5 : 1) + ROUNDING >= this.#absoluteTime(target);
  }

  /** A relative target counts from the display of the previous image, so it is Infinity while that is on its way. */
  #absoluteTime({ time, relative }: TargetTime): number {
    if (!relative) return time;
    const previous = this.#lastLatched;
    if (!previous) return 0;
    return previous.finished ? (previous.displayedAt || previous.latchedAt) + time : Infinity;
  }

  #carry(request: PresentRequest, refresh: number): void {
    const { source } = this.clock;
    const { target } = request.options;
    if (target && !target.nearest) request.notBefore = this.#absoluteTime(target);
    request.carriedBy = refresh;
    request.latchedAt = strictlyAfter(this.#lastLatched?.latchedAt ?? 0, source.now());
    this.#latched.push((this.#lastLatched = request));
    request.swapchain.target.latch(request, () => {
      request.copiedAt = source.now();
      this.#completeDisplayed();
    });
    if (!isFifo(request.mode)) request.swapchain.releaseImageOf(request);
  }

  #completeDisplayed(): void {
    while (this.#latched[0]?.refreshedAt && this.#latched[0].copiedAt) {
      const request = this.#latched.shift()!;
      const [next] = this.#latched;
      if (next?.carriedBy === request.carriedBy) {
        this.#replace(request, next);
      } else {
        const previous = this.#front?.displayedAt ?? 0;
        request.displayedAt = strictlyAfter(previous, displayTime(request));
        // The earliest time was a prediction, and the previous image may since have been displayed late.
        request.earliestAt &&= strictlyAfter(previous, request.earliestAt);
        this.#moveToFront(request);
      }
    }
  }

  /** With no refreshes, only the newest picture is worth keeping, and nobody should wait for a display. */
  #retireUndisplayed(): void {
    let newest: PresentRequest | undefined;
    while (this.hasDueRequest()) {
      const next = this.waiting.shift()!;
      if (newest) this.#replace(newest, next);
      newest = next;
    }
    if (newest) this.#carry(newest, this.clock.refresh);
    else this.#refreshSharedImage();
    this.flush();
    for (const request of this.#latched.splice(0)) this.#moveToFront(request);
  }

  #moveToFront(request: PresentRequest): void {
    this.#front?.swapchain.releaseImageOf(this.#front);
    this.#front = request;
    request.swapchain.finish(request, true);
  }

  /** Drops a request. Waits on its id end with the one that takes its place. */
  #replace(request: PresentRequest, successor: PresentRequest): void {
    if (request.swapchain === successor.swapchain) {
      if (request.completesId > successor.completesId) successor.completesId = request.completesId;
      request.completesId = 0n;
    }
    request.swapchain.finish(request);
  }

  #isContinuous(): boolean {
    const shown = this.#lastLatched;
    return (
      shown?.mode === vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR &&
      !shown.swapchain.destroyed &&
      shown.swapchain.target.presentResult() >= 0
    );
  }

  #refreshSharedImage(): void {
    const shown = this.#lastLatched!;
    if (!this.#isContinuous() || shown.carriedBy === this.clock.refresh || this.#sharedRefresh === this.clock.refresh)
      return;
    this.#sharedRefresh = this.clock.refresh;
    shown.swapchain.target.latch(shown);
  }
}

function isLatestReady({ mode }: PresentRequest): boolean {
  return mode === vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR;
}

function displayTime({ renderedAt, latchedAt, copiedAt, refreshedAt, notBefore }: PresentRequest): number {
  const time = Math.max(renderedAt, latchedAt, copiedAt, refreshedAt);
  // Timestamps jitter, so a refresh that meets its target can be stamped just short of it.
  return notBefore - time < MILLISECOND ? Math.max(time, notBefore) : time;
}
