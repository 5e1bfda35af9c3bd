/**
 * Vulkan's drawing commands, for TypeScript and for a C program's host. It also has all of the main entry point.
 * @module webgpu-wsi/graphics
 */
export * from '../registry/graphics-constants.js';
export * from './api/commands.js';
export { vkCreateInstance } from './api/instance.js';
export { vkGetQueryPoolResults } from './api/query-results.js';
export { vkFindStruct } from './api/structs.js';

export type { Graphics } from '../dispatch/graphics.js';
export { createGraphics, type GraphicsOptions } from './api/create-graphics.js';
export { translateSpirv, type SpirvOptions, type SpirvTranslation } from './api/translate-spirv.js';
export type {
  SpirvBindings,
  SpirvDescriptor,
  SpirvDescriptorId,
  SpirvDriverValue,
  SpirvPlace,
  SpirvPushConstants,
} from './api/spirv-bindings.js';
