import { handle } from '../api/call/read.js';
import { Failure } from '../base/failure.js';
import type { DeviceDriver, DriverOwner } from '../device/driver.js';
import { checkDevice } from '../dispatch/ownership.js';
import * as vk from '../dispatch/vulkan.js';
import { HostSync } from './memory/host-sync.js';
import { CommandBuffer } from './recording/command-buffer.js';
import type { Translator } from './spirv/translator.js';

/** The command buffer that each of WebGPU's was encoded from. */
const sources = new WeakMap<GPUCommandBuffer, CommandBuffer>();

/** What graphics does for a device's queue, which takes only WebGPU's command buffers. */
export class GraphicsDeviceDriver implements DeviceDriver {
  private readonly hostSync: HostSync;
  /** The GPU has run out of memory, and no command has returned that yet. */
  private isOutOfMemory = false;

  constructor(
    private readonly device: DriverOwner,
    readonly translator: Translator,
  ) {
    const { gpu } = device;
    this.hostSync = new HostSync(gpu);
    const onError = (event: GPUUncapturedErrorEvent): void => {
      event.preventDefault();
      this.isOutOfMemory ||= event.error instanceof GPUOutOfMemoryError;
      // Its text has the labels, which are the debug names.
      device.reportGpuError(`WebGPU: ${event.error.message}`);
    };
    gpu.addEventListener?.('uncapturederror', onError);
    device.whenDestroyed(() => gpu.removeEventListener?.('uncapturederror', onError));
  }

  get pending(): Promise<void> | undefined {
    return this.hostSync.pending;
  }

  encode(value: unknown, name: string): GPUCommandBuffer | undefined {
    if (Object.prototype.toString.call(value) === '[object GPUCommandBuffer]') return undefined;
    const buffer = handle(value, name, CommandBuffer);
    checkDevice(this.device, buffer, name);
    buffer.checkExecutable(name, true);
    const encoded = buffer.encode();
    sources.set(encoded, buffer);
    return encoded;
  }

  onEnqueue(commandBuffers: GPUCommandBuffer[]): void {
    for (const encoded of commandBuffers) sources.get(encoded)?.onSubmitted();
  }

  submit(commandBuffers: GPUCommandBuffer[]): void {
    this.hostSync.submit(commandBuffers);
  }

  /** WebGPU reports a failed allocation late, so the next submit or wait returns it. */
  checkMemory(): void {
    if (!this.isOutOfMemory) return;
    this.isOutOfMemory = false;
    const text = 'The GPU has run out of memory for an object, and drops each batch that uses that. Free some memory.';
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, text);
  }
}
