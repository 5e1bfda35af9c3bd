import { VulkanObject } from '../base/object.js';
import * as vk from '../vulkan.js';

/**
 * A `VkSemaphore`. WebGPU runs work in the order of submission, so work may follow a signal as soon as that has
 * been handed to WebGPU, although the host sees it only when the GPU gets there.
 */
export class Semaphore extends VulkanObject<'VkSemaphore'> {
  static readonly typeName = 'VkSemaphore';
  /** Binary: it has a signal, done or submitted, that no wait has claimed. */
  hasSignal = false;
  /** How many operations on it are held up in the queue. */
  queuedUses = 0;
  /** Timeline: the highest value handed to WebGPU or signalled by the host. */
  submittedValue: bigint;
  /** Timeline: the values handed to WebGPU that the host has yet to see. */
  readonly pendingValues = new Set<bigint>();

  constructor(
    private readonly device: VulkanObject & { progress(): void },
    readonly isTimeline: boolean,
    /** Timeline: the value that the host sees. */
    public value: bigint,
  ) {
    super(vk.VK_OBJECT_TYPE_SEMAPHORE, device);
    this.submittedValue = value;
  }

  /** Lets queued work that waits for `value` go ahead. */
  submit(value: bigint): void {
    if (value > this.submittedValue) this.submittedValue = value;
    this.pendingValues.add(value);
  }

  /** Raises the value that the host sees. It never falls. */
  signal(value: bigint): void {
    if (value > this.value) this.value = value;
    this.submit(value);
    this.pendingValues.delete(value);
    this.device.progress();
  }

  protected override onDestroy(): void {
    this.device.progress();
  }
}
