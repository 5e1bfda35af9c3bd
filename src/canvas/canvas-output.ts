import { extent, sameExtent } from '../base/extent.js';
import { fillsWindow, place, uprightExtent } from '../color/geometry.js';
import { toneCurve } from '../color/plan.js';
import { PresentPass } from '../color/present-pass.js';
import type { PresentHints, PresentRequest } from '../swapchain/present-request.js';
import * as vk from '../vulkan.js';
import type { Output } from '../surface/backend.js';
import type { Binding } from '../surface/binding.js';
import type { CanvasBackend } from './canvas-backend.js';
import { LatchBatch } from './latch-batch.js';

/** The output for which each context is configured. */
export const configuredBy = new WeakMap<GPUCanvasContext, CanvasOutput>();

/** Writes a swapchain's images to a canvas. */
export class CanvasOutput implements Output {
  private readonly batch: LatchBatch;
  private readonly upright: vk.VkExtent2D;
  private pass?: PresentPass;

  constructor(
    private readonly backend: CanvasBackend,
    private readonly binding: Binding,
  ) {
    this.batch = LatchBatch.of(binding.device);
    this.upright = uprightExtent(binding.config.extent, binding.config.preTransform);
    // Compiling starts now, rather than in the first frame.
    if (!this.isCopy(this.bufferSize({}), {})) this.preparePass();
  }

  describe(): vk.VkSwapchainCanvasConfigurationWEB {
    return { ...this.binding.plan.canvas, path: this.isCopy(this.bufferSize({}), {}) ? 'copy' : 'pass' };
  }

  afterRendering(callback: () => void): void {
    this.binding.device.afterGpuWork(callback);
  }

  latch({ options: { imageIndex, hints } }: PresentRequest, done?: () => void): void {
    const { binding, backend } = this;
    const encoder = this.batch.open(done);
    const size = this.bufferSize(hints);
    const texture = size.width && !binding.lossResult() && this.canvasTexture(size);
    if (!texture) return;

    const image = binding.images.allocate()[imageIndex];
    if (this.isCopy(size, hints)) return encoder.copyTextureToTexture({ texture: image }, { texture }, size);
    this.preparePass().encode(encoder, texture, {
      image,
      source: hints.srcRect ?? { x: 0, y: 0, ...binding.config.extent },
      destination: hints.dstRect ? { x: 0, y: 0, ...size } : place(this.upright, size, binding.config),
      transform: binding.config.preTransform,
      tone: toneCurve(binding.plan, binding.surface.colorOptions, backend.screen(), hints.hdrMetadata),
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
    const { binding, backend, upright } = this;
    if (dstRect) return extent(dstRect.width, dstRect.height);
    if (binding.surface.traits.sizing === 'swapchain') return upright;
    if (backend.host.size() && fillsWindow(binding.config)) return upright;
    const size = binding.windowExtent();
    return size.width || !backend.host.size() ? size : upright;
  }

  private isCopy(size: vk.VkExtent2D, { dstRect }: PresentHints): boolean {
    const { plan, config } = this.binding;
    const isUpright = config.preTransform === vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    return plan.isCopy && isUpright && !dstRect && sameExtent(size, config.extent);
  }

  private preparePass(): PresentPass {
    return (this.pass ??= new PresentPass(this.binding.device.gpu, this.binding.plan));
  }

  /** Resizing and configuring both clear a canvas, so they happen only here, in the task that draws it again. */
  private canvasTexture({ width, height }: vk.VkExtent2D): GPUTexture | undefined {
    const { backend, binding } = this;
    const { canvas, context } = backend;
    try {
      if (canvas.width !== width || canvas.height !== height) {
        backend.host.holdLayout?.();
        canvas.width = width;
        canvas.height = height;
      }
      if (configuredBy.get(context) !== this) {
        const { toneMapping: mode, ...options } = binding.plan.canvas;
        const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
        context.configure({ ...options, device: binding.device.gpu, usage, toneMapping: { mode } });
        configuredBy.set(context, this);
      }
      return context.getCurrentTexture();
    } catch {
      // Someone else has taken the context. The clock serves other canvases too, so this must not throw.
      backend.broken = true;
      configuredBy.delete(context);
      queueMicrotask(() => backend.onChange?.());
      return undefined;
    }
  }
}
