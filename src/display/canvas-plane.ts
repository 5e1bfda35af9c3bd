import type { Output, OutputSource } from '../surface/backend.js';
import { CanvasBackend } from '../canvas/canvas-backend.js';
import { readScreenColor } from '../canvas/screen-color.js';
import { clockOf } from '../canvas/window-clock.js';
import type { Rect } from '../swapchain/present-request.js';
import { BlackLayer, createLayer } from './layers.js';
import type { PlaneBackend, PlaneSetup } from './monitor.js';

/** A display is black wherever no plane covers it, so the page must not show through. */
const backdrop = /* @__PURE__ */ new BlackLayer(-1);

/** A display plane as a canvas over the viewport. It joins the document with its first picture. */
export class CanvasPlane extends CanvasBackend implements PlaneBackend {
  declare readonly canvas: HTMLCanvasElement;
  override readonly window: object;

  constructor(private readonly setup: PlaneSetup) {
    super(createLayer('canvas', setup.stackIndex), {
      view: globalThis,
      clock: clockOf(globalThis),
      listeners: new Set(),
      screen: readScreenColor(globalThis),
      size: () => setup.imageExtent,
      isLost: setup.isLost,
    });
    this.window = setup.plane;
    this.canvas.style.opacity = String(setup.opacity);
  }

  override offersFullScreen(): boolean {
    return false;
  }

  override createOutput(source: OutputSource): Output {
    const output = super.createOutput(source);
    const latch = output.latch.bind(output);
    output.latch = (request, done): void => {
      if (!source.lossResult()) this.show(request.options.hints.dstRect);
      latch(request, done);
    };
    return output;
  }

  hide(): void {
    this.canvas.remove();
    backdrop.use(this, false);
  }

  private show(rect: Rect | undefined): void {
    const { canvas, setup } = this;
    const screen = setup.mode.visibleRegion;
    const { x, y, width, height } = rect ?? { x: 0, y: 0, ...screen };
    const share = (length: number, whole: number): string => `${(100 * length) / whole}%`;
    Object.assign(canvas.style, {
      left: share(x, screen.width),
      top: share(y, screen.height),
      width: share(width, screen.width),
      height: share(height, screen.height),
    });
    if (!canvas.isConnected) document.documentElement.append(canvas);
    backdrop.use(this, true);
  }
}
