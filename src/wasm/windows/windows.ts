import type { VkCanvasWEB } from '../../index.js';
import { askForCanvas, canvasAfter, noCanvas } from './canvases.js';
import { EventQueue } from './events.js';
import { ManagedWindow } from './window.js';

/** What a program knows a window by: a native handle, or the canvas itself. */
export type WindowKey = number | VkCanvasWEB;

/** A window, which lives for as long as it has users. */
export interface ProgramWindow {
  readonly key: WindowKey;
  readonly canvas: VkCanvasWEB;
  /** The host has made the canvas, and takes it away again. */
  readonly ownsCanvas: boolean;
  users: number;
  /** Its size and its input, while GLFW, SDL or XCB has it open. That counts as a user. */
  managed?: ManagedWindow;
}

/** The windows of one program. */
export class Windows {
  private readonly live = new Map<WindowKey, ProgramWindow>();
  private readonly queues = new Map<number, EventQueue>();

  constructor(
    /** The host's own. */
    public canvas: VkCanvasWEB | undefined,
    private readonly createCanvas: (() => VkCanvasWEB) | undefined,
    /** The longest side that a swapchain can have. */
    private readonly maxSide: () => number,
    readonly isGuest: boolean,
  ) {}

  hostCanvas(): VkCanvasWEB {
    return this.canvas ?? noCanvas('The host has no canvas. Pass one to createHost.');
  }

  /** Adds a user to a window, which opens if it is the first. */
  retain(key: WindowKey): ProgramWindow {
    const window = this.live.get(key) ?? this.place(key);
    this.live.set(key, window);
    window.users++;
    return window;
  }

  /** Takes a user from a window, which closes if it is the last. */
  release(window: ProgramWindow): void {
    if (--window.users) return;
    this.live.delete(window.key);
    if (window.ownsCanvas && 'remove' in window.canvas) window.canvas.remove();
  }

  /** The events of a client of the window system, which goes by an address of its own choice. */
  queueOf(client: number): EventQueue {
    if (!this.queues.has(client)) this.queues.set(client, new EventQueue());
    return this.queues.get(client)!;
  }

  /** Finds the changes of which no event tells. */
  poll(): void {
    for (const { managed } of this.live.values()) managed?.size.checkRatio();
  }

  /** Opens a window for a library. */
  open(client: number, handle: number): void {
    if (this.find(handle)) noCanvas(`The window ${handle} is open already.`);
    const window = this.retain(handle);
    window.managed = new ManagedWindow(window.canvas, handle, this.queueOf(client), this.maxSide, this.isGuest);
  }

  find(handle: number): ManagedWindow | undefined {
    return this.live.get(handle)?.managed;
  }

  /** A guest can only pass the focus among its own windows. */
  focus(handle: number): void {
    const hasFocus = [...this.live.values()].some(({ managed }) => managed?.keyboard?.isActive);
    if (hasFocus || !this.isGuest) this.find(handle)?.keyboard?.focus();
  }

  /** Only the window on the host's canvas gives the page its title. */
  name(handle: number, title: string): void {
    const window = this.find(handle);
    if (window && window.canvas === this.canvas) window.setTitle(title);
  }

  /** Closes a library's window. Its canvas stays while it has a surface, and its focus passes to another window. */
  close(handle: number): void {
    const window = this.live.get(handle);
    if (!window?.managed) return;
    const hadFocus = window.managed.keyboard?.isActive;
    window.managed.close();
    window.managed = undefined;
    this.release(window);
    if (hadFocus) [...this.live.values()].findLast(({ managed }) => managed)?.managed!.keyboard?.focus();
  }

  /** Gives the page its input back, once the program has ended. */
  closeAll(): void {
    for (const key of this.live.keys()) if (typeof key === 'number') this.close(key);
    // A wait that is never ended would keep the program alive.
    for (const queue of this.queues.values()) queue.wake();
  }

  private place(key: WindowKey): ProgramWindow {
    const window = { key, ownsCanvas: false, users: 0 };
    if (typeof key === 'object') return { ...window, canvas: key };
    const { canvas, createCanvas } = this;
    if (canvas && ![...this.live.values()].some((other) => other.canvas === canvas)) return { ...window, canvas };
    if (createCanvas) return { ...window, canvas: askForCanvas(createCanvas) };
    return { ...window, canvas: canvasAfter(this.hostCanvas()), ownsCanvas: true };
  }
}
