/** Stands in front of `requestAnimationFrame`, and holds back the requests of callbacks that draw to a paced canvas. */
import { hostTimers, MILLISECOND, type Cancel } from '../../base/time.js';
import { FrameClock } from '../../swapchain/frame-clock.js';
import { holdPatch } from './patch.js';

/** A canvas that a frame callback may have to wait for. */
export interface Gate {
  /** Whether its next frame has to wait for a later refresh. */
  holdsBack(): boolean;
  /** Hears that a callback which began at `startedAt` has drawn to it, and has ended. */
  drawn(startedAt: number): void;
}

/** A frame callback, with the microtasks that follow it. */
interface Turn {
  callback: FrameRequestCallback;
  startedAt: number;
  drewTo: Set<Gate>;
}

/** Takes no part in a refresh, but has the clock tell of it. */
const ONLOOKER = { tick: (): void => undefined, isActive: (): boolean => false };

/** The frame requests of this window or worker. */
export class FrameRequests {
  readonly clock: FrameClock = new FrameClock({
    now: hostTimers.now,
    at: hostTimers.at,
    isHidden: (): boolean => !!globalThis.document?.hidden,
    requestFrame: (callback): void => this.requestForClock(callback),
  });

  private requestFromBrowser!: typeof requestAnimationFrame;
  private turn?: Turn;
  /** What each callback drew to when it last ran. */
  private readonly drawers = new WeakMap<FrameRequestCallback, Set<Gate>>();
  /** By the id that its caller has, the id under which a held request now waits. */
  private readonly held = new Map<number, { id: number; release: Cancel }>();
  private clockCallbacks: ((time: number) => void)[] = [];
  private clockTime?: number;

  /** Takes the requests until the result is called. */
  intercept(): Cancel {
    const releases = [
      holdPatch(globalThis, 'requestAnimationFrame', (original) => {
        this.requestFromBrowser = original.bind(globalThis);
        return (callback): number => this.request(callback);
      }),
      this.interceptCancels(),
    ];
    return (): void => releases.forEach((release) => release());
  }

  /** Notes that the running code draws to a canvas. Outside a frame callback that is no frame. */
  noteDrawing(gate: Gate): void {
    this.turn?.drewTo.add(gate);
  }

  private interceptCancels(): Cancel {
    return holdPatch(globalThis, 'cancelAnimationFrame', (original) => (id): void => {
      const waitingId = this.held.get(id)?.id ?? id;
      this.letGo(id);
      original.call(globalThis, waitingId);
    });
  }

  private request(callback: FrameRequestCallback): number {
    // The browser has the error for that.
    if (typeof callback !== 'function') return this.requestFromBrowser(callback);
    // Engines ask before they draw, so whether the asker drew is known only when the request comes due.
    const askerDrewTo = this.turn?.drewTo ?? [];
    const run = (time: number): void => {
      if (time !== this.clockTime) this.runClock(time);
      const gates = [...askerDrewTo, ...(this.drawers.get(callback) ?? [])];
      if (gates.some((gate) => gate.holdsBack())) {
        // The browser's own cancelAnimationFrame does not know the new id, so the patch outlasts the request.
        const release = this.held.get(id)?.release ?? this.interceptCancels();
        this.held.set(id, { id: this.schedule(run), release });
        return;
      }
      this.letGo(id);
      this.turn = { callback, startedAt: hostTimers.now(), drewTo: new Set() };
      callback(time);
    };
    const id = this.schedule(run);
    return id;
  }

  /** A second callback ends the turn: it runs after the microtasks, and also if the first has thrown. */
  private schedule(run: FrameRequestCallback): number {
    this.clock.drive(ONLOOKER);
    const id = this.requestFromBrowser(run);
    this.requestFromBrowser(this.endTurn);
    return id;
  }

  private readonly endTurn = (): void => {
    const { turn } = this;
    if (!turn) return;
    this.turn = undefined;
    this.drawers.set(turn.callback, turn.drewTo);
    for (const gate of turn.drewTo) gate.drawn(turn.startedAt);
  };

  private letGo(id: number): void {
    this.held.get(id)?.release();
    this.held.delete(id);
  }

  private requestForClock(callback: (time: number) => void): void {
    const callbacks = this.clockCallbacks;
    if (callbacks.push(callback) === 1)
      this.requestFromBrowser((time) => callbacks === this.clockCallbacks && this.runClock(time));
  }

  /** Ticks the clock, which has to come first in an update even where a loop was ahead of it. */
  private runClock(time: number): void {
    const callbacks = this.clockCallbacks;
    this.clockCallbacks = [];
    this.clockTime = time;
    for (const callback of callbacks) callback(time * MILLISECOND);
  }
}
