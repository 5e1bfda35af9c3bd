import { MILLISECOND, type Cancel } from '../../base/time.js';
import type { PacedOutput } from '../../pacing/output.js';
import { Pacer } from '../../pacing/pacer.js';
import type { FrameClock } from '../../swapchain/frame-clock.js';
import { CanvasFrames } from '../canvas-frames.js';
import { Clearing } from './clearing.js';
import { FrameRequests, type Gate } from './frame-requests.js';
import { checkPacingOptions, pacerSettings } from '../options.js';
import { holdPatch, type Method } from './patch.js';
import type { CanvasPacing, PacingOptions } from '../types.js';
import { probeBrowser } from '../watched-device.js';

type Canvas = HTMLCanvasElement | OffscreenCanvas;

const pacedCanvases = new WeakMap<Canvas, PacedCanvas>();
let sharedRequests: FrameRequests | undefined;

/** The pacing of one canvas. Its frames are an engine's frame callbacks, which it can only put off. */
class PacedCanvas implements Gate, PacedOutput {
  readonly cadence = 'ticks';
  readonly frames: CanvasFrames;
  /** The engine's context, once it has used one. */
  context?: GPUCanvasContext;
  isStopped = false;
  private readonly pacer: Pacer = new Pacer(this);
  private drawnRefresh = -1;

  constructor(
    readonly clock: FrameClock,
    readonly clearing: Clearing,
    options: PacingOptions,
  ) {
    this.pacer.configure(...pacerSettings(options));
    this.frames = new CanvasFrames(this.pacer);
  }

  holdsBack(): boolean {
    const now = this.clock.source.now();
    // Callbacks that draw in one update make one frame.
    return this.clock.refresh !== this.drawnRefresh && this.pacer.startTime(now, true) > now;
  }

  isCleared(): boolean {
    return !this.isStopped && this.clearing.isCleared;
  }

  drawn(startedAt: number): void {
    const { clock, context } = this;
    if (this.isStopped || clock.refresh === this.drawnRefresh) return;
    this.drawnRefresh = clock.refresh;
    this.pacer.started(startedAt, true);
    this.frames.add({ startedAt: startedAt / MILLISECOND }, context!.getConfiguration?.()?.device, clock, true);
  }

  isClosed(): boolean {
    return this.isStopped;
  }

  waitingFrames(): number {
    return 0;
  }
}

/** Patches the contexts' prototype, since to ask the canvas for one would keep an engine from falling back to WebGL. */
function watchContext(canvas: Canvas, requests: FrameRequests): Cancel[] {
  const view = ('ownerDocument' in canvas && canvas.ownerDocument.defaultView) || globalThis;
  if (!view.GPUCanvasContext) return [];
  const after = (name: 'configure' | 'getCurrentTexture', notice: (paced: PacedCanvas) => void): Cancel =>
    holdPatch<typeof name, Record<typeof name, Method>>(
      view.GPUCanvasContext.prototype,
      name,
      (original) =>
        function (this: GPUCanvasContext, ...parameters): unknown {
          const result = original.apply(this, parameters);
          const paced = pacedCanvases.get(this.canvas);
          if (paced) notice(Object.assign(paced, { context: this }));
          return result;
        },
    );
  return [
    after('configure', ({ clearing }) => clearing.noteCleared()),
    after('getCurrentTexture', (paced) => {
      paced.clearing.noteDrawing();
      requests.noteDrawing(paced);
    }),
  ];
}

/**
 * Paces an engine that has its own context and `requestAnimationFrame` loop. Call it before the engine starts. It holds
 * back only the frame requests of callbacks that draw to the canvas.
 * @throws `InvalidStateError` if the canvas is paced already.
 */
export function paceCanvas(canvas: HTMLCanvasElement | OffscreenCanvas, options: PacingOptions = {}): CanvasPacing {
  if (typeof canvas?.getContext !== 'function')
    throw new TypeError('paceCanvas takes a canvas element or an OffscreenCanvas, and then its options.');
  if (typeof options !== 'object' || !options) throw new TypeError('The options of paceCanvas are no object.');
  checkPacingOptions(options);
  if (pacedCanvases.has(canvas))
    throw new DOMException('The canvas is paced already. Call stop() first.', 'InvalidStateError');

  const requests = (sharedRequests ??= new FrameRequests());
  const paced = new PacedCanvas(requests.clock, new Clearing(canvas), options);
  const releases =
    'requestAnimationFrame' in globalThis ? [requests.intercept(), ...watchContext(canvas, requests)] : [];
  pacedCanvases.set(canvas, paced);
  probeBrowser();
  return {
    get statistics(): CanvasPacing['statistics'] {
      return paced.frames.history.statistics();
    },
    stop(): void {
      if (paced.isStopped) return;
      paced.isStopped = true;
      pacedCanvases.delete(canvas);
      paced.clearing.close();
      for (const release of releases) release();
    },
  };
}
