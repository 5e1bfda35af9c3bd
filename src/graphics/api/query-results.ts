import { blockingCommand, RESULT } from '../../api/call/command.js';
import { mustYield, nextTask } from '../../base/tasks.js';
import { CallArguments } from '../../dispatch/arguments.js';
import type { AnyCommand } from '../../dispatch/commands.js';
import { GRAPHICS_COMMANDS } from '../command-table.js';
import { viewOfBytes } from './bytes.js';
import { argumentsReader } from './expose.js';
import type * as vk from './types.js';

const NAME = 'vkGetQueryPoolResults';
const readArguments = /* @__PURE__ */ argumentsReader(NAME);

/** Fills `pData` with results. They are there once their batch is done, which `VK_QUERY_RESULT_WAIT_BIT` waits for. */
export const vkGetQueryPoolResults = blockingCommand(
  NAME,
  RESULT,
  async (
    device: vk.VkDevice,
    queryPool: vk.VkQueryPool,
    firstQuery: number,
    queryCount: number,
    pData: vk.VkBytes,
    stride: vk.VkUint64,
    flags?: vk.VkQueryResultFlags,
  ): Promise<vk.VkResult> => {
    const inputs = readArguments([device, queryPool, firstQuery, queryCount, stride, flags], new CallArguments());
    const target = viewOfBytes(pData, 'pData');
    const outcome = await (GRAPHICS_COMMANDS[NAME] as AnyCommand)(...inputs, target.length);
    const [result, bytes] = outcome as [vk.VkResult, number[]];
    // This skips the holes, where the caller's bytes stay as they are.
    bytes.forEach((byte, at) => (target[at] = byte));
    // A loop that polls must let the results arrive.
    if (result && mustYield(queryPool)) await nextTask();
    return result;
  },
);
