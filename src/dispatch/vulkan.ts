/** Vulkan's constants, and its structs as they come from C, under one name. */
export * from '../registry/c/constants.js';
export type * from '../registry/c/types.js';
