/** What the build puts in `native/lib/`: the ways from a program's undefined names to the host's imports. */
import { ENTRY_POINTS } from '../../src/registry/c/commands.js';
import { maySuspend } from '../../src/wasm/suspension/waits.js';
import { forwardingArchive } from './archive.js';
import { SIGNATURES } from './signatures.js';

/** A function that a program links, and the host's import for it. */
type Row = [name: string, signature: string, target: string];

const COMMANDS = Object.entries(SIGNATURES).map(([name, signature]): Row => [name, signature, name]);

/** WASI loads no libraries, but a program that opens the Vulkan loader finds the host. */
const DLFCN: Row[] = [
  ['dlopen', 'iii', 'dlopen'],
  ['dlsym', 'iii', 'dlsym'],
  ['dlclose', 'ii', 'dlclose'],
  ['dlerror', 'i', 'dlerror'],
];

/** The functions that may suspend under Emscripten, beside commands. Its own would block the page. */
const WAITING_GLUE: Row[] = [
  ['glfwPollEvents', 'v', 'pumpEvents'],
  ['glfwWaitEvents', 'v', 'awaitEvents'],
  ['glfwWaitEventsTimeout', 'vd', 'awaitEventsFor'],
  ['webgpu_wsi_emscripten_thread_sleep', 'vd', 'sleepThread'],
];

const isWait = ([name]: Row): boolean => name in ENTRY_POINTS && maySuspend(ENTRY_POINTS[name][0]);
const WAITS = [...COMMANDS.filter(isWait), ...WAITING_GLUE];

/** Every Emscripten lets an import with this prefix suspend, so `ASYNCIFY_IMPORTS` is left to the program. */
const asyncName = (name: string): string => `__asyncjs__${name}`;

/** An Emscripten library with these imports, beside the commands that never wait. */
function emscriptenLibrary(waits: Row[]): string {
  const rows = [...COMMANDS.filter((row) => !isWait(row)), ...waits].map(([name, , target]) => [name, target]);
  return `addVulkanImports(${JSON.stringify(Object.fromEntries(rows), null, 2)});\n`;
}

/** The files, by name. `vulkan_web.h` imports this project's own commands by itself under WASI. */
export function nativeLibraries(): Record<string, Uint8Array | string> {
  const forWasi = [...COMMANDS.filter(([name]) => !name.endsWith('WEB')), ...DLFCN];
  return {
    'wasi.a': forwardingArchive(
      forWasi.map(([name, signature, field]) => ({ name, signature, module: 'vulkan', field })),
    ),
    'asyncify.a': forwardingArchive(
      WAITS.map(([name, signature]) => ({ name, signature, module: 'env', field: asyncName(name) })),
    ),
    'asyncify-imports.js': emscriptenLibrary(WAITS.map(([name, ...rest]) => [asyncName(name), ...rest])),
    'jspi-imports.js': emscriptenLibrary(WAITS),
  };
}
