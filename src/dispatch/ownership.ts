import { refuse } from '../base/failure.js';
import type { VulkanObject } from '../base/object.js';
import { Device } from '../device/device.js';

/** The device that an object comes from, if any. */
export function deviceOf(object: VulkanObject | undefined): Device | undefined {
  while (object && !(object instanceof Device)) object = object.parent;
  return object;
}

/** Refuses an object that comes from another device than `subject` does. */
export function checkDevice(subject: VulkanObject, object: VulkanObject, name: string): void {
  if (object.parent === subject) return;
  const device = deviceOf(object);
  if (device && device !== deviceOf(subject))
    refuse(name, 'of another VkDevice', 'Pass it with the one that created it');
}
