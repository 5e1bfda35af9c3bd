/** Compiles C with the clang from npm, which needs no root, and with the flags that users get. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildFlags } from '../../cli/toolchains.js';
import { nativeLibraries } from '../native/libraries.js';
import { vulkanHeader } from './header.js';
import { shaderHeader } from './shaders.js';

type Tree = { [name: string]: Tree | string | Uint8Array };

const ROOT = join(import.meta.dirname, '../..');
const CACHE = join(ROOT, 'build/c');
const OPTIONS = ['-O1', '-Wall', '-Wextra', '-Werror', '-DWEBGPU_WSI_CHECK_GLUE', '-Iinclude'];
const LIBRARIES = { 'wasi.a': nativeLibraries()['wasi.a'] };

/** The files of a folder that match, and those of its folders. */
function readTree(folder: string, pattern: RegExp): Tree {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Tree | string][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return [[entry.name, readTree(path, pattern)]];
    return pattern.test(entry.name) ? [[entry.name, readFileSync(path, 'utf8')]] : [];
  });
  return Object.fromEntries(entries);
}

/** What `make` gives for this input, which is remembered between runs. */
async function cached(input: unknown, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const path = join(CACHE, `${createHash('sha256').update(JSON.stringify(input)).digest('hex').slice(0, 24)}.wasm`);
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(path, await make());
  }
  return readFileSync(path);
}

/** Compiles and links a source, which may include `headers`. It throws the compiler's messages. */
export function compileSource(source: string, headers: Tree = {}): Promise<Uint8Array> {
  const args = ['clang', ...OPTIONS, 'main.c', ...buildFlags('wasi', 'native'), '-o', 'main.wasm'];
  const files: Tree = {
    ...headers,
    'main.c': source,
    include: { vulkan: { 'vulkan.h': vulkanHeader() } },
    native: { ...readTree(join(ROOT, 'native'), /\.[ch]$/), lib: LIBRARIES },
  };
  return cached([args, files], async () => {
    const { commands, runLLVM } = await import('@yowasp/clang');
    // With no arguments it only loads itself, and this is the one way to have it do so quietly.
    await runLLVM(null as never, {}, { fetchProgress: () => undefined });
    let messages = '';
    const stderr = (bytes: Uint8Array | null): void => void (messages += Buffer.from(bytes ?? []).toString());
    try {
      const output = await commands.clang(args.slice(1), files, { stderr });
      return output!['main.wasm'] as Uint8Array;
    } catch {
      // The compiler's own error has every file in it, and nothing of use.
      throw new Error(messages);
    }
  });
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
