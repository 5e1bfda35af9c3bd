/** `naga-wasm` does not export this file, so the build resolves it. */
declare module 'naga-wasm/dist/wasm/naga.js' {
  export function initSync(options: { module: BufferSource }): unknown;
}
