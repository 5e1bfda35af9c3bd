/** What adds commands to those of the WSI core. An instance is given one when it is created. */
import type { VulkanObject } from '../base/object.js';
import type { Capabilities } from '../physical/capabilities.js';

/** What a driver needs of its device. */
export interface DriverOwner extends VulkanObject {
  readonly gpu: GPUDevice;
  reportGpuError(text: string): void;
}

/** The part of a driver that belongs to one device. */
export interface DeviceDriver {
  /** Work of its own that is under way. Fences, semaphores and idle waits wait for this as well as for the GPU. */
  readonly pending?: Promise<void>;
  /** Checks a command buffer of a submit, and encodes it. It gives nothing for one that is WebGPU's already. */
  encode(commandBuffer: unknown, name: string): GPUCommandBuffer | undefined;
  /** Called when a submit has taken a batch, which the queue may hold for a while. */
  onEnqueue(commandBuffers: GPUCommandBuffer[]): void;
  /** Hands a batch to WebGPU. */
  submit(commandBuffers: GPUCommandBuffer[]): void;
  /** Throws a failure that WebGPU has reported since the last submit or wait. */
  checkMemory(): void;
}

/** A driver. */
export interface Driver {
  /** What a physical device can do with it, given what it can without, and the best limits of its adapter. */
  describe(plain: Capabilities, bestLimits: GPUSupportedLimits): Capabilities;
  /** Gives what a `GPUDevice` must be requested with, or checks one that is adopted. */
  prepare(capabilities: Capabilities, adopted?: GPUDevice): Promise<GPUDeviceDescriptor>;
  /** Only a driver that draws has this. */
  start?(device: DriverOwner): DeviceDriver;
}
