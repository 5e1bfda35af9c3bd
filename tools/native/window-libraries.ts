/** Compiles `native/windows/`. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTree } from '../c/llvm.js';
import { buildObjects } from './objects.js';

const FOLDER = join(import.meta.dirname, '../../native/windows');

const sourcesIn = (library: string): string[] =>
  readdirSync(join(FOLDER, library))
    .filter((name) => name.endsWith('.c'))
    .map((name) => `${library}/${name}`);

function build(sources: string[], output: string): Promise<Uint8Array> {
  return buildObjects(readTree(FOLDER, /\.[ch]$/), sources, output);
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
