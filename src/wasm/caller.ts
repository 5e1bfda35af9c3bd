import type { Failure } from '../base/failure.js';
import type { VulkanObject } from '../base/object.js';
import { traitsOf, type CallContext } from '../dispatch/commands.js';
import * as vk from '../dispatch/vulkan.js';
import type { Caller } from './marshal/command.js';
import type { HandleTable } from './marshal/handles.js';
import type { LinearMemory } from './marshal/memory.js';
import type { HostedProgram } from './program.js';

/** A program as the marshaller sees it: where its arguments lie, and what becomes of a call that fails. */
export class ProgramCaller implements Caller {
  readonly handles: HandleTable;

  constructor(private readonly program: HostedProgram) {
    this.handles = program.handles;
  }

  get memory(): LinearMemory {
    return this.program.memory;
  }

  get hasEnded(): boolean {
    return this.program.hasEnded;
  }

  refuse(command: string, failure: Failure, subject?: VulkanObject): void {
    const isLeftOut = failure.result === vk.VK_ERROR_VALIDATION_FAILED && traitsOf(command).isLeftOutIfMisused;
    // A `vkCmd` returns nothing, so its failure is left for `vkEndCommandBuffer`.
    if (subject?.objectType === vk.VK_OBJECT_TYPE_COMMAND_BUFFER && !isLeftOut)
      (subject as vk.VkCommandBuffer).fail(failure.result);
    this.program.messages.refusal(command, failure, subject);
  }

  contextOf(command: string, subject: VulkanObject): CallContext {
    const { messages, canWait, threads } = this.program;
    const report = (failure: Failure): void => messages.refusal(command, failure, subject);
    // A later step of a wait counts as part of the present call, so that its messages go to the caller's thread.
    return { canWait, report: threads?.inThisCall(report) ?? report };
  }

  onLoss(outcome: unknown, subject: VulkanObject): void {
    this.program.messages.loss(outcome, subject);
  }
}
