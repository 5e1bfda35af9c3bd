/** WebGPU tracks hazards and has no layouts, so a barrier or a wait for events only updates aliases, and orders stores within a pass. */
import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { described } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import { Image } from '../resources/image.js';

type ImageBarrier = Pick<vk.VkImageMemoryBarrier, 'image' | 'subresourceRange'>;

function order(buffer: CommandBuffer, barriers: ImageBarrier[]): void {
  const recording = buffer.anywhere();
  for (const { image, subresourceRange } of barriers)
    Image.bound(image, 'pImageMemoryBarriers.image').select(subresourceRange, 'subresourceRange');
  if (recording.segments) recording.segments.order();
  else recording.updateAliases();
}

/** The barrier of Vulkan 1.0, whose last argument has the images. */
export function vkCmdPipelineBarrier(buffer: CommandBuffer, ...rest: [...unknown[], ImageBarrier[]]): void {
  order(buffer, rest.at(-1) as ImageBarrier[]);
}

/** The barrier of `synchronization2`. */
export function vkCmdPipelineBarrier2(buffer: CommandBuffer, info: vk.VkDependencyInfo): void {
  order(buffer, info.pImageMemoryBarriers);
}

/** A wait is a barrier. Vulkan has the host set an event before the submit, and commands run in order. */
export const vkCmdWaitEvents = vkCmdPipelineBarrier;

/** The same, of `synchronization2`. */
export function vkCmdWaitEvents2(buffer: CommandBuffer, _events: Event[], infos: vk.VkDependencyInfo[]): void {
  order(
    buffer,
    infos.flatMap((info) => info.pImageMemoryBarriers),
  );
}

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
    const recording = buffer.outsidePass();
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
