import type * as vk from '../../vulkan.js';

/** The struct with this `sType` in the `pNext` of an output, or `undefined`. */
export function vkFindStruct<SType extends keyof vk.VkStructureMap>(
  struct: { pNext?: readonly vk.VkBaseInStructure[] } | null | undefined,
  sType: SType,
): VkFoundStruct<vk.VkStructureMap[SType]> | undefined {
  const links: unknown = struct?.pNext;
  return Array.isArray(links) ? links.find((link) => link?.sType === sType) : undefined;
}

/** A struct as the library returns it, with every member of its own present. */
export type VkFoundStruct<T> = T & Required<Omit<T, 'pNext'>>;

/** A version number, as `VK_MAKE_API_VERSION` packs it. */
export function VK_MAKE_API_VERSION(variant: number, major: number, minor: number, patch: number): number {
  return ((variant << 29) | (major << 22) | (minor << 12) | patch) >>> 0;
}

/** The last `sType` of core Vulkan 1.4, and the range of its extensions, of which each of a thousand has a thousand. */
const LAST_CORE_TYPE = 56;
const EXTENSION_TYPES = { first: 1e9, count: 1e6 };

/** Whether Khronos may have defined a struct with this `sType`. */
export function isKhronosStruct(sType: number): boolean {
  const { first, count } = EXTENSION_TYPES;
  return (sType >= 0 && sType <= LAST_CORE_TYPE) || (sType >= first && sType < first + count);
}
