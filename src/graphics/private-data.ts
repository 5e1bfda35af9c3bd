/** Numbers that a program attaches to its objects. */
import * as vk from '../dispatch/vulkan.js';
import { destructor, Device, DeviceObject } from './object.js';

/** A `VkPrivateDataSlot`. */
export class PrivateDataSlot extends DeviceObject {
  readonly values = new WeakMap<object, bigint>();
}

function find(device: object, handle: bigint, slot: PrivateDataSlot): object {
  const { handles } = Device.of(device).own(slot, 'privateDataSlot').device.program;
  return handles.require(handle, 'objectHandle');
}

/** Creates a slot. */
export function vkCreatePrivateDataSlot(device: object): [number, PrivateDataSlot] {
  return [vk.VK_SUCCESS, new PrivateDataSlot(Device.of(device))];
}

/** Destroys a slot. */
export const vkDestroyPrivateDataSlot = destructor('privateDataSlot');

/** Sets an object's number in a slot. */
export function vkSetPrivateData(
  device: object,
  _type: number,
  handle: bigint,
  slot: PrivateDataSlot,
  data: bigint,
): number {
  slot.values.set(find(device, handle, slot), data);
  return vk.VK_SUCCESS;
}

/** An object's number in a slot, which is zero until it is set. */
export function vkGetPrivateData(device: object, _type: number, handle: bigint, slot: PrivateDataSlot): bigint {
  return slot.values.get(find(device, handle, slot)) ?? 0n;
}
