/** Sends the host's messages by the core's route: to a program's debug callbacks or, while it has none, to its client. */
import { reportFailure } from '../api/call/command.js';
import { vkCheck, type VkError } from '../api/call/result.js';
import type { Failure } from '../base/failure.js';
import type { VulkanObject } from '../base/object.js';
import type { Client } from '../device/client.js';
import { recipientsOf, deliver, report, type Recipients, type DebugMessage } from '../device/messenger.js';
import { deviceOf } from '../dispatch/ownership.js';
import * as vk from '../dispatch/vulkan.js';
import { COMMANDS } from '../registry/c/commands.js';
import { levelOf } from '../registry/c/parameters.js';
import type { HandleTable } from './marshal/handles.js';

function errorMessage(id: string, text: string, objects: VulkanObject[]): DebugMessage {
  const severity = vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
  return { severity, types: vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, id, text, kind: text, objects };
}

/** The messages of one program. */
export class Messages {
  /** The kinds of loss that each device or instance has been told of. */
  private readonly toldLosses = new WeakMap<VulkanObject, Set<number>>();

  constructor(
    private readonly handles: HandleTable,
    private readonly client: Client,
  ) {}

  /** Sends an error that concerns no object. */
  error(id: string, text: string): void {
    report(errorMessage(id, text, []), this.recipientsOfProgram());
  }

  /** Says why a command was not carried out. */
  refusal(command: string, failure: Failure, subject?: VulkanObject): void {
    const isGlobal = command in COMMANDS && !levelOf(COMMANDS[command]);
    const recipients = isGlobal
      ? { listeners: [], client: this.client }
      : subject
        ? undefined
        : this.recipientsOfProgram();
    reportFailure(command, failure, subject ? [subject] : [], recipients);
  }

  /**
   * Tells the debug callbacks why a device or a surface is lost, the first time that a command returns so. C has no `vkCheck`
   * to ask. The client hears nothing, since a loss is no fault of the program's.
   */
  loss(outcome: unknown, subject: VulkanObject): void {
    const owner = deviceOf(subject) ?? subject.root;
    try {
      vkCheck(outcome as never);
    } catch (error) {
      const { result, message } = error as VkError;
      const told = this.toldLosses.get(owner) ?? new Set();
      if (told.has(result)) return;
      this.toldLosses.set(owner, told.add(result));
      deliver(recipientsOf(owner.root).listeners, errorMessage('WSI-lost', message, [subject]));
    }
  }

  /** A message about no object concerns the program's instance, if it has just one. */
  private recipientsOfProgram(): Recipients {
    const instances = this.handles.all('VkInstance');
    return instances.length === 1 ? recipientsOf(instances[0]) : { listeners: [], client: this.client };
  }
}
