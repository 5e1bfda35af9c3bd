/** Compiles C with the flags that users get. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildFlags } from '../../cli/toolchains.js';
import { nativeLibraries } from '../native/libraries.js';
import { glfwArchive } from '../native/window-libraries.js';
import { vulkanHeader } from './header.js';
import { cached, readTree, runLlvm, type Tree } from './llvm.js';
import { shaderHeader } from './shaders.js';

const ROOT = join(import.meta.dirname, '../..');
const OPTIONS = ['-O1', '-Wall', '-Wextra', '-Werror', '-DWEBGPU_WSI_CHECK_GLUE', '-Iinclude'];
const { 'webgpu-wsi-abi.h': abiHeader, 'wasi.a': wasiArchive } = await nativeLibraries();

/** Compiles and links a source, which may include `headers`. It throws the compiler's messages. */
export async function compileSource(source: string, headers: Tree = {}): Promise<Uint8Array> {
  const command = ['clang', ...OPTIONS, 'main.c', ...buildFlags('wasi', 'native'), '-o', 'main.wasm'];
  const files: Tree = {
    ...headers,
    'main.c': source,
    include: { ...readTree(join(import.meta.dirname, 'include'), /\.h$/), vulkan: { 'vulkan.h': vulkanHeader() } },
    native: {
      ...readTree(join(ROOT, 'native'), /\.[ch]$/),
      lib: { 'webgpu-wsi-abi.h': abiHeader, 'wasi.a': wasiArchive, 'glfw.a': await glfwArchive() },
    },
  };
  return runLlvm([command], files, 'main.wasm');
}

/** Compiles a file, which may include the headers beside it, and the shaders beside it as `shaders.h`. */
export function compileFile(path: string): Promise<Uint8Array> {
  const folder = dirname(path);
  return compileSource(readFileSync(path, 'utf8'), { ...readTree(folder, /\.h$/), 'shaders.h': shaderHeader(folder) });
}

/** A module that can wait without JSPI. */
export function asyncify(wasm: Uint8Array): Promise<Uint8Array> {
  return cached(['asyncify', Buffer.from(wasm).toString('base64')], async () => {
    const { default: binaryen } = await import('binaryen');
    const module = binaryen.readBinary(wasm);
    binaryen.setOptimizeLevel(1);
    module.runPasses(['asyncify']);
    return module.emitBinary();
  });
}
