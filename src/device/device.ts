import { refuse } from '../base/failure.js';
import { VulkanObject } from '../base/object.js';
import { hostTimers } from '../base/time.js';
import { Waiters } from '../base/waiters.js';
import type { Capabilities } from '../physical/capabilities.js';
import * as vk from '../vulkan.js';
import type { DeviceDriver } from './driver.js';
import { GpuWaits } from './gpu-waits.js';
import { report } from './messenger.js';
import type { PhysicalDevice } from './physical-device.js';
import type { DeviceLevel } from './probe.js';
import { Queue } from './queue.js';

/** What a device was created with. */
export interface DeviceOptions {
  gpu: GPUDevice;
  /** The application owns `gpu`. */
  adopted: boolean;
  extensions: ReadonlySet<string>;
  features: ReadonlySet<string>;
}

/** A `VkDevice`. */
export class Device extends VulkanObject<'VkDevice'> {
  static readonly typeName = 'VkDevice';
  readonly gpu: GPUDevice;
  readonly capabilities: Capabilities;
  readonly driver?: DeviceDriver;
  readonly level: DeviceLevel;
  readonly queue: Queue<Device> = new Queue<Device>(this);
  /** Those who wait for a fence, a semaphore or the queue. */
  readonly waiters = new Waiters();
  readonly lossListeners = new Set<() => void>();
  /** Hear of each submit that names the present it belongs to. */
  readonly submitListeners = new Set<(presentId: bigint) => void>();
  /** The swapchain that was presented to last. */
  latestSwapchain?: VulkanObject;
  /** Why the device is lost, once it is. */
  loss?: string;
  /** What WebGPU last found invalid in the library's own work. */
  refusal?: string;
  readonly #gpuWaits: GpuWaits;

  constructor(
    readonly physicalDevice: PhysicalDevice,
    readonly options: DeviceOptions,
  ) {
    super(vk.VK_OBJECT_TYPE_DEVICE, physicalDevice.instance);
    this.gpu = options.gpu;
    this.capabilities = physicalDevice.capabilities;
    this.driver = physicalDevice.instance.setup.driver?.start?.(this);
    this.#gpuWaits = new GpuWaits(this.gpu.queue, () => physicalDevice.probe.reportsWorkLate && !this.loss);
    this.level = physicalDevice.levelOf(this.gpu);
    physicalDevice.deviceLevels.add(this.level);
    void this.gpu.lost.then(({ reason, message }) => this.#lose(`WebGPU lost the device (${reason}). ${message}`));
  }

  /** `VK_ERROR_DEVICE_LOST` once the device is lost. */
  get lostResult(): typeof vk.VK_ERROR_DEVICE_LOST | undefined {
    return this.loss ? vk.VK_ERROR_DEVICE_LOST : undefined;
  }

  /** How many {@link afterGpuWork} callbacks are still to come. */
  get outstanding(): number {
    return this.#gpuWaits.outstanding;
  }

  /** Hands a batch of the application's to WebGPU. */
  submit(commandBuffers: GPUCommandBuffer[]): void {
    (this.driver ?? this.gpu.queue).submit(commandBuffers);
  }

  /** Calls back once everything submitted so far is done, or will never be. */
  afterGpuWork(callback: () => void): void {
    this.#gpuWaits.add(callback, this.driver?.pending);
  }

  /** Reports an error that WebGPU has raised after the call that caused it, and gives the result for later calls. */
  reportGpuError(text: string): vk.VkResult {
    this.refusal = text;
    this.tell(vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, 'WSI-webgpu-error', text);
    return vk.VK_ERROR_UNKNOWN;
  }

  /** Sends a message that belongs to no call. */
  tell(severity: vk.VkDebugUtilsMessageSeverityFlagBitsEXT, id: string, text: string): void {
    report({ severity, types: vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, id, text, kind: text, objects: [this] });
  }

  /** Lets held work and waits go on, as far as they now can. */
  progress(): void {
    this.queue.advance();
    this.waiters.notify();
  }

  /** Waits until `isDone`, which is asked again whenever a fence, a semaphore or the queue moves on. */
  async wait(objects: VulkanObject[], isDone: () => boolean, timeout: number): Promise<vk.VkResult> {
    const poll = (): vk.VkResult | undefined => {
      if (this.loss || isDone()) return this.lostResult ?? vk.VK_SUCCESS;
      return objects.some(({ destroyed }) => destroyed) ? vk.VK_ERROR_VALIDATION_FAILED : undefined;
    };
    const result = await this.waiters.wait(poll, timeout, vk.VK_TIMEOUT, hostTimers, objects[0]);
    if (result === vk.VK_SUCCESS) this.driver?.checkMemory();
    if (result !== vk.VK_ERROR_VALIDATION_FAILED) return result;
    refuse('An object of the wait', 'destroyed', 'Await the wait before destroying it');
  }

  protected override onDestroy(): void {
    this.#lose('The device was destroyed.');
    if (this.options.adopted) return;
    const destroy = (): void => this.gpu.destroy();
    // Firefox stops a page's frames for good if a device goes while its canvas is being read back. The second wait
    // covers a read that begins only after this task.
    if (this.physicalDevice.probe.reportsWorkLate) this.afterGpuWork(() => this.afterGpuWork(destroy));
    else destroy();
  }

  #lose(cause: string): void {
    this.loss ??= cause;
    this.physicalDevice.deviceLevels.delete(this.level);
    for (const listener of this.lossListeners) listener();
    this.progress();
  }
}
