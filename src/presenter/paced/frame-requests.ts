/** Stands in front of `requestAnimationFrame`, and holds back the requests of callbacks that draw to a paced canvas. */
import { hostTimers, MILLISECOND, type Cancel } from '../../base/time.js';
import { FrameClock } from '../../swapchain/frame-clock.js';
import { CanvasPredictor, type FrameRequest } from './canvas-predictor.js';
import { holdPatch } from './patch.js';

/** A canvas that a frame callback may have to wait for. */
export interface Gate {
  /** Whether its next frame has to wait for a later refresh. */
  holdsBack(): boolean;
  /** Whether it has lost its picture, so that no frame of it may wait. */
  isCleared(): boolean;
  /** Hears that a callback which began at `startedAt` has drawn to it, and has ended. */
  drawn(startedAt: number): void;
}

/** A frame callback, with the microtasks that follow it. */
interface Turn {
  request: FrameRequest<Gate>;
  /** The timestamp of its rendering update. */
  time: number;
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
    requestFrame: (callback): void => void (this.clockCallbacks.push(callback) === 1 && this.requestForClock()),
    renewFrames: (): void => this.requestForClock(),
  });

  private requestFromBrowser!: typeof requestAnimationFrame;
  private cancelInBrowser!: typeof cancelAnimationFrame;
  private turn?: Turn;
  private readonly predictor = new CanvasPredictor<Gate>();
  /** By the id that its caller has, the id under which a held request now waits. */
  private readonly held = new Map<number, { id: number; release: Cancel }>();
  private readonly clockCallbacks: ((time: number) => void)[] = [];
  private clockRequest = 0;
  private clockTime?: number;

  /** Takes the requests until the result is called. */
  intercept(): Cancel {
    const releases = [
      holdPatch(globalThis, 'requestAnimationFrame', (original) => {
        this.requestFromBrowser = original.bind(globalThis);
        return (callback): number => this.request(callback);
      }),
      this.interceptCancels(),
      (): void => this.predictor.forgetCallSites(),
    ];
    return (): void => releases.forEach((release) => release());
  }

  /** Notes that the running code draws to a canvas. Outside a frame callback that is no frame. */
  noteDrawing(gate: Gate): void {
    this.turn?.drewTo.add(gate);
  }

  private interceptCancels(): Cancel {
    return holdPatch(globalThis, 'cancelAnimationFrame', (original) => {
      this.cancelInBrowser = original.bind(globalThis);
      return (...parameters): void => {
        this.cancelInBrowser(...parameters);
        // The browser takes anything that converts to a number.
        const id = parameters[0] >>> 0;
        if (this.held.has(id)) this.cancelInBrowser(this.held.get(id)!.id);
        this.letGo(id);
      };
    });
  }

  private request(callback: FrameRequestCallback): number {
    // The browser has the error for that.
    if (typeof callback !== 'function') return this.requestFromBrowser(callback);
    const request = this.predictor.describe(callback, this.turn?.drewTo);
    const run = (time: number): void => {
      // The page may have cancelled the callback that would have ended the last one.
      this.endTurn();
      // Engines ask before they draw, so whether the caller drew is known only when the request comes due.
      if (this.mustWait(this.predictor.predict(request), time)) {
        // The browser's own cancelAnimationFrame does not know the new id, so the patch outlasts the request.
        const release = this.held.get(id)?.release ?? this.interceptCancels();
        this.held.set(id, { id: this.schedule(run), release });
        return this.clock.renew();
      }
      this.letGo(id);
      this.turn = { request, time, startedAt: hostTimers.now(), drewTo: new Set() };
      callback(time);
    };
    const id = this.schedule(run);
    return id;
  }

  private mustWait(gates: Gate[], time: number): boolean {
    if (!gates.length) return false;
    this.tickForLoop(time);
    return !gates.some((gate) => gate.isCleared()) && gates.some((gate) => gate.holdsBack());
  }

  /** A second callback ends the turn: it runs after the microtasks, and also if the first has thrown. */
  private schedule(run: FrameRequestCallback): number {
    const id = this.requestFromBrowser(run);
    this.requestFromBrowser(this.endTurn);
    return id;
  }

  private readonly endTurn = (): void => {
    const { turn } = this;
    if (!turn) return;
    this.turn = undefined;
    this.predictor.learn(turn.request, turn.drewTo);
    if (!turn.drewTo.size) return;
    this.tickForLoop(turn.time);
    for (const gate of turn.drewTo) gate.drawn(turn.startedAt);
    // A framework's zone passes from a callback to those that it asks for. The clock's must follow the drawing loop's.
    this.clock.renew();
  };

  private letGo(id: number): void {
    this.held.get(id)?.release();
    this.held.delete(id);
  }

  private requestForClock(): void {
    this.cancelInBrowser(this.clockRequest);
    if (this.clockCallbacks.length) this.clockRequest = this.requestFromBrowser((time) => this.tick(time));
  }

  /** The clock runs only for loops that draw, and has to tick first in an update even where one is ahead of it. */
  private tickForLoop(time: number): void {
    this.clock.drive(ONLOOKER);
    this.tick(time);
  }

  private tick(time: number): void {
    if (time === this.clockTime) return;
    this.clockTime = time;
    for (const callback of this.clockCallbacks.splice(0)) callback(time * MILLISECOND);
  }
}
