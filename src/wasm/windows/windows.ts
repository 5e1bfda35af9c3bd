import type { VkCanvasWEB } from '../../index.js';
import { askForCanvas, canvasAfter, noCanvas } from './canvases.js';

/** What a program knows a window by: a native handle, or the canvas itself. */
export type WindowKey = number | VkCanvasWEB;

/** A window, which lives for as long as it has users. */
export interface ProgramWindow {
  readonly key: WindowKey;
  readonly canvas: VkCanvasWEB;
  /** The host has made the canvas, and takes it away again. */
  readonly ownsCanvas: boolean;
  users: number;
}

/** The windows of one program. */
export class Windows {
  private readonly live = new Map<WindowKey, ProgramWindow>();

  constructor(
    /** The host's own. */
    public canvas: VkCanvasWEB | undefined,
    private readonly createCanvas?: () => VkCanvasWEB,
  ) {}

  hostCanvas(): VkCanvasWEB {
    return this.canvas ?? noCanvas('The host has no canvas. Pass one to createHost.');
  }

  /** Adds a user to a window, which opens if it is the first. */
  retain(key: WindowKey): ProgramWindow {
    const window = this.live.get(key) ?? this.open(key);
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

  private open(key: WindowKey): ProgramWindow {
    const window = { key, ownsCanvas: false, users: 0 };
    if (typeof key === 'object') return { ...window, canvas: key };
    const { canvas, createCanvas } = this;
    if (canvas && ![...this.live.values()].some((other) => other.canvas === canvas)) return { ...window, canvas };
    if (createCanvas) return { ...window, canvas: askForCanvas(createCanvas) };
    return { ...window, canvas: canvasAfter(this.hostCanvas()), ownsCanvas: true };
  }
}
