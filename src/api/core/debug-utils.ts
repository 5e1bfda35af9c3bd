import { refuse, refuseValue } from '../../base/failure.js';
import { VulkanObject } from '../../base/object.js';
import type { Device } from '../../device/device.js';
import type { Instance } from '../../device/instance.js';
import { recipientsOf, deliver, Messenger } from '../../device/messenger.js';
import type { Queue } from '../../device/queue.js';
import * as vk from '../../vulkan.js';
import { command, NULL, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readInstance, readQueue } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { readMessenger } from './instance.js';

/** Registers a callback for the library's messages. While an instance has one, the console gets none. */
export const vkCreateDebugUtilsMessengerEXT = command(
  'vkCreateDebugUtilsMessengerEXT',
  TUPLE,
  (
    instance: vk.VkInstance,
    pCreateInfo: vk.VkDebugUtilsMessengerCreateInfoEXT,
  ): VkOutcome<[vk.VkDebugUtilsMessengerEXT]> => [
    vk.VK_SUCCESS,
    new Messenger(readInstance(instance), readMessenger(pCreateInfo, 'pCreateInfo')).handle,
  ],
);

/** Removes a callback. */
export const vkDestroyDebugUtilsMessengerEXT = command(
  'vkDestroyDebugUtilsMessengerEXT',
  NULL,
  (instance: vk.VkInstance, messenger: vk.VkDebugUtilsMessengerEXT | null | undefined): void => {
    read.optionalHandle(messenger, 'messenger', Messenger, readInstance(instance))?.destroy();
  },
);

/** Gives an instance's callbacks a message of the application's own, with `details` as it is. */
export function submitMessage(
  instance: Instance,
  severity: unknown,
  types: unknown,
  details: vk.VkDebugUtilsMessengerCallbackDataEXT,
): void {
  deliver(recipientsOf(instance).listeners, {
    severity: read.bit(severity, 'messageSeverity', 0x1111),
    types: read.integer(types, 'messageTypes', 1),
    id: '',
    text: '',
    objects: [],
    details,
  });
}

/** Sends a message of the application's own to the messengers. */
export const vkSubmitDebugUtilsMessageEXT = command(
  'vkSubmitDebugUtilsMessageEXT',
  NULL,
  (
    instance: vk.VkInstance,
    messageSeverity: vk.VkDebugUtilsMessageSeverityFlagBitsEXT,
    messageTypes: vk.VkDebugUtilsMessageTypeFlagsEXT,
    pCallbackData: vk.VkDebugUtilsMessengerCallbackDataEXT,
  ): void =>
    submitMessage(readInstance(instance), messageSeverity, messageTypes, {
      ...read.struct(pCallbackData, 'pCallbackData'),
      pMessageIdName: read.string(pCallbackData.pMessageIdName ?? '', 'pCallbackData.pMessageIdName'),
      pMessage: read.string(pCallbackData.pMessage ?? '', 'pCallbackData.pMessage'),
    }),
);

function readObject(device: Device, value: unknown, name: string): VulkanObject | GPUObjectBase {
  if (!(value instanceof VulkanObject))
    return read.platformObject(value as GPUObjectBase, name, 'GPUTexture', 'GPUCommandBuffer');
  if (value.destroyed || value.root !== device.root)
    refuseValue(name, value, "Pass a live handle of the device's instance");
  return value;
}

/** Names an object in later messages. An image or a command buffer gets the name as its WebGPU label. */
export const vkSetDebugUtilsObjectNameEXT = command(
  'vkSetDebugUtilsObjectNameEXT',
  RESULT,
  (device: vk.VkDevice, pNameInfo: vk.VkDebugUtilsObjectNameInfoEXT): vk.VkResult => {
    const object = readObject(
      readDevice(device),
      read.struct(pNameInfo, 'pNameInfo').objectHandle,
      'pNameInfo.objectHandle',
    );
    const name = read.string(pNameInfo.pObjectName ?? '', 'pNameInfo.pObjectName');
    object.label = name;
    if (object instanceof VulkanObject) object.onName?.();
    return vk.VK_SUCCESS;
  },
);

/** Tags are for layers to read, and none here does: the call is checked and has no other effect. */
export const vkSetDebugUtilsObjectTagEXT = command(
  'vkSetDebugUtilsObjectTagEXT',
  RESULT,
  (device: vk.VkDevice, pTagInfo: vk.VkDebugUtilsObjectTagInfoEXT): vk.VkResult => {
    readObject(readDevice(device), read.struct(pTagInfo, 'pTagInfo').objectHandle, 'pTagInfo.objectHandle');
    return vk.VK_SUCCESS;
  },
);

/** An inserted label lasts until the next label command. */
function dropInsertedLabel({ labels }: Queue): void {
  if (labels.at(-1)?.inserted) labels.pop();
}

function pushLabel(handle: vk.VkQueue, info: vk.VkDebugUtilsLabelEXT, inserted: boolean): void {
  const queue = readQueue(handle);
  const pLabelName = read.string(read.struct(info, 'pLabelInfo').pLabelName, 'pLabelInfo.pLabelName');
  const color = read.array(info.color ?? [0, 0, 0, 0], 'pLabelInfo.color', read.float, 4, 4);
  dropInsertedLabel(queue);
  queue.labels.push({ pLabelName, color, inserted });
}

/** Opens a label, which messages about the queue carry in `pQueueLabels`. */
export const vkQueueBeginDebugUtilsLabelEXT = command(
  'vkQueueBeginDebugUtilsLabelEXT',
  NULL,
  (queue: vk.VkQueue, pLabelInfo: vk.VkDebugUtilsLabelEXT): void => pushLabel(queue, pLabelInfo, false),
);

/** Sets a label that lasts until the next label command. */
export const vkQueueInsertDebugUtilsLabelEXT = command(
  'vkQueueInsertDebugUtilsLabelEXT',
  NULL,
  (queue: vk.VkQueue, pLabelInfo: vk.VkDebugUtilsLabelEXT): void => pushLabel(queue, pLabelInfo, true),
);

/** Closes the innermost label. */
export const vkQueueEndDebugUtilsLabelEXT = command('vkQueueEndDebugUtilsLabelEXT', NULL, (queue: vk.VkQueue): void => {
  const target = readQueue(queue);
  if (target.labels.every(({ inserted }) => inserted)) refuse('queue', 'without an open label', 'Begin one first');
  dropInsertedLabel(target);
  target.labels.pop();
});
