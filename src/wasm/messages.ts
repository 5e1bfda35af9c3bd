import type { Failure } from '../base/failure.js';
import { printToConsole, type Print } from '../base/print-hook.js';
import * as wsi from '../index.js';
import { COMMANDS } from '../registry/c/commands.js';
import { HANDLES } from '../registry/c/layouts.js';
import { levelOf } from '../dispatch/parameters.js';
import type { Entry, HandleTable } from './marshal/handles.js';
import * as vk from '../dispatch/vulkan.js';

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

/** Destroys an instance with all that is left of it. Leftover objects are not reported, since the program has ended. */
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
  /** Takes the messages that no debug callback hears. */
  onMessage: Print = printToConsole;
  private readonly printedKinds = new Set<string>();

  /** The kinds of loss that each device or instance has been told of. */
  private readonly toldLosses = new WeakMap<Entry, Set<number>>();

  constructor(private readonly handles: HandleTable) {}

  /** Says why a command was not carried out. */
  refusal(command: string, { result, message, kind }: Failure, subject?: Entry): void {
    const isMisuse = result === vk.VK_ERROR_VALIDATION_FAILED;
    const types = isMisuse ? vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT : undefined;
    const refusal = { types, id: `WSI-${command}`, text: `${command}: ${message}`, kind: command + kind };
    if (command in COMMANDS && !levelOf(command)) this.print(refusal);
    else this.send(refusal, subject);
  }

  /**
   * Tells the debug callbacks why a device or a surface is lost, the first time that a command returns so. C has no `vkCheck`
   * to ask. The console hears nothing, since a loss is no fault of the program's.
   */
  loss(outcome: wsi.VkResult, subject?: Entry): void {
    const owner = this.handles.ancestor(subject, 'VkDevice') ?? this.handles.ancestor(subject, 'VkInstance');
    try {
      wsi.vkCheck(outcome);
    } catch (error) {
      const { result, message } = error as wsi.VkError;
      const told = (owner && this.toldLosses.get(owner)) ?? new Set();
      if (!owner || told.has(result)) return;
      this.toldLosses.set(owner, told.add(result));
      this.submit({ id: 'WSI-lost', text: message }, subject);
    }
  }

  /** Sends a message to the debug callbacks, or else to the console. */
  send(message: Message, subject?: Entry): void {
    if (!this.submit(message, subject)) this.print(message);
  }

  /** Returns whether a callback has heard it. A message about no object concerns the program's instance, if it has just one. */
  private submit({ types, id, text }: Message, subject?: Entry): boolean {
    const instances = subject ? [this.handles.ancestor(subject, 'VkInstance')] : this.handles.all('VkInstance');
    const instance = instances.length === 1 ? instances[0] : undefined;
    const pObjects = (subject ? [subject] : []).map(({ type, object, name }) => ({
      objectType: HANDLES[type].objectType,
      objectHandle: object as wsi.VkHandle,
      pObjectName: name,
    }));
    const isHeard = [...(instance?.children ?? [])].some(({ type }) => LISTENER_TYPES.includes(type));
    if (instance) {
      wsi.vkSubmitDebugUtilsMessageEXT(
        instance.object as wsi.VkInstance,
        vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        types ?? vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
        { pMessageIdName: id, pMessage: text, pObjects },
      );
    }
    return isHeard;
  }

  private print({ text, kind = text }: Message): void {
    if (!this.printedKinds.has(kind)) this.onMessage(text);
    this.printedKinds.add(kind);
  }
}
