/** Makes a command of the driver into one that follows the rules of the TypeScript API. */
import { blockingCommand, failCommand, NULL, reportFailure, RESULT, TUPLE } from '../../api/call/command.js';
import { recordCause } from '../../api/call/result.js';
import { Failure, refuse } from '../../base/failure.js';
import { VulkanObject } from '../../base/object.js';
import type { Instance } from '../../device/instance.js';
import { CallArguments, type Members } from '../../dispatch/arguments.js';
import { traitsOf, type AnyCommand, type CallContext, type CommandName } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { COMMANDS } from '../../registry/c/commands.js';
import { isRecorded, parametersOf } from '../../registry/c/parameters.js';
import { GRAPHICS_COMMANDS } from '../command-table.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import { SCRIPT_FAST_PATHS } from './fast-paths.js';
import { complete } from './outputs.js';
import { fieldsReader } from './read.js';

function requireGraphics(subject: unknown, name: string): void {
  if (subject instanceof VulkanObject && !(subject.root as Instance).setup.driver?.start)
    refuse(name, 'of an instance without graphics', "Create that with the vkCreateInstance of 'webgpu-wsi/graphics'");
}

/** Gives what reads a command's arguments, and gives the driver's. */
export function argumentsReader(name: CommandName): (args: unknown[], call: CallArguments) => unknown[] {
  const { params } = COMMANDS[name];
  const { inputs } = parametersOf(COMMANDS[name]);
  const counts = params.filter((row) => inputs.some(({ count }) => count === row.name));
  const readFields = fieldsReader(name, [...inputs, ...counts]);
  const names = inputs.map((row) => row.name);
  return (args, call) => {
    requireGraphics(args[0], names[0]);
    const source: Members = {};
    names.forEach((each, index) => (source[each] = args[index]));
    const fields = readFields(source, call);
    return names.map((each) => fields[each]);
  };
}

/** A command that only adds to a command buffer. Misuse leaves that as it was, and any other failure spoils it, as in C. */
function compileRecorded(name: CommandName): AnyCommand {
  const readArguments = argumentsReader(name);
  const run = GRAPHICS_COMMANDS[name] as AnyCommand;
  const { isLeftOutIfMisused } = traitsOf(name);
  return (...args) => {
    const inputs = readArguments(args, new CallArguments());
    const buffer = inputs[0] as CommandBuffer;
    try {
      if (isLeftOutIfMisused) run(...inputs);
      else buffer.recording.atomically(() => run(...inputs));
    } catch (error) {
      if (error instanceof Failure && error.result !== vk.VK_ERROR_VALIDATION_FAILED) buffer.fail(error.result);
      throw error;
    }
  };
}

/** Any other command that returns at once. */
function compileImmediate(name: CommandName): AnyCommand {
  const readArguments = argumentsReader(name);
  const run = GRAPHICS_COMMANDS[name] as AnyCommand;
  const { returns } = COMMANDS[name];
  const [output] = parametersOf(COMMANDS[name]).outputs;
  const { takesCapacity, waits } = traitsOf(name);
  // With no capacity the driver gives all, and a memory binding that cannot wait fails at the next submit.
  const appended = takesCapacity ? [0] : waits === 'ifAble' ? [{ canWait: false }] : [];
  return (...args) => {
    const outcome = run(...readArguments(args, new CallArguments()), ...appended);
    if (returns !== 'VkResult') return output ? complete(output, outcome) : outcome;
    const [result, answer] = (output ? outcome : [outcome]) as [number, unknown];
    if (result < 0) return recordCause(output ? [result] : result, result as never, name);
    return output ? [result, complete(output, answer)] : result;
  };
}

/** Turns a `Failure` into a result and a message. A program calls few of the commands, so each is compiled at its first call. */
function reporting(name: CommandName, compile: (name: CommandName) => AnyCommand): AnyCommand {
  let body: AnyCommand | undefined;
  return (...args) => {
    try {
      return (body ??= compile(name))(...args);
    } catch (error) {
      const { returns, params } = COMMANDS[name];
      const shape = returns !== 'VkResult' ? NULL : params.at(-1)!.pointer === 'out' ? TUPLE : RESULT;
      return failCommand(name, shape, error, args);
    }
  };
}

/** A command whose arguments are read by the tables. */
/* @__NO_SIDE_EFFECTS__ */
export function expose<Command>(name: CommandName): Command {
  const general = reporting(name, isRecorded(COMMANDS[name]) ? compileRecorded : compileImmediate);
  return (SCRIPT_FAST_PATHS[name]?.(general) ?? general) as Command;
}

/** A command that passes its arguments on to the core, which reads them. */
/* @__NO_SIDE_EFFECTS__ */
export function exposeUnread<Command>(name: CommandName): Command {
  return reporting(name, () => GRAPHICS_COMMANDS[name] as AnyCommand) as Command;
}

/** A command that creates pipelines. It waits for the browser's verdict, and if one fails, it creates none. */
/* @__NO_SIDE_EFFECTS__ */
export function exposePipelineCreation<Command>(name: CommandName): Command {
  let readArguments: ReturnType<typeof argumentsReader> | undefined;
  return blockingCommand(name, TUPLE, async (...args: unknown[]) => {
    const call = new CallArguments();
    const inputs = (readArguments ??= argumentsReader(name))(args, call);
    const failures: Failure[] = [];
    const context: CallContext = { canWait: true, report: (failure) => failures.push(failure) };
    const outcome = await (GRAPHICS_COMMANDS[name] as AnyCommand)(...inputs, context);
    for (const write of call.writeBacks ?? []) write();
    if (!failures.length) return outcome;
    for (const pipeline of (outcome as [number, (VulkanObject | null)[]])[1]) pipeline?.destroy();
    // The last one is reported as the call's own.
    const last = failures.pop();
    for (const failure of failures) reportFailure(name, failure, [call.subject!]);
    throw last;
  }) as Command;
}
