/** Makes a function with C's arguments of a command, by its row in the tables. */
import { Failure } from '../../base/failure.js';
import type { VulkanObject } from '../../base/object.js';
import type { Members } from '../../dispatch/arguments.js';
import { traitsOf, type AnyCommand, type CallContext } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { COMMANDS } from '../../registry/c/commands.js';
import { parametersOf } from '../../registry/c/parameters.js';
import type { FieldRow } from '../../registry/c/rows.js';
import { Call } from './call.js';
import type { HandleTable } from './handles.js';
import { accessOf, checkArray, WORD_ACCESS, type Raw } from './layout.js';
import type { LinearMemory } from './memory.js';
import { planArray, planEnumeration, type Fill } from './outputs.js';
import { decoderOf } from './read.js';

/** A command as C calls it. It gives a promise if the program has to wait. */
export type Marshalled = (args: Raw[]) => Raw | Promise<Raw>;

/** What a command needs of the program that calls it. */
export interface Caller {
  readonly memory: LinearMemory;
  readonly handles: HandleTable;
  readonly hasEnded: boolean;
  refuse(command: string, failure: Failure, subject?: VulkanObject): void;
  contextOf(command: string, subject: VulkanObject): CallContext;
  /** Called when a command returns that its device or its surface is lost. */
  onLoss?(outcome: unknown, subject: VulkanObject): void;
}

type Input = (call: Call, args: Raw[]) => unknown;
type Output = (call: Call, args: Raw[], inputs: unknown[]) => Fill<never> | undefined;

function inputOf(params: FieldRow[], row: FieldRow): Input {
  const index = params.indexOf(row);
  const { convert } = row.pointer ? WORD_ACCESS : accessOf(row.type);
  const decode = decoderOf(row, row.name);
  const counter = params.findIndex(({ name }) => name === row.count);
  if (counter < 0) return (call, args) => decode(call, convert(args[index]), 1);
  const convertCount = accessOf(params[counter].type).convert;
  return (call, args) => decode(call, convert(args[index]), Number(convertCount(args[counter])));
}

function outputOf(params: FieldRow[], inputs: FieldRow[], row: FieldRow): Output {
  const { type, name, optional } = row;
  const [counted, member] = row.count?.split('->') ?? [];
  const counter = params.find((param) => param.name === counted);
  const word = (args: Raw[], param: FieldRow): number => WORD_ACCESS.convert(args[params.indexOf(param)]) as number;
  return (call, args, values) => {
    const array = { type, name, address: word(args, row) };
    if (counter?.pointer === 'out') {
      checkArray(call, word(args, counter), WORD_ACCESS.size, 1, counted);
      const fill = planEnumeration(call, word(args, counter), [array]);
      return (list: unknown[]) => fill([list]);
    }
    if (!array.address && optional) return undefined;
    if (counter && !member) call.capacity ??= word(args, counter);
    if (member) return planArray(call, array, (values[inputs.indexOf(counter!)] as Members)[member] as number);
    if (counter) return planArray(call, array, word(args, counter));
    const fill = planArray(call, array, 1);
    return (value: unknown) => fill([row.as === 'mapping' ? (value as Uint8Array).byteOffset : value]);
  };
}

/** Marshals `run` as the command `name`. `isForCore` is as in {@link Call}. */
export function marshal(caller: Caller, name: string, run: AnyCommand, isForCore: boolean): Marshalled {
  const { returns, params, mayBeIncomplete } = COMMANDS[name];
  const { takesCapacity, waits } = traitsOf(name);
  const rows = parametersOf(COMMANDS[name]);
  const inputs = rows.inputs.map((row) => inputOf(params, row));
  const outputs = rows.outputs.map((row) => outputOf(params, rows.inputs, row));
  const hasResult = returns === 'VkResult';
  const toRaw = returns === 'void' ? (): number => 0 : accessOf(returns).size > WORD_ACCESS.size ? BigInt : Number;

  const finish = (call: Call, fills: ReturnType<Output>[], outcome: unknown): Raw => {
    if (caller.hasEnded) return toRaw(0);
    const isTuple = hasResult && outputs.length > 0;
    const result = (isTuple ? (outcome as unknown[])[0] : (outcome ?? 0)) as number;
    if (hasResult && (result === vk.VK_ERROR_DEVICE_LOST || result === vk.VK_ERROR_SURFACE_LOST_KHR))
      caller.onLoss?.(outcome, call.subject!);
    if (outputs.length) {
      call.isAnswering = true;
      fills.forEach((fill, index) => {
        const value = isTuple ? (outcome as unknown[])[index + 1] : (outcome ?? undefined);
        if (value !== undefined) fill?.(value as never);
      });
    }
    if (call.writeBacks) for (const write of call.writeBacks) write();
    return mayBeIncomplete && call.isIncomplete && !result ? vk.VK_INCOMPLETE : toRaw(result);
  };

  const fail = (call: Call, error: unknown): Raw => {
    if (!(error instanceof Failure)) throw error;
    caller.refuse(name, error, call.subject);
    return toRaw(hasResult ? error.result : 0);
  };

  return (args) => {
    const call = new Call(caller.memory, caller.handles, isForCore);
    try {
      const values = inputs.map((read) => read(call, args));
      const fills = outputs.map((plan) => plan(call, args, values));
      if (takesCapacity) values.push(call.capacity);
      if (waits === 'ifAble') values.push(caller.contextOf(name, call.subject!));
      const outcome = run(...values);
      if (!(outcome instanceof Promise)) return finish(call, fills, outcome);
      return outcome.then((settled) => finish(call, fills, settled)).catch((error) => fail(call, error));
    } catch (error) {
      return fail(call, error);
    }
  };
}
