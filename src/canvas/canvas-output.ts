import { fitExtent, sameExtent } from '../base/extent.js';
import { fillsWindow, place, uprightExtent } from '../color/geometry.js';
import { toneCurve } from '../color/plan.js';
import { PresentPass } from '../color/present-pass.js';
import type { PresentHints, PresentRequest } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import type { Output, OutputSource } from '../surface/backend.js';
import type { CanvasHost } from './canvas-host.js';
import type { DrawingBuffer } from './drawing-buffer.js';
import { LatchBatch } from './latch-batch.js';

/** `RENDER_ATTACHMENT` and `COPY_DST`. `GPUTextureUsage` is not a global everywhere. */
const CANVAS_USAGE = 0x12;
/** More than a resize handler would bring about in passing. */
const CONTESTED_LATCHES = 30;

function sameConfiguration(ours: GPUCanvasConfigurationOut, now: GPUCanvasConfigurationOut | null): boolean {
  const members = ['device', 'format', 'usage', 'colorSpace', 'alphaMode'] as const;
  return members.every((member) => ours[member] === now?.[member]) && ours.toneMapping?.mode === now?.toneMapping?.mode;
}

/** The output for which each context is configured. */
export const configuredBy = new WeakMap<GPUCanvasContext, CanvasOutput>();

/** The canvas that an output writes to. */
export interface CanvasTarget {
  readonly buffer: DrawingBuffer;
  readonly context: GPUCanvasContext;
  readonly host: CanvasHost;
  /** Hears that the context has refused a frame. */
  refused(): void;
}

/** Writes a swapchain's images to a canvas. */
export class CanvasOutput implements Output {
  readonly #batch: LatchBatch;
  private readonly upright: vk.VkExtent2D;
  #pass?: PresentPass;
  /** What the context said of itself once configured. */
  #configuration?: GPUCanvasConfigurationOut | null;
  /** How many latches in a row have found it changed. */
  #reconfigurations = 0;

  constructor(
    private readonly target: CanvasTarget,
    private readonly source: OutputSource,
  ) {
    this.#batch = LatchBatch.of(source.device);
    this.upright = uprightExtent(source.config.extent, source.config.preTransform);
    // Compiling starts now, rather than in the first frame.
    if (!this.#isCopy(this.#bufferSize({}), {})) this.#preparePass();
  }

  describe(): vk.VkSwapchainCanvasConfigurationWEB {
    return { ...this.source.plan.canvas, path: this.#isCopy(this.#bufferSize({}), {}) ? 'copy' : 'pass' };
  }

  afterRendering(callback: () => void): void {
    this.source.device.afterGpuWork(callback);
  }

  latch({ options: { imageIndex, hints } }: PresentRequest, done?: () => void): void {
    const { source, target } = this;
    const encoder = this.#batch.open(done);
    const size = this.#bufferSize(hints);
    const texture = size.width && !source.lossResult() && this.#canvasTexture(size);
    if (!texture) return;

    const image = source.images.allocate()[imageIndex];
    if (this.#isCopy(size, hints)) return encoder.copyTextureToTexture({ texture: image }, { texture }, size);
    this.#preparePass().encode(encoder, texture, {
      image,
      source: hints.srcRect ?? { x: 0, y: 0, ...source.config.extent },
      destination: hints.dstRect ? { x: 0, y: 0, ...size } : place(this.upright, size, source.config),
      transform: source.config.preTransform,
      tone: toneCurve(source.plan, source.surface.colorOptions, target.host.screen, hints.hdrMetadata),
    });
  }

  flush(): void {
    this.#batch.submit();
  }

  dispose(): void {
    this.#pass?.destroy();
  }

  /** The drawing buffer takes the image's size wherever it can, which leaves scaling to the browser's compositor. */
  #bufferSize({ dstRect }: PresentHints): vk.VkExtent2D {
    const { source, target, upright } = this;
    if (dstRect) return fitExtent(dstRect, source.device.level.maxSide);
    if (source.surface.traits.sizing === 'swapchain') return upright;
    if (target.host.size() && fillsWindow(source.config)) return upright;
    const size = source.windowExtent();
    return size.width || !target.host.size() ? size : upright;
  }

  #isCopy(size: vk.VkExtent2D, { dstRect }: PresentHints): boolean {
    const { plan, config } = this.source;
    const isUpright = config.preTransform === vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    return plan.isCopy && isUpright && !dstRect && sameExtent(size, config.extent);
  }

  #preparePass(): PresentPass {
    return (this.#pass ??= new PresentPass(this.source.device.gpu, this.source.plan));
  }

  /** Resizing and configuring both clear a canvas, so they happen only here, in the task that draws it again. */
  #canvasTexture(size: vk.VkExtent2D): GPUTexture | undefined {
    const { target } = this;
    const { buffer, context, host } = target;
    try {
      const isResizing = !sameExtent(buffer.size, size);
      host.holdLayout?.(isResizing);
      if (isResizing) buffer.resize(size);
      if (configuredBy.get(context) !== this || this.#wasReconfigured()) this.#configure();
      return context.getCurrentTexture();
    } catch {
      // The clock serves other canvases too, so this must not throw.
      configuredBy.delete(context);
      target.refused();
      return undefined;
    }
  }

  #configure(): void {
    const { context } = this.target;
    const { toneMapping: mode, ...options } = this.source.plan.canvas;
    context.configure({ ...options, device: this.source.device.gpu, usage: CANVAS_USAGE, toneMapping: { mode } });
    configuredBy.set(context, this);
    this.#configuration = context.getConfiguration?.();
  }

  /** Whether other code has configured or unconfigured the context since the last latch. */
  #wasReconfigured(): boolean {
    const { context } = this.target;
    // A browser that cannot tell the configuration shows part of it in the texture.
    const isIntact = this.#configuration
      ? sameConfiguration(this.#configuration, context.getConfiguration())
      : context.getCurrentTexture().usage === CANVAS_USAGE;
    this.#reconfigurations = isIntact ? 0 : this.#reconfigurations + 1;
    if (this.#reconfigurations === CONTESTED_LATCHES) {
      this.source.device.tell(
        vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        'WSI-canvas-contested',
        'Other code configures the canvas in every frame, which clears its picture. Leave its context to the swapchain.',
      );
    }
    return !isIntact;
  }
}
