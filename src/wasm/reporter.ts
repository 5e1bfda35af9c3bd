import type { Failure } from '../base/failure.js';
import * as wsi from '../index.js';
import { HANDLES } from '../registry/c/layouts.js';
import type { Entry, HandleTable } from './marshal/handles.js';
import * as vk from './vulkan.js';

/** An error message of the host's own. */
export interface Message {
  /** General, by default. */
  types?: number;
  id: string;
  text: string;
  /** The console shows one message of each kind. By default that is the text. */
  kind?: string;
}

const LISTENER_TYPES = ['VkDebugUtilsMessengerEXT', 'VkDebugReportCallbackEXT'];

/** Destroys an instance with all that is left of it. That is no mistake of the program's, so nobody is told. */
export function destroySilently(object: object): void {
  const instance = object as wsi.VkInstance;
  wsi.vkCreateDebugUtilsMessengerEXT(instance, {
    messageSeverity: vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    messageType: vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
    pfnUserCallback: () => false,
  });
  wsi.vkDestroyInstance(instance);
}

/** Sends messages as the library does: to a program's debug callbacks or, while it has none, to the console. */
export class Reporter {
  private readonly printedKinds = new Set<string>();

  constructor(private readonly handles: HandleTable) {}

  /** Says why a command was not carried out. */
  refusal(command: string, { result, message, kind }: Failure, subject?: Entry): void {
    const isMisuse = result === vk.VK_ERROR_VALIDATION_FAILED;
    const types = isMisuse ? vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT : undefined;
    this.send({ types, id: `WSI-${command}`, text: `${command}: ${message}`, kind: command + kind }, subject);
  }

  /** A message about no object goes to every instance of the program. */
  send({ types, id, text, kind = text }: Message, subject?: Entry): void {
    const root = this.handles.ancestor(subject, 'VkInstance');
    const instances = root ? [root] : this.handles.all('VkInstance');
    const pObjects = (subject ? [subject] : []).map(({ type, object, name }) => ({
      objectType: HANDLES[type].objectType,
      objectHandle: object as wsi.VkHandle,
      pObjectName: name,
    }));
    const isHeard = instances.some(({ children }) => [...children].some(({ type }) => LISTENER_TYPES.includes(type)));
    for (const { object } of instances) {
      wsi.vkSubmitDebugUtilsMessageEXT(
        object as wsi.VkInstance,
        vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        types ?? vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
        { pMessageIdName: id, pMessage: text, pObjects },
      );
    }
    if (isHeard || this.printedKinds.has(kind)) return;
    this.printedKinds.add(kind);
    console.error(`webgpu-wsi: ${text}`);
  }
}
