#!/usr/bin/env node
/** The `webgpu-wsi` command. */
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TOOLCHAINS } from './toolchains.js';

const HELP = `Usage: webgpu-wsi flags wasi|emscripten [--list]

Prints the flags with which a C or C++ Vulkan program is compiled and linked for webgpu-wsi/wasm:

  clang --target=wasm32-wasi -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags wasi) -o app.wasm
  emcc -I "$VULKAN_SDK/include" main.c $(npx webgpu-wsi flags emscripten) -o app.mjs

They go after the program's own sources and libraries. With --list each is on a line of its own, for a build
system. The package's docs/c.md has the rest.`;

function fail(message: string): never {
  console.error(`webgpu-wsi: ${message} See webgpu-wsi --help.`);
  process.exit(2);
}

/** A shell splits the flags at spaces, and a project's own path may have some. */
function forShell(absolute: string): string {
  const path = [absolute, relative('.', absolute)].find((candidate) => !/\s/.test(candidate));
  return path ?? fail(`There is a space in ${absolute}. Run this from the project's folder.`);
}

function answer([command, toolchain, ...rest]: string[]): string {
  if ([command, toolchain, ...rest].some((word) => word === '--help' || word === '-h')) return HELP;
  if (command !== 'flags') fail(command ? `There is no command ${JSON.stringify(command)}.` : 'A command is missing.');
  const isList = rest[0] === '--list';
  if (!Object.hasOwn(TOOLCHAINS, toolchain) || rest.length > Number(isList))
    fail('flags takes one toolchain: wasi or emscripten.');
  const native = fileURLToPath(new URL('../native', import.meta.url));
  return TOOLCHAINS[toolchain]!((isList ? native : forShell(native)).replaceAll('\\', '/')).join(isList ? '\n' : ' ');
}

console.log(answer(process.argv.slice(2)));
