import { VulkanObject } from '../base/object.js';
import type { Cancel } from '../base/time.js';
import * as vk from '../vulkan.js';
import type { Device } from './device.js';

/** A `VkFence`. */
export class Fence extends VulkanObject<'VkFence'> {
  static readonly typeName = 'VkFence';
  /** How many operations have yet to signal it. */
  pending = 0;
  /** Ends the subscription of a fence that waits for a display event. */
  unsubscribe?: Cancel;

  constructor(
    private readonly device: Device,
    public signaled: boolean,
  ) {
    super(vk.VK_OBJECT_TYPE_FENCE, device);
  }

  /** Ties the fence to an operation, which calls the result when it completes. */
  arm(): () => void {
    this.pending++;
    return (): void => {
      this.pending--;
      this.signaled = true;
      this.device.waiters.notify();
    };
  }

  protected override onDestroy(): void {
    this.unsubscribe?.();
    this.device.waiters.notify();
  }
}
