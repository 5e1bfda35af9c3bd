/** `webgpu-wsi flags`. */
import { relative } from 'node:path';
import { CommandError, quote, UsageError, type Command } from './command.js';
import { inPackage } from './package.js';
import { buildFlags, compileFlags, TOOLCHAINS, type ToolchainName } from './toolchains.js';

/** A shell splits the flags at spaces, and a project's own path may have some. */
function forShell(absolute: string): string {
  const path = [absolute, relative('.', absolute)].find((candidate) => !/\s/.test(candidate));
  if (path) return path;
  throw new CommandError(`There is a space in ${absolute}. Run this from the project's folder, or use --list.`, 2);
}

/** Prints the flags for a toolchain. */
export const flags: Command = {
  operand: Object.keys(TOOLCHAINS).join('|'),
  summary: 'Prints the flags with which a C or C++ Vulkan program is compiled and linked',
  details: `They go after the program's own sources and libraries:

  emcc -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags emscripten) -o app.mjs
  clang --target=wasm32-wasi -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags wasi) -o app.wasm`,
  options: {
    desktop: { help: 'Gives C++ what it assumes of a 64-bit Linux desktop: a type for each handle, and __linux__' },
    jspi: { help: 'Waits through JSPI, with no Asyncify pass, so that -fwasm-exceptions works. Needs Emscripten 4' },
    sdl2: { help: "Adds Vulkan to the program's own SDL 2. Needs Emscripten" },
    sdl3: { help: "Adds Vulkan to the program's own SDL 3. Needs Emscripten" },
    threads: { help: 'Runs main and every other thread in workers, and lets each call Vulkan. Needs Emscripten 4' },
    xcb: { help: 'Adds the calls of libxcb that open a window and read its input. The program brings the headers' },
    cflags: { help: 'Prints only the flags for compiling a source with -c' },
    list: { help: 'Puts each flag on a line of its own, for PowerShell, fish or a build system' },
  },
  run({ operand, has }) {
    if (!Object.hasOwn(TOOLCHAINS, operand)) throw new UsageError(`There is no toolchain ${quote(operand)}.`);
    const native = (has('list') ? inPackage('native') : forShell(inPackage('native'))).replaceAll('\\', '/');
    const [sdl, otherSdl] = (['sdl2', 'sdl3'] as const).filter((name) => has(name));
    if (otherSdl) throw new UsageError('--sdl2 and --sdl3 cannot go together, as their functions share names.');
    if (sdl && operand === 'wasi') throw new UsageError(`--${sdl} needs emscripten, as SDL cannot be built for wasi.`);
    if (has('threads') && operand === 'wasi')
      throw new UsageError('--threads needs emscripten, as wasi has no threads.');
    const options = { jspi: has('jspi'), threads: has('threads'), desktop: has('desktop'), xcb: has('xcb'), sdl };
    const words = (has('cflags') ? compileFlags : buildFlags)(operand as ToolchainName, native, options);
    console.log(words.join(has('list') ? '\n' : ' '));
    return 0;
  },
};
