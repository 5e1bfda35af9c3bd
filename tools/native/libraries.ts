/** What the build puts in `native/lib/`: the ways from a program's undefined names to the host's imports. */
import { ENTRY_POINTS } from '../../src/registry/c/commands.js';
import { ABI_MARK } from '../../src/wasm/abi.js';
import { DYNAMIC_GLUE, LIBRARY_GLUE } from '../../src/wasm/dynamic-linker.js';
import { FILE_GLUE } from '../../src/wasm/file-reads.js';
import { PROCESS_GLUE, type Glue } from '../../src/wasm/glue.js';
import { traitsOf } from '../../src/dispatch/commands.js';
import { WINDOW_GLUE } from '../../src/wasm/windows/glue.js';
import { forwardingArchive } from './archive.js';
import { SIGNATURES } from './signatures.js';
import type { HostFunction } from './threads.js';

/** A function that a program links, the host's import for it, and whether that may suspend. */
type Row = [name: string, signature: string, target: string, waits: boolean];

const COMMANDS = Object.entries(SIGNATURES).map(([name, signature]): Row => [
  name,
  signature,
  name,
  name in ENTRY_POINTS && !!traitsOf(ENTRY_POINTS[name][0]).waits,
]);

function rowsOf(glue: Glue<never>, prefix = 'webgpu_wsi_'): Row[] {
  return Object.entries(glue).map(([name, { signature, waits }]) => [prefix + name, signature, name, !!waits]);
}

/** What the objects and the assembly in `native/` call, under either toolchain. */
const GLUE = rowsOf({ ...DYNAMIC_GLUE, ...LIBRARY_GLUE, ...WINDOW_GLUE });

/** WASI loads no libraries, but a program that opens the Vulkan loader finds the host. */
const FOR_WASI = [...COMMANDS.filter(([name]) => !name.endsWith('WEB')), ...GLUE, ...rowsOf(DYNAMIC_GLUE, '')];
/** Under WASI the player has all of a program's system calls, so only Emscripten needs these. */
const FILES = rowsOf(FILE_GLUE);
/** Emscripten's own sleep would block the page. */
const FOR_EMSCRIPTEN = [...COMMANDS, ...GLUE, ...FILES, ...rowsOf({ sleepThread: PROCESS_GLUE.sleepThread })];

/** Every Emscripten lets an import with this prefix suspend, so `ASYNCIFY_IMPORTS` is left to the program. */
const asyncName = (name: string): string => `__asyncjs__${name}`;

/** An Emscripten library with the imports. `rename` gives the name of one that may suspend. */
function emscriptenLibrary(rename: (name: string) => string): string {
  const rows = FOR_EMSCRIPTEN.map(([name, , target, waits]) => [waits ? rename(name) : name, target]);
  return `addVulkanImports(${JSON.stringify(Object.fromEntries(rows), null, 2)});\n`;
}

/** The functions that a program with threads has in C, each under its target's name with the glue's prefix. */
export const FOR_THREADS: HostFunction[] = [...COMMANDS, ...GLUE, ...FILES].map(([, signature, target]) => [
  target,
  signature,
]);

/** The files, by name. `vulkan_web.h` imports this project's own commands by itself under WASI. */
export async function nativeLibraries(): Promise<Record<string, Uint8Array | string>> {
  const waiting = FOR_EMSCRIPTEN.filter(([, , , waits]) => waits);
  return {
    'wasi.a': await forwardingArchive(
      FOR_WASI.map(([name, signature, field]) => ({ name, signature, module: 'vulkan', field })),
    ),
    'asyncify.a': await forwardingArchive(
      waiting.map(([name, signature]) => ({ name, signature, module: 'env', field: asyncName(name) })),
    ),
    'threads.a': await forwardingArchive(
      COMMANDS.map(([name, signature]) => ({ name, signature, module: 'env', field: `webgpu_wsi_${name}` })),
    ),
    'webgpu-wsi-abi.h': `#define WEBGPU_WSI_ABI_MARK "${ABI_MARK}"\n`,
    'abi.js': `mergeInto(LibraryManager.library, { $VulkanAbi: "='${ABI_MARK}'" });\n`,
    'asyncify-imports.js': emscriptenLibrary(asyncName),
    'jspi-imports.js': emscriptenLibrary((name) => name),
  };
}
