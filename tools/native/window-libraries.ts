/** Compiles `native/windows/`. A program's own compiler cannot: it would be given the program's flags for C++. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTree, runLlvm } from '../c/llvm.js';

const FOLDER = join(import.meta.dirname, '../../native/windows');
/** With no feature beyond the first WebAssembly, the oldest linker takes the objects. */
const FLAGS = [
  '-std=gnu23',
  '-I.',
  '-mcpu=mvp',
  '-Os',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-Wno-missing-field-initializers',
];

const sourcesIn = (library: string): string[] =>
  readdirSync(join(FOLDER, library))
    .filter((name) => name.endsWith('.c'))
    .map((name) => `${library}/${name}`);

/** Of an archive, the linker takes only what a program uses. */
function build(sources: string[], output: string): Promise<Uint8Array> {
  const objects = sources.map((source) => source.replace(/.*\/(.*)c$/, '$1o'));
  const compile = sources.map((source, at) => ['clang', ...FLAGS, '-c', source, '-o', objects[at]]);
  const combine = output.endsWith('.a') ? ['ar', 'rcsD', output] : ['wasm-ld', '--relocatable', '-o', output];
  return runLlvm([...compile, [...combine, ...objects]], readTree(FOLDER, /\.[ch]$/), output);
}

/** The functions that the sources take the place of, one on each line. */
function wrapsIn(sources: string[]): string {
  const code = sources.map((source) => readFileSync(join(FOLDER, source), 'utf8')).join('\n');
  return [...code.matchAll(/^WRAP\([^,]+,\s+(\w+)/gm)].map(([, name]) => name).join('\n');
}

/** GLFW, which every program is linked with. */
export function glfwArchive(): Promise<Uint8Array> {
  return build(sourcesIn('glfw'), 'glfw.a');
}

/** The files, by name. */
export async function windowLibraries(): Promise<Record<string, Uint8Array | string>> {
  const files: Record<string, Uint8Array | string> = {
    'glfw.a': await glfwArchive(),
    'xcb.o': await build(sourcesIn('xcb'), 'xcb.o'),
    // A program that only opens XCB with dlopen would take nothing from an archive. This one is for -lxcb to find.
    'libxcb.a': '!<arch>\n',
  };
  for (const name of ['sdl2', 'sdl3']) {
    const sources = ['sdl/sdl.c', `sdl/${name}.c`];
    files[`${name}.o`] = await build(sources, `${name}.o`);
    files[`${name}.wraps`] = wrapsIn(sources);
  }
  return files;
}
