/** `VK_KHR_extended_flags` moves flags into chained structs of 64 bits. Commands find them in their old members. */
import { reject } from '../../base/failure.js';
import type { Members } from './layout.js';

/** The member of each such struct, which has the name of the one that it replaces. */
const MEMBERS: Record<string, string | undefined> = {
  VkBufferUsageFlags2CreateInfo: 'usage',
  VkImageCreateFlags2CreateInfoKHR: 'flags',
  VkImageUsageFlags2CreateInfoKHR: 'usage',
  VkPipelineCreateFlags2CreateInfo: 'flags',
};

/** Writes the flags of a chained struct, if it has any, over those of the struct that it extends. */
export function foldFlags(struct: Members, link: Members, linkType: string): void {
  const member = MEMBERS[linkType];
  if (!member) return;
  const flags = link[member] as bigint;
  if (flags >> 32n) reject(member, `0x${flags.toString(16)}`, 'Leave out the upper 32 bits, which no feature here has');
  struct[member === 'usage' && 'imageUsage' in struct ? 'imageUsage' : member] = Number(flags);
}
