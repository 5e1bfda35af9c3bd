import { vkFindStruct as findStruct } from '../../api/call/structs.js';
import type * as vk from './types.js';

/** The struct with this `sType` in the `pNext` of an output, or `undefined`. */
export const vkFindStruct: <SType extends keyof vk.VkStructureMap>(
  struct: { pNext?: readonly vk.VkBaseInStructure[] } | null | undefined,
  sType: SType,
) => vk.VkFoundStruct<vk.VkStructureMap[SType]> | undefined = findStruct as never;
