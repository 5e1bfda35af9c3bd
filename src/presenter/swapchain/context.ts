import { inNextTask } from '../../base/tasks.js';
import type * as vk from '../../index.js';
import { resolveConfiguration, type ImageSettings, type Resolved } from '../configuration.js';
import type { SwapchainFrame } from './frame.js';
import type { SwapchainKeeper } from './keeper.js';

/** What the stand-in context needs of its presenter. */
export interface ContextOwner {
  readonly device: GPUDevice;
  readonly canvas: vk.VkCanvasWEB;
  readonly keeper: SwapchainKeeper;
  readonly destroyed: boolean;
  /** The frame under way. */
  readonly frame?: SwapchainFrame;
  /** Whether no frame is under way, and none has been asked for. */
  readonly isIdle: boolean;
  reconfigure(settings: ImageSettings): void;
}

function clear(device: GPUDevice, texture: GPUTexture): void {
  const encoder = device.createCommandEncoder();
  encoder
    .beginRenderPass({ colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }] })
    .end();
  device.queue.submit([encoder.finish()]);
}

/** Hands a presenter's frames to an engine that expects a `GPUCanvasContext`. */
export class StandInContext {
  /** What the engine gets. */
  readonly facade: GPUCanvasContext;
  /** Null once unconfigured. Until the first `configure()`, the presenter's options serve. */
  private configuration?: Resolved['configuration'] | null;
  /** `configure()` and `unconfigure()` clear a canvas. That is due until it is done, or a new picture makes it needless. */
  private isClearDue = false;
  private presents = 0;

  constructor(private readonly owner: ContextOwner) {
    const members = {
      canvas: owner.canvas,
      configure: (configuration: GPUCanvasConfiguration): void => this.configure(configuration),
      unconfigure: (): void => this.unconfigure(),
      getConfiguration: (): GPUCanvasConfiguration | null => this.getConfiguration(),
      getCurrentTexture: (): GPUTexture => this.getCurrentTexture(),
    };
    this.facade = Object.setPrototypeOf(members, GPUCanvasContext.prototype);
  }

  /** Whether a frame is worth showing. A canvas keeps its picture when the engine has not asked for a texture. */
  shows(frame: SwapchainFrame): boolean {
    return frame.isTouched || this.configuration === undefined;
  }

  notePresent(): void {
    this.isClearDue = false;
    this.presents++;
  }

  /** Clears the canvas, and again once the frames that are on their way have brought the picture back. */
  clearIfDue(): void {
    if (!this.isClearDue || this.owner.destroyed) return;
    this.isClearDue = false;
    const { presents } = this;
    this.clearCanvas();
    void this.owner.keeper.waitForPresents().then(() => presents === this.presents && this.clearCanvas());
  }

  private configure(given: GPUCanvasConfiguration): void {
    const { owner } = this;
    if (given?.device !== owner.device) throw new TypeError('Configure this context with presenter.device.');
    const pairs = owner.destroyed ? [] : owner.keeper.formats();
    const { configuration, settings } = resolveConfiguration(given, owner.keeper.ownSettings, pairs);
    owner.reconfigure({ ...settings, extent: owner.keeper.settings.extent });
    this.configuration = configuration;
    owner.frame?.discard();
    this.isClearDue = true;
    // A frame that is about to be drawn should not be preceded by a blank refresh.
    inNextTask(() => owner.isIdle && this.clearIfDue());
  }

  private unconfigure(): void {
    this.configuration = null;
    this.owner.frame?.discard();
    this.isClearDue = true;
    this.clearIfDue();
  }

  private getConfiguration(): GPUCanvasConfiguration | null {
    if (!this.configuration) return null;
    const { viewFormats, toneMapping } = this.configuration;
    return { ...this.configuration, viewFormats: [...viewFormats], toneMapping: { ...toneMapping } };
  }

  private getCurrentTexture(): GPUTexture {
    const { owner, configuration } = this;
    if (configuration === null)
      throw new DOMException('The context is unconfigured. Call configure() first.', 'InvalidStateError');
    if (configuration && owner.frame)
      owner.reconfigure({ ...owner.keeper.settings, extent: owner.keeper.requestedExtent() });
    const { frame } = owner;
    if (!frame) {
      throw new DOMException(
        'No frame is under way. Draw between presenter.nextFrame() and frame.present().',
        'InvalidStateError',
      );
    }
    // A swapchain's image still holds an earlier frame, where a canvas's texture starts clear.
    if (configuration && !frame.isTouched) clear(owner.device, frame.texture);
    return frame.texture;
  }

  /** The next latch configures the real context again. */
  private clearCanvas(): void {
    if (!this.owner.destroyed) (this.owner.canvas as OffscreenCanvas).getContext('webgpu')!.unconfigure();
  }
}
