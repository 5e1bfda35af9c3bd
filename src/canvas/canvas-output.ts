import { fitExtent, sameExtent } from '../base/extent.js';
import { fillsWindow, place, uprightExtent } from '../color/geometry.js';
import { toneCurve } from '../color/plan.js';
import { PresentPass } from '../color/present-pass.js';
import type { PresentHints, PresentRequest } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import type { Output, OutputSource } from '../surface/backend.js';
import type { CanvasHost } from './canvas-host.js';
import { LatchBatch } from './latch-batch.js';

/** The output for which each context is configured. */
export const configuredBy = new WeakMap<GPUCanvasContext, CanvasOutput>();

/** The canvas that an output writes to. */
export interface CanvasTarget {
  readonly canvas: vk.VkCanvasWEB;
  readonly context: GPUCanvasContext;
  readonly host: CanvasHost;
  /** Hears that the context has refused a frame. */
  refused(): void;
}

/** Writes a swapchain's images to a canvas. */
export class CanvasOutput implements Output {
  private readonly batch: LatchBatch;
  private readonly upright: vk.VkExtent2D;
  private pass?: PresentPass;

  constructor(
    private readonly target: CanvasTarget,
    private readonly source: OutputSource,
  ) {
    this.batch = LatchBatch.of(source.device);
    this.upright = uprightExtent(source.config.extent, source.config.preTransform);
    // Compiling starts now, rather than in the first frame.
    if (!this.isCopy(this.bufferSize({}), {})) this.preparePass();
  }

  describe(): vk.VkSwapchainCanvasConfigurationWEB {
    return { ...this.source.plan.canvas, path: this.isCopy(this.bufferSize({}), {}) ? 'copy' : 'pass' };
  }

  afterRendering(callback: () => void): void {
    this.source.device.afterGpuWork(callback);
  }

  latch({ options: { imageIndex, hints } }: PresentRequest, done?: () => void): void {
    const { source, target } = this;
    const encoder = this.batch.open(done);
    const size = this.bufferSize(hints);
    const texture = size.width && !source.lossResult() && this.canvasTexture(size);
    if (!texture) return;

    const image = source.images.allocate()[imageIndex];
    if (this.isCopy(size, hints)) return encoder.copyTextureToTexture({ texture: image }, { texture }, size);
    this.preparePass().encode(encoder, texture, {
      image,
      source: hints.srcRect ?? { x: 0, y: 0, ...source.config.extent },
      destination: hints.dstRect ? { x: 0, y: 0, ...size } : place(this.upright, size, source.config),
      transform: source.config.preTransform,
      tone: toneCurve(source.plan, source.surface.colorOptions, target.host.screen, hints.hdrMetadata),
    });
  }

  flush(): void {
    this.batch.submit();
  }

  dispose(): void {
    this.pass?.destroy();
  }

  /** The drawing buffer takes the image's size wherever it can, which leaves scaling to the browser's compositor. */
  private bufferSize({ dstRect }: PresentHints): vk.VkExtent2D {
    const { source, target, upright } = this;
    if (dstRect) return fitExtent(dstRect, source.device.level.maxSide);
    if (source.surface.traits.sizing === 'swapchain') return upright;
    if (target.host.size() && fillsWindow(source.config)) return upright;
    const size = source.windowExtent();
    return size.width || !target.host.size() ? size : upright;
  }

  private isCopy(size: vk.VkExtent2D, { dstRect }: PresentHints): boolean {
    const { plan, config } = this.source;
    const isUpright = config.preTransform === vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    return plan.isCopy && isUpright && !dstRect && sameExtent(size, config.extent);
  }

  private preparePass(): PresentPass {
    return (this.pass ??= new PresentPass(this.source.device.gpu, this.source.plan));
  }

  /** Resizing and configuring both clear a canvas, so they happen only here, in the task that draws it again. */
  private canvasTexture({ width, height }: vk.VkExtent2D): GPUTexture | undefined {
    const { target, source } = this;
    const { canvas, context } = target;
    try {
      if (canvas.width !== width || canvas.height !== height) {
        target.host.holdLayout?.();
        canvas.width = width;
        canvas.height = height;
      }
      if (configuredBy.get(context) !== this) {
        const { toneMapping: mode, ...options } = source.plan.canvas;
        const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
        context.configure({ ...options, device: source.device.gpu, usage, toneMapping: { mode } });
        configuredBy.set(context, this);
      }
      return context.getCurrentTexture();
    } catch {
      // Someone else has taken the context. The clock serves other canvases too, so this must not throw.
      configuredBy.delete(context);
      target.refused();
      return undefined;
    }
  }
}
