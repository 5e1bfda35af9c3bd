/** Runs a compiled C program, in a page or in Node. */
import { ConsoleStdout, File, OpenFile, PreopenDirectory, WASI } from '@bjorn3/browser_wasi_shim';
import { createGraphics } from 'webgpu-wsi/graphics';
import { createHost } from 'webgpu-wsi/wasm';

/**
 * Starts a WASI module. `exited` is what `host.run` gives, and `lines` what it has printed. `onLine` is called from
 * within the program, with the words of each line.
 */
export async function startWasi(wasm, { args = [], onLine, imports, hasFiles, ...options } = {}) {
  const host = await createHost({ graphics: await createGraphics(), ...options });
  const lines = [];
  const print = ConsoleStdout.lineBuffered((line) => {
    lines.push(line);
    onLine?.(line.split(' '), host);
  });
  const files = [new OpenFile(new File([])), print, print, ...(hasFiles ? [new PreopenDirectory('/', new Map())] : [])];
  const wasi = new WASI(['program', ...args], [], files, { debug: false });
  const { instance } = await WebAssembly.instantiate(wasm, {
    ...imports,
    ...host.imports,
    wasi_snapshot_preview1: wasi.wasiImport,
  });
  wasi.initialize(instance);
  return { host, lines, instance, exited: host.run(instance) };
}

/** The same for an Emscripten module. `exited` rejects with what `onAbort` is told. */
export async function startEmscripten(createModule, { args = [], onLine, canvas } = {}) {
  const host = await createHost({ canvas, graphics: await createGraphics() });
  const lines = [];
  const print = (line) => {
    lines.push(line);
    onLine?.(line.split(' '), host);
  };
  const exited = new Promise((onExit, reject) => {
    const onAbort = (why) => reject(new Error(why));
    createModule({ canvas, vulkan: host, arguments: args, print, printErr: print, onExit, onAbort }).catch(reject);
  });
  return { host, lines, exited };
}
