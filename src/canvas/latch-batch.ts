import type { Device } from '../device/device.js';

const batches = new WeakMap<Device, LatchBatch>();

/** The latches of one device in one rendering update, which share an encoder, a submit and a wait. */
export class LatchBatch {
  private encoder?: GPUCommandEncoder;
  private callbacks: (() => void)[] = [];

  private constructor(private readonly device: Device) {}

  static of(device: Device): LatchBatch {
    if (!batches.has(device)) batches.set(device, new LatchBatch(device));
    return batches.get(device)!;
  }

  /** The encoder to record into. `done` is called when the GPU has run the batch. */
  open(done?: () => void): GPUCommandEncoder {
    if (done) this.callbacks.push(done);
    return (this.encoder ??= this.device.gpu.createCommandEncoder());
  }

  submit(): void {
    const { encoder, callbacks, device } = this;
    if (!encoder) return;
    this.encoder = undefined;
    this.callbacks = [];
    device.gpu.queue.submit([encoder.finish()]);
    device.afterGpuWork(() => {
      for (const callback of callbacks) callback();
    });
  }
}
