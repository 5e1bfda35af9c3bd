/** `webgpu-wsi flags`. */
import { relative } from 'node:path';
import { Argument, type Command } from 'commander';
import { CommandError, createCommand, UsageError } from './command.js';
import { inPackage } from './package.js';
import { buildFlags, compileFlags, TOOLCHAINS, type ToolchainName } from './toolchains.js';

/** A shell splits the flags at spaces, and a project's own path may have some. */
function forShell(absolute: string): string {
  const path = [absolute, relative('.', absolute)].find((candidate) => !/\s/.test(candidate));
  if (path) return path;
  throw new CommandError(`There is a space in ${absolute}. Run this from the project's folder, or use --list.`, 2);
}

type FlagsOptions = Partial<
  Record<'desktop' | 'jspi' | 'sdl2' | 'sdl3' | 'threads' | 'xcb' | 'cflags' | 'list', boolean>
>;

function printFlags(toolchain: ToolchainName, options: FlagsOptions): void {
  const { cflags, list, jspi = false, threads = false, desktop = false, xcb = false } = options;
  const native = (list ? inPackage('native') : forShell(inPackage('native'))).replaceAll('\\', '/');
  const [sdl, otherSdl] = (['sdl2', 'sdl3'] as const).filter((name) => options[name]);
  if (otherSdl) throw new UsageError('--sdl2 and --sdl3 cannot go together, as their functions share names.');
  if (sdl && toolchain === 'wasi') throw new UsageError(`--${sdl} needs emscripten, as SDL cannot be built for wasi.`);
  if (threads && toolchain === 'wasi') throw new UsageError('--threads needs emscripten, as wasi has no threads.');
  const words = (cflags ? compileFlags : buildFlags)(toolchain, native, { jspi, threads, desktop, xcb, sdl });
  console.log(words.join(list ? '\n' : ' '));
}

/** Prints the flags for a toolchain. */
export function flagsCommand(): Command {
  const details = `They go after the program's own sources and libraries:

  emcc -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags emscripten) -o app.mjs
  clang --target=wasm32-wasi -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags wasi) -o app.wasm`;
  return createCommand('flags', 'Prints the flags with which a C or C++ Vulkan program is compiled and linked', details)
    .addArgument(new Argument('<toolchain>', 'What compiles the program').choices(Object.keys(TOOLCHAINS)))
    .option('--desktop', 'Gives C++ what it assumes of a 64-bit Linux desktop: a type for each handle, and __linux__')
    .option('--jspi', 'Waits through JSPI, with no Asyncify pass, so that -fwasm-exceptions works. Needs Emscripten 4')
    .option('--sdl2', "Adds Vulkan to the program's own SDL 2. Needs Emscripten")
    .option('--sdl3', "Adds Vulkan to the program's own SDL 3. Needs Emscripten")
    .option('--threads', 'Runs main and every other thread in workers, and lets each call Vulkan. Needs Emscripten 4')
    .option('--xcb', 'Adds the calls of libxcb that open a window and read its input. The program brings the headers')
    .option('--cflags', 'Prints only the flags for compiling a source with -c')
    .option('--list', 'Puts each flag on a line of its own, for PowerShell, fish or a build system')
    .action(printFlags);
}
