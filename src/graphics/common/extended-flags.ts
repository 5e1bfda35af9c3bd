/** `VK_KHR_extended_flags` moves flags into chained structs of 64 bits. They are copied to the old members, where commands read them. */
import { uint64 } from '../../api/call/read.js';
import { hex, refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';

type Members = Record<string, unknown>;

/** The member of each such struct, which has the name of the one that it replaces. */
const MEMBERS: Record<number, string | undefined> = {
  [vk.VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR]: 'usage',
  [vk.VK_STRUCTURE_TYPE_IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR]: 'flags',
  [vk.VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR]: 'usage',
  [vk.VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR]: 'flags',
};

/** The members of a struct that its chain replaces. `usage` is what the struct calls its usage. */
export function extendedFlagsOf(pNext: unknown, usage = 'usage'): Record<string, number> {
  const replaced: Record<string, number> = {};
  for (const link of Array.isArray(pNext) ? (pNext as (Members | null)[]) : []) {
    const member = MEMBERS[link?.sType as number];
    if (!member) continue;
    const flags = uint64(link![member] ?? 0, member);
    if (flags >> 32n) refuse(member, hex(flags), 'Leave out the upper 32 bits, which no feature here has');
    replaced[member === 'usage' ? usage : member] = Number(flags);
  }
  return replaced;
}

/** Writes the flags in a struct's chain over its own. */
export function withExtendedFlags<Info extends { pNext: unknown }>(info: Info): Info {
  return Object.assign(info, extendedFlagsOf(info.pNext));
}
