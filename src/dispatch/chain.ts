import type * as vk from './vulkan.js';

/** The struct with this `sType` in the chain of an input. */
export function findInChain<SType extends keyof vk.VkStructureMap>(
  struct: { pNext: vk.VkBaseInStructure[] },
  sType: SType,
): vk.VkStructureMap[SType] | undefined {
  return struct.pNext.find((link) => link.sType === sType) as vk.VkStructureMap[SType] | undefined;
}
