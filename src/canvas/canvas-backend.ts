import { Failure } from '../base/failure.js';
import type { Cancel } from '../base/time.js';
import type { ScreenColor } from '../color/plan.js';
import { missingWebGpu } from '../device/probe.js';
import type { FrameClock } from '../swapchain/frame-clock.js';
import { SCREEN_STAGES } from '../swapchain/timing.js';
import * as vk from '../vulkan.js';
import type { Output, OutputSource, SurfaceBackend } from '../surface/backend.js';
import { hasLostWindow, hostOf, watchHost, type CanvasHost } from './canvas-host.js';
import { CanvasOutput, configuredBy, type CanvasTarget } from './canvas-output.js';
import { DrawingBuffer } from './drawing-buffer.js';

function webGpuContext(canvas: vk.VkCanvasWEB): GPUCanvasContext {
  try {
    const context = (canvas as OffscreenCanvas).getContext('webgpu');
    if (context) return context;
  } catch {
    // A canvas that has been transferred throws where one with another context returns null.
  }
  if (!globalThis.navigator?.gpu) throw missingWebGpu();
  throw new Failure(
    vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
    'The canvas has another kind of context, or has been transferred. Use a fresh canvas.',
  );
}

/** A canvas as a window. */
export class CanvasBackend implements SurfaceBackend, CanvasTarget {
  readonly context: GPUCanvasContext;
  readonly host: CanvasHost;
  readonly buffer: DrawingBuffer;
  readonly window: object;
  readonly inheritsAlpha: boolean;
  readonly presentStages = SCREEN_STAGES;
  onChange?: () => void;
  #broken = false;
  readonly #unwatch: Cancel;

  /** Without `host`, the canvas's own page is watched. */
  constructor(
    readonly canvas: vk.VkCanvasWEB,
    host?: CanvasHost,
  ) {
    if ('ownerDocument' in canvas && hasLostWindow(canvas)) {
      throw new Failure(vk.VK_ERROR_SURFACE_LOST_KHR, "The canvas's window is gone. Use a canvas of a live document.");
    }
    this.context = webGpuContext(canvas);
    this.window = canvas;
    this.inheritsAlpha = configuredBy.has(this.context) || this.context.getConfiguration?.()?.alphaMode !== 'opaque';
    this.host = host ?? hostOf(canvas);
    this.buffer = new DrawingBuffer(canvas);
    this.#unwatch = watchHost(this.host, () => this.onChange?.());
  }

  get clock(): FrameClock {
    return this.host.clock;
  }

  measure(): void {
    this.host.measure?.();
  }

  size(): vk.VkExtent2D {
    return this.host.size() ?? this.buffer.size;
  }

  screen(): ScreenColor {
    return this.host.screen;
  }

  isLost(): boolean {
    return this.#broken || this.host.isLost();
  }

  changesSilently(): boolean {
    return !this.host.size();
  }

  isManaged(): boolean {
    return !!this.host.observers;
  }

  offersFullScreen(): boolean {
    const { canvas } = this;
    return 'ownerDocument' in canvas && !!canvas.ownerDocument.fullscreenEnabled;
  }

  createOutput(source: OutputSource): Output {
    return new CanvasOutput(this, source);
  }

  refused(): void {
    this.#broken = true;
    queueMicrotask(() => this.onChange?.());
  }

  close(): void {
    this.buffer.close();
    this.#unwatch();
  }
}
