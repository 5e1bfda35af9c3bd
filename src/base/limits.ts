/** The most elements in an input array. */
export const MAX_ARRAY_LENGTH = 262_144;
/** The most rectangles in a present region. */
export const MAX_REGION_RECTANGLES = 4096;
/** The most structs in one `pNext` chain. */
export const MAX_CHAIN_LENGTH = 64;
/** The most images in a swapchain. */
export const MAX_IMAGE_COUNT = 8;
/** The largest results queue of `VK_EXT_present_timing`. */
export const MAX_TIMING_QUEUE_SIZE = 4096;
/** How many past presents and latency reports are remembered. */
export const HISTORY_LENGTH = 64;
