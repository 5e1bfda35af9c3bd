// A page that hosts a C program which draws. The translator is a file of its own, and is not counted.
export { createGraphics } from 'webgpu-wsi/graphics';
export { createHost } from 'webgpu-wsi/wasm';
