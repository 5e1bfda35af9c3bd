/** What happens to a window, and the queue in which that waits for the program. */
import { hostTimers, MILLISECOND } from '../../base/time.js';
import { Waiters } from '../../base/waiters.js';

/** In the order of `EventType` in `native/windows/host.h`, which says what the members of each mean. */
export const EVENT_TYPES = [
  ...['size', 'focus', 'hover', 'fullScreen', 'close'],
  ...['key', 'text', 'button', 'motion', 'wheel', 'drop'],
] as const;

/** A file that the user has dropped on a window. */
export interface DroppedFile {
  name: string;
  bytes: Uint8Array;
}

/** An event. A member that is left out is zero. */
export interface WindowEvent {
  type: (typeof EVENT_TYPES)[number];
  isOn?: boolean;
  code?: number;
  scancode?: number;
  symbol?: number;
  modifiers?: number;
  x?: number;
  y?: number;
  dx?: number;
  dy?: number;
  files?: DroppedFile[];
}

/** An event, with its window's handle and its time in milliseconds. */
export interface QueuedEvent extends WindowEvent {
  window: number;
  time: number;
}

/** Hands an event of one window to its queue, and says whether that took it. */
export type Post = (event: WindowEvent) => boolean;

/** Far more than a person makes between two frames. A program that is so far behind loses presses, never releases. */
const CAPACITY = 1024;

/** The events for one client of the window system: GLFW, SDL or a connection of XCB. */
export class EventQueue {
  /** The event that the program is handling. */
  taken?: QueuedEvent;
  private events: QueuedEvent[] = [];
  private readonly waiters = new Waiters();
  private isWoken = false;

  /** Whether a wait would end at once. */
  get isReady(): boolean {
    return this.isWoken || this.events.length > 0;
  }

  /** Adds an event, or merges it with one that it outdates. Gives false if it is lost to a full queue. */
  push(event: QueuedEvent): boolean {
    const { events } = this;
    const { type, isOn } = event;
    const isFull = events.length >= CAPACITY;
    const isAlike = (other?: QueuedEvent): boolean => other?.type === type && other.window === event.window;
    const isTransition = type === 'key' || type === 'button';
    if (isTransition || type === 'text' || type === 'drop') {
      // Only a press that was taken has a release, so these are few.
      const isRelease = isTransition && !isOn;
      if (isFull && !isRelease) return false;
    } else if (isFull || type === 'size' || ((type === 'motion' || type === 'wheel') && isAlike(events.at(-1)))) {
      const at = events.findLastIndex(isAlike);
      const [{ dx = 0, dy = 0 } = {}] = at < 0 ? [] : events.splice(at, 1);
      Object.assign(event, { dx: (event.dx ?? 0) + dx, dy: (event.dy ?? 0) + dy });
    }
    events.push(event);
    this.waiters.notify();
    return true;
  }

  take(): QueuedEvent | undefined {
    return (this.taken = this.events.shift());
  }

  /** Drops the events of a window that has closed. */
  forget(window: number): void {
    this.events = this.events.filter((event) => event.window !== window);
  }

  /** Ends the wait that is under way, or else the next. */
  wake(): void {
    this.isWoken = true;
    this.waiters.notify();
  }

  /** Sleeps until the queue is ready, or the time is up. */
  wait(milliseconds: number): Promise<boolean> {
    return this.waiters.wait(() => this.isReady || undefined, milliseconds * MILLISECOND, false, hostTimers);
  }

  /** Ends a wait or a poll, and gives the number of events that it has found. */
  finishWait(): number {
    this.isWoken = false;
    return this.events.length;
  }
}
