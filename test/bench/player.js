/** Times a program from the page's first request to its exit: packed, or with its files in memory under a WASI shim. */
import { ConsoleStdout, File, OpenFile, PreopenDirectory, WASI } from '@bjorn3/browser_wasi_shim';
import { createGraphics } from 'webgpu-wsi/graphics';
import { startProgram } from 'webgpu-wsi/player';
import { createHost } from 'webgpu-wsi/wasm';

const fetchBytes = async (path) => (await fetch(path, { cache: 'no-store' })).arrayBuffer();

/** The milliseconds from the line "go", or else from the start, to the end. */
async function time(run) {
  let start = performance.now();
  const code = await run((line) => line === 'go' && (start = performance.now()));
  if (code) throw new Error(`The program has exited with code ${code}.`);
  return performance.now() - start;
}

export function packed(src, args) {
  return time(
    async (onOutput) => (await startProgram({ canvas: document.createElement('canvas'), src, args, onOutput })).exited,
  );
}

export function inMemory(folder, program, files, args) {
  return time(async (onLine) => {
    const [host, wasm, ...contents] = await Promise.all([
      createGraphics().then((graphics) => createHost({ graphics })),
      ...[program, ...files].map((name) => fetchBytes(`${folder}/${name}`)),
    ]);
    const root = new PreopenDirectory('/', new Map(files.map((name, at) => [name, new File(contents[at])])));
    const output = ConsoleStdout.lineBuffered(onLine);
    const wasi = new WASI(['app', ...args], [], [new OpenFile(new File([])), output, output, root], { debug: false });
    const { instance } = await WebAssembly.instantiate(wasm, {
      ...host.imports,
      wasi_snapshot_preview1: wasi.wasiImport,
    });
    wasi.initialize(instance);
    return host.run(instance);
  });
}
