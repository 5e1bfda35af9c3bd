/** The memory of a device: one type that only the GPU sees, and one that is the program's own and is copied to it. */
import * as vk from '../registry/c/constants.js';

/** The index of the type that only the GPU sees, and of its heap. */
export const DEVICE_LOCAL = 0;
/** The index of the type that can be mapped, and of its heap. */
export const HOST_VISIBLE = 1;

/** Of each heap: what a 32-bit program can hope to allocate. No browser discloses how much memory the GPU has. */
export const HEAP_SIZE: bigint = 1n << 31n;

/** `minMemoryMapAlignment`. */
export const MAP_ALIGNMENT = 64;

/** The types and their heaps, by those indices. */
export const MEMORY_PROPERTIES = {
  memoryTypes: [
    { propertyFlags: vk.VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, heapIndex: DEVICE_LOCAL },
    {
      propertyFlags:
        vk.VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
        vk.VK_MEMORY_PROPERTY_HOST_COHERENT_BIT |
        vk.VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
      heapIndex: HOST_VISIBLE,
    },
  ],
  memoryHeaps: [
    { size: HEAP_SIZE, flags: vk.VK_MEMORY_HEAP_DEVICE_LOCAL_BIT },
    { size: HEAP_SIZE, flags: 0 },
  ],
};
