/** Numbers that a program attaches to its objects. */
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';

/** A `VkPrivateDataSlot`. */
export class PrivateDataSlot extends DeviceObject {
  static readonly typeName = 'VkPrivateDataSlot';
  readonly values = new WeakMap<object, bigint>();
}

/** Creates a slot. */
export function vkCreatePrivateDataSlot(device: Device): [number, PrivateDataSlot] {
  return created(new PrivateDataSlot(device));
}

/** Destroys a slot. */
export const vkDestroyPrivateDataSlot = destroyObject;

/** Sets an object's number in a slot. */
export function vkSetPrivateData(
  _device: Device,
  _type: number,
  object: object,
  slot: PrivateDataSlot,
  data: bigint,
): number {
  slot.values.set(object, data);
  return vk.VK_SUCCESS;
}

/** An object's number in a slot, which is zero until it is set. */
export function vkGetPrivateData(_device: Device, _type: number, object: object, slot: PrivateDataSlot): bigint {
  return slot.values.get(object) ?? 0n;
}
