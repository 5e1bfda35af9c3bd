import { VulkanObject } from '../base/object.js';
import * as vk from '../vulkan.js';
import { SCRIPT, type Client } from './client.js';
import { Queue } from './queue.js';

/** A message on its way to the messengers. */
export interface DebugMessage {
  severity: vk.VkDebugUtilsMessageSeverityFlagBitsEXT;
  types: vk.VkDebugUtilsMessageTypeFlagsEXT;
  id: string;
  text: string;
  /** The console shows one message of each kind, and all that have none. */
  kind?: string;
  objects: VulkanObject[];
  /** Members of the callback data that only some senders have. */
  details?: vk.VkDebugUtilsMessengerCallbackDataEXT;
}

/** Which messages a callback wants. */
export type MessengerOptions = Pick<
  vk.VkDebugUtilsMessengerCreateInfoEXT,
  'messageSeverity' | 'messageType' | 'pfnUserCallback' | 'pUserData'
>;

/** Who hears a message: debug callbacks or, with none, a client. */
export interface Recipients {
  listeners: MessengerOptions[];
  client: Client;
}

const messengers = new Set<Messenger>();

/** How many instances are alive. */
export const instances = { count: 0 };

/** A `VkDebugUtilsMessengerEXT`. */
export class Messenger extends VulkanObject<'VkDebugUtilsMessengerEXT'> {
  static readonly typeName = 'VkDebugUtilsMessengerEXT';

  constructor(
    instance: VulkanObject,
    readonly options: MessengerOptions,
  ) {
    super(vk.VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, instance);
    messengers.add(this);
  }

  protected override onDestroy(): void {
    messengers.delete(this);
  }
}

/** Who hears of an instance. A call with no good handle names none: it concerns the only one, if there is just one. */
export function recipientsOf(instance?: VulkanObject & { client?: Client }): Recipients {
  const isConcerned = ({ root }: Messenger): boolean => (instance ? root === instance : instances.count === 1);
  const listeners = [...messengers].filter(isConcerned).map(({ options }) => options);
  return { listeners, client: instance?.client ?? SCRIPT };
}

const printedKinds = new WeakMap<object, Set<DebugMessage['kind']>>();
let insideCallback = false;

/** Calls each listener that wants the message, and says whether one of them asked to abort the call. */
export function deliver(listeners: MessengerOptions[], message: DebugMessage): boolean {
  // A callback that itself misuses a command would otherwise recurse without end.
  if (insideCallback) return false;
  insideCallback = true;
  const labels = message.objects.flatMap((object) => (object instanceof Queue ? object.labels : []));
  let abort = false;
  for (const { messageSeverity, messageType, pfnUserCallback, pUserData } of listeners) {
    if (!(messageSeverity & message.severity && messageType & message.types)) continue;
    const data = {
      sType: vk.VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
      messageIdNumber: 0,
      pQueueLabels: labels.map(({ pLabelName, color }) => ({ pLabelName, color })),
      pCmdBufLabels: [],
      pObjects: message.objects.map(({ objectType, handle, label }) => ({
        objectType,
        objectHandle: handle,
        pObjectName: label || null,
      })),
      pMessageIdName: message.id,
      pMessage: message.text,
      ...(message.details as object),
    };
    try {
      abort = pfnUserCallback(message.severity, message.types, data, pUserData) === true || abort;
    } catch (error) {
      console.error('webgpu-wsi: a debug callback threw.', error);
    }
  }
  insideCallback = false;
  return abort;
}

/** Sends a message, by default to the recipients of its first object. Says whether to abort the call. */
export function report(message: DebugMessage, recipients?: Recipients): boolean {
  const instance = message.objects[0]?.root;
  const { listeners, client } = recipients ?? recipientsOf(instance);
  if (listeners.length) return deliver(listeners, message);

  const owner = instance ?? client;
  const printed = printedKinds.get(owner) ?? new Set();
  if (!printed.has(message.kind)) client.print(message.text);
  if (message.kind !== undefined) printedKinds.set(owner, printed.add(message.kind));
  return false;
}
