import { VulkanObject, type ObjectClass } from '../../base/object.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { HANDLES } from '../../registry/c/layouts.js';

/**
 * An object that is created from a device. Its constructor may refuse, and the driver has some for itself, so it joins
 * the device's tree only through {@link created}.
 */
export abstract class DeviceObject extends VulkanObject {
  /** It can no longer be used: it is destroyed, or the memory or the swapchain that it is bound to is. */
  isReleased = false;
  /** The id of the latest recording that has noted it. */
  usedIn = 0;

  /** One that comes from a pool has that as its parent. */
  constructor(
    readonly device: Device,
    parent: VulkanObject = device,
  ) {
    super(HANDLES[(new.target as unknown as ObjectClass).typeName].objectType, parent, false);
  }

  /** Makes it a child of its parent. */
  attach(): this {
    this.parent!.children.add(this);
    return this;
  }

  /** Frees what it holds. */
  release(): void {
    this.isReleased = true;
  }

  protected override onDestroy(): void {
    this.release();
  }
}

/** The outcome of a command that has created an object. */
export function created<T extends DeviceObject>(object: T): [result: number, T] {
  return [vk.VK_SUCCESS, object.attach()];
}

/** The command that destroys an object of any type. */
export function destroyObject(_device: Device, object: DeviceObject | null): void {
  object?.destroy();
}
