/** Events. A wait for them is a barrier, and is with those. */
import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { described } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

/** A `VkEvent`. The host sees what commands do to it once their batch is done. */
export class Event extends DeviceObject {
  static readonly typeName = 'VkEvent';
  isSet = false;

  get description(): string {
    return described('VkEvent', this);
  }
}

/** Creates an event. */
export function vkCreateEvent(device: Device): [number, Event] {
  return created(new Event(device));
}

/** Destroys an event. */
export const vkDestroyEvent = destroyObject;

/** Whether an event is set. */
export function vkGetEventStatus(device: Device, event: Event): number {
  const { loss } = device;
  if (loss) throw new Failure(vk.VK_ERROR_DEVICE_LOST, loss);
  return event.isSet ? vk.VK_EVENT_SET : vk.VK_EVENT_RESET;
}

const byHost =
  (isSet: boolean) =>
  (_device: Device, event: Event): number => {
    event.isSet = isSet;
    return vk.VK_SUCCESS;
  };

const byCommand =
  (isSet: boolean) =>
  (buffer: CommandBuffer, event: Event): void => {
    const recording = buffer.requireOutsidePass();
    recording.use(event, 'event');
    recording.syncRanges.effects.push(() => (event.isSet = isSet));
  };

/** The commands that set and reset events, by name. */
export const EVENT_SETTERS = {
  vkSetEvent: byHost(true),
  vkResetEvent: byHost(false),
  vkCmdSetEvent: byCommand(true),
  vkCmdSetEvent2: byCommand(true),
  vkCmdResetEvent: byCommand(false),
  vkCmdResetEvent2: byCommand(false),
};
