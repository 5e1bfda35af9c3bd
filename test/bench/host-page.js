// A page that hosts a C program which only presents: what the host's size is measured on.
export { createHost } from 'webgpu-wsi/wasm';
