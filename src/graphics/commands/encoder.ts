import type { Device } from '../device.js';

/** The latest scratch texture of each device. A program clears images of one size and format, frame after frame. */
const scratches = new WeakMap<Device, GPUTexture>();

/** The state of one command buffer while it is turned into WebGPU's. */
export class Encoder {
  readonly gpu: GPUCommandEncoder;

  constructor(
    readonly device: Device,
    private readonly label: string,
  ) {
    this.gpu = device.gpu.createCommandEncoder({ label });
  }

  /** Something to render to and copy from, for an image that cannot be rendered to. */
  scratchLike({ width, height, format }: GPUTexture): GPUTexture {
    const latest = scratches.get(this.device);
    if (latest?.width === width && latest.height === height && latest.format === format) return latest;
    // The one before is left to the collector, since a batch that is held back may still use it.
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const scratch = this.device.gpu.createTexture({ label: 'scratch', size: [width, height], format, usage });
    scratches.set(this.device, scratch);
    return scratch;
  }

  finish(): GPUCommandBuffer {
    return this.gpu.finish({ label: this.label });
  }
}
