/** Tells what kind of program a file is, and which files belong to it. */
import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Manifest } from '../../src/player/manifest.js';
import { ABI_MARK, ABI_MISMATCH } from '../../src/wasm/abi.js';
import { CommandError, quote } from '../command.js';
import { isFile } from '../files.js';

/** A program: its part of the manifest, and the paths of its files. */
export interface ProgramFiles extends Pick<Manifest, 'name' | 'needsJspi' | 'hasThreads'> {
  script?: string;
  wasm?: string;
  preloaded?: string;
}

/** What `native/emscripten/process.js` has written into a module. */
interface Build extends Pick<Manifest, 'name' | 'needsJspi' | 'hasThreads'> {
  hasWasmFile: boolean;
  isModule: boolean;
  hasWasmFs: boolean;
}

function refuse(path: string, toolchain: string): never {
  throw new CommandError(
    `${quote(path)} is no program for webgpu-wsi. Link it with $(npx webgpu-wsi flags ${toolchain}).`,
  );
}

/** The host would refuse it too, but only once it is published. */
function checkAbi(path: string, bytes: Buffer): void {
  if (!bytes.includes(ABI_MARK)) throw new CommandError(`${quote(path)} ${ABI_MISMATCH}`);
}

function readEmscripten(path: string, bytes: Buffer): Omit<ProgramFiles, 'name'> {
  if (!bytes.includes('webgpu-wsi.attach')) refuse(path, 'emscripten');
  checkAbi(path, bytes);
  const [, encoded] = bytes.toString().match(/webgpu-wsi\.build\((.*?)\)/) ?? refuse(path, 'emscripten');
  const { name, hasWasmFile, isModule, hasWasmFs, needsJspi, hasThreads } = JSON.parse(
    decodeURIComponent(encoded),
  ) as Build;
  if (!isModule) throw new CommandError(`${quote(path)} is no ES module. Link it without -sEXPORT_ES6=0.`);
  if (hasWasmFs) throw new CommandError(`${quote(path)} could have no folders and no saves. Link it without -sWASMFS.`);
  const beside = (ending: string): string => {
    const file = join(dirname(path), basename(name + ending));
    if (!isFile(file)) throw new CommandError(`${quote(path)} needs ${quote(name + ending)} beside it.`);
    return file;
  };
  const preloaded = bytes.includes('getPreloadedPackage') ? beside('.data') : undefined;
  return { needsJspi, hasThreads, script: path, wasm: hasWasmFile ? beside('.wasm') : undefined, preloaded };
}

function readWasi(path: string, bytes: Buffer): Omit<ProgramFiles, 'name'> {
  // Node may lack a feature that the module uses and a browser has, so the module is searched and not compiled.
  const hasName = (name: string): boolean => bytes.includes(String.fromCharCode(name.length) + name);
  if (bytes.toString('latin1', 0, 4) !== '\0asm' || !['_initialize', 'main', 'malloc'].every(hasName)) {
    const script = path.endsWith('.wasm') && ['mjs', 'js'].map((ending) => path.slice(0, -4) + ending).find(isFile);
    if (script)
      throw new CommandError(`${quote(path)} is no WASI program. If it is Emscripten's, pass ${quote(script)}.`);
    refuse(path, 'wasi');
  }
  checkAbi(path, bytes);
  return { needsJspi: !hasName('asyncify_start_unwind'), hasThreads: false, wasm: path };
}

/** The name of a program's file, without its ending. */
export function nameOfProgram(path: string): string {
  return basename(path, extname(path));
}

/** Reads a program. It throws if that is missing or was not built for the host. */
export function readProgram(path: string): ProgramFiles {
  if (!isFile(path)) throw new CommandError(`There is no file ${quote(path)}.`);
  const read = /\.m?js$/.test(path) ? readEmscripten : readWasi;
  return { name: nameOfProgram(path), ...read(path, readFileSync(path)) };
}
