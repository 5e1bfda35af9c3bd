/**
 * Runs a C or C++ Vulkan program that has been compiled to WebAssembly.
 * @module webgpu-wsi/wasm
 */
export type { Graphics } from '../dispatch/graphics.js';
export { createHost, type Host, type HostOptions, type ModuleOptions } from './host.js';
