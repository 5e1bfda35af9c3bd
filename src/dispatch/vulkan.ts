/** Vulkan's constants, and its structs as a driver has them, under one name. */
export * from '../registry/c/constants.js';
export type * from '../registry/c/types.js';
