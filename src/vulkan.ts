/** Vulkan's constants and types, under one name for the library's own use. */
export * from './registry/constants.js';
export type * from './registry/types.js';
