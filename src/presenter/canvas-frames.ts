import { MILLISECOND } from '../base/time.js';
import type { Pacer } from '../pacing/pacer.js';
import type { ClockClient, FrameClock } from '../swapchain/frame-clock.js';
import { FrameHistory, type PresentedFrame } from './frame-history.js';
import { watchDevice, type WatchedDevice } from './watched-device.js';

/** The GPU's news of a frame is not waited for beyond this. A system resets a GPU that is silent for twice as long. */
const PATIENCE = 1000 * MILLISECOND;

/** A frame on its way. A time is zero until its step has happened. */
interface Flight {
  id: number;
  device?: WatchedDevice;
  clock: FrameClock;
  /** The refresh whose rendering update takes it to the screen. */
  carriedBy: number;
  presentedAt: number;
  finishedAt: number;
  /** When the refresh after that began. */
  refreshedAt: number;
  isDropped: boolean;
}

/** Follows frames that are drawn straight to a canvas. They count as displayed when a swapchain's would. */
export class CanvasFrames implements ClockClient {
  private readonly flights: Flight[] = [];
  private count = 0;

  constructor(
    private readonly pacer: Pacer,
    readonly history: FrameHistory = new FrameHistory(),
  ) {}

  /** Notes a frame whose work has been submitted to `gpu`. `isInUpdate` says that this rendering update carries it. */
  add(frame: PresentedFrame, gpu: GPUDevice | undefined, clock: FrameClock, isInUpdate: boolean): void {
    const flight: Flight = {
      id: ++this.count,
      device: gpu && watchDevice(gpu),
      clock,
      carriedBy: clock.refresh + (isInUpdate ? 0 : 1),
      presentedAt: clock.source.now(),
      finishedAt: 0,
      refreshedAt: 0,
      isDropped: false,
    };
    // A window that the canvas has left may never refresh again.
    for (const earlier of this.flights) earlier.isDropped ||= earlier.clock !== clock && !earlier.refreshedAt;
    this.flights.push(flight);
    this.history.notePresent(flight.id, frame);
    this.pacer.presented();
    clock.drive(this);
    if (flight.device) flight.device.waits.add(() => this.finish(flight));
    else this.finish(flight);
  }

  /** Whether the latest frame has yet to be carried, so that another would be drawn over it. */
  isWaiting(clock: FrameClock): boolean {
    const latest = this.flights.at(-1);
    return latest?.clock === clock && latest.carriedBy >= clock.refresh + (clock.isOpen ? 0 : 1);
  }

  tick(): void {
    for (const flight of [...this.flights]) {
      const { refresh, time, stalled, source, estimator } = flight.clock;
      this.history.refreshDuration = estimator.duration / MILLISECOND;
      flight.isDropped ||= stalled && !flight.refreshedAt;
      if (flight.carriedBy < refresh) flight.refreshedAt ||= time;
      if (source.now() - flight.presentedAt > PATIENCE) this.finish(flight);
    }
    this.land();
  }

  isActive(): boolean {
    return this.flights.length > 0;
  }

  isBehind(): boolean {
    return this.flights.some(({ finishedAt }) => !finishedAt);
  }

  private finish(flight: Flight): void {
    if (flight.finishedAt) return;
    flight.finishedAt = flight.clock.source.now();
    this.land();
    this.pacer.finished();
  }

  /** Accounts for the frames that are over, in order. */
  private land(): void {
    const { flights, history } = this;
    while (flights[0]?.finishedAt && (flights[0].refreshedAt || flights[0].isDropped)) {
      const { id, device, isDropped, refreshedAt, finishedAt } = flights.shift()!;
      if (isDropped || device?.isLost) history.noteDrop(id);
      else history.noteDisplay(id, Math.max(refreshedAt, finishedAt) / MILLISECOND);
    }
  }
}
