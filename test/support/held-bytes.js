/** Runs a scene of `leaks.c` in a page, and keeps its program and its device alive. */
import { startWasi } from './c-program.js';

/** WebGPU's buffers and textures that are not destroyed, each with its bytes. */
const live = new Map();
for (const [create, { prototype }, sizeOf] of [
  ['createBuffer', GPUBuffer, ({ size }) => size],
  ['createTexture', GPUTexture, ({ width, height }) => 4 * width * height],
]) {
  const original = GPUDevice.prototype[create];
  const { destroy } = prototype;
  GPUDevice.prototype[create] = function (descriptor) {
    const object = original.call(this, descriptor);
    live.set(object, sizeOf(object));
    return object;
  };
  prototype.destroy = function () {
    live.delete(this);
    destroy.call(this);
  };
}

let program;

/** Gives the program's output, and the bytes that it has left on the GPU. It ends the previous program. */
export async function run(title) {
  program?.host.destroy();
  live.clear();
  program = await startWasi(await (await fetch('/test/scenes/leaks.wasm')).arrayBuffer(), { args: [title] });
  await program.exited;
  return { lines: program.lines, onGpu: [...live.values()].reduce((sum, bytes) => sum + bytes, 0) };
}
