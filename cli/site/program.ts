/** Tells what kind of program a file is, and which files belong to it. */
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { ABI_MARK, ABI_MISMATCH } from '../../src/wasm/abi.js';
import { CommandError, quote } from '../command.js';
import { isFile } from '../files.js';
import type { Manifest } from '../protocol.js';

/** A program: its part of the manifest, and the file behind each of its paths in a site. */
export interface Program extends Pick<Manifest, 'name' | 'script' | 'wasm'> {
  files: Map<string, string>;
}

/** Some hosts do not know that `.mjs` is JavaScript. */
const SCRIPT_PATH = 'program.js';
const WASM_PATH = 'program.wasm';
/** The strings in which Emscripten names a module's other files. */
const COMPANIONS = /(['"])((?:(?!\1).){1,1000}?\.(?:wasm|data))\1/g;

function refuse(path: string, toolchain: string): never {
  throw new CommandError(
    `${quote(path)} is no program for webgpu-wsi. Link it with $(npx webgpu-wsi flags ${toolchain}).`,
  );
}

/** The value of a string in JavaScript, which a minifier may have escaped. */
function unescapeString(source: string): string {
  return source.replace(
    /\\(?:u\{(\w+)\}|u(\w{4})|x(\w{2})|(.))/g,
    (_, long, unit, byte, plain) => plain ?? String.fromCodePoint(parseInt(long ?? unit ?? byte, 16)),
  );
}

function readEmscripten(path: string, bytes: Buffer): Omit<Program, 'name'> {
  const source = bytes.toString();
  if (!source.includes('webgpu-wsi.attach')) refuse(path, 'emscripten');
  const named = [...source.matchAll(COMPANIONS)].map(([, , name]) => unescapeString(name));
  const files = new Map([[SCRIPT_PATH, path]]);
  for (const name of named.filter((name) => name === basename(name) && isFile(join(dirname(path), name))))
    files.set(name, join(dirname(path), name));
  const wasmNames = named.filter((name) => name.endsWith('.wasm'));
  const wasm = wasmNames.find((name) => files.has(name));
  if (wasmNames.length && !wasm) throw new CommandError(`${quote(path)} needs ${quote(wasmNames[0])} beside it.`);
  return {
    files,
    script: {
      path: SCRIPT_PATH,
      isModule: /\bexport default\b|\bimport\.meta\b/.test(source),
      hasThreads: source.includes('em-pthread'),
    },
    wasm: wasm ? { path: wasm, size: statSync(files.get(wasm)!).size } : undefined,
  };
}

function readWasi(path: string, bytes: Buffer): Omit<Program, 'name'> {
  // Node may lack a feature that the module uses and a browser has, so the module is searched and not compiled.
  const hasName = (name: string): boolean => bytes.includes(String.fromCharCode(name.length) + name);
  const isReactor = bytes.toString('latin1', 0, 4) === '\0asm' && ['_initialize', 'main', 'malloc'].every(hasName);
  if (isReactor) return { files: new Map([[WASM_PATH, path]]), wasm: { path: WASM_PATH, size: bytes.length } };
  const script = path.endsWith('.wasm') && ['mjs', 'js'].map((ending) => path.slice(0, -4) + ending).find(isFile);
  if (script)
    throw new CommandError(`${quote(path)} is no WASI program. If it is Emscripten's, pass ${quote(script)}.`);
  refuse(path, 'wasi');
}

/** Reads a program. It throws if that is missing or was not built for the host. */
export function readProgram(path: string): Program {
  if (!isFile(path)) throw new CommandError(`There is no file ${quote(path)}.`);
  const ending = extname(path);
  const bytes = readFileSync(path);
  const program = (/^\.m?js$/.test(ending) ? readEmscripten : readWasi)(path, bytes);
  // The host would refuse it too, but only once it is published.
  if (!bytes.includes(ABI_MARK)) throw new CommandError(`${quote(path)} ${ABI_MISMATCH}`);
  return { name: basename(path, ending), ...program };
}
