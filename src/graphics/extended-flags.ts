/** `VK_KHR_extended_flags` moves flags into chained structs of 64 bits. They are copied to the old members, where commands read them. */
import { refuse } from '../base/failure.js';
import { isBeyondLibrary } from '../dispatch/ignored.js';
import { CHAINED_STRUCTS, type Members } from '../wasm/marshal/layout.js';
import type { Commands, Layer } from '../wasm/commands/layer.js';

/** The member of each such struct, which has the name of the one that it replaces. */
const MEMBERS: Record<string, string | undefined> = {
  VkBufferUsageFlags2CreateInfo: 'usage',
  VkImageCreateFlags2CreateInfoKHR: 'flags',
  VkImageUsageFlags2CreateInfoKHR: 'usage',
  VkPipelineCreateFlags2CreateInfo: 'flags',
};

/** The commands whose last input is what those structs extend, an array of it, or has it as `pCreateInfo`. */
const COMMANDS: string[] = [
  'vkCreateBuffer',
  'vkCreateComputePipelines',
  'vkCreateGraphicsPipelines',
  'vkCreateImage',
  'vkCreateSharedSwapchainsKHR',
  'vkCreateSwapchainKHR',
  'vkGetDeviceBufferMemoryRequirements',
  'vkGetDeviceImageMemoryRequirements',
  'vkGetPhysicalDeviceImageFormatProperties2',
];

/** Writes the flags in a struct's chain over its own. */
function foldFlags(info: Members): void {
  const chain = info.pNext as (Members & { sType: number })[];
  const isSwapchain = 'imageUsage' in info;
  for (const link of chain) {
    const member = MEMBERS[CHAINED_STRUCTS.get(link.sType)!];
    if (!member) continue;
    const flags = link[member] as bigint;
    if (flags >> 32n)
      refuse(member, `0x${flags.toString(16)}`, 'Leave out the upper 32 bits, which no feature here has');
    info[isSwapchain && member === 'usage' ? 'imageUsage' : member] = Number(flags);
  }
  if (isSwapchain) info.pNext = chain.filter(({ sType }) => !isBeyondLibrary(sType));
}

/** Overrides each of those commands that the host has. */
export const extendedFlagsLayer: Layer = (_, next) => {
  const commands: Commands = {};
  for (const name of COMMANDS.filter((command) => next[command])) {
    commands[name] = (...inputs: never[]): unknown => {
      for (const info of [inputs.at(-1)! as Members].flat()) foldFlags((info.pCreateInfo ?? info) as Members);
      return next[name]!(...inputs);
    };
  }
  return commands;
};
