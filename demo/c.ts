/** Runs `program.c`, which the demo's server compiles, and shows the latest line that it has printed. */
import { ConsoleStdout, File, OpenFile, WASI } from '@bjorn3/browser_wasi_shim';
import { createGraphics } from 'webgpu-wsi/graphics';
import 'webgpu-wsi/validation';
import { createHost } from 'webgpu-wsi/wasm';
import { find, showError } from './shared/page.js';

async function main(): Promise<void> {
  const host = await createHost({ canvas: find<HTMLCanvasElement>('canvas'), graphics: await createGraphics() });
  const stdout = ConsoleStdout.lineBuffered((line): string => (find('#status').textContent = line));
  const wasi = new WASI([], [], [new OpenFile(new File([])), stdout, ConsoleStdout.lineBuffered(showError)], {
    debug: false,
  });
  const file = 'Suspending' in WebAssembly ? 'program.wasm' : 'program.asyncify.wasm';
  const imports = { ...host.imports, wasi_snapshot_preview1: wasi.wasiImport };
  const { instance } = await WebAssembly.instantiateStreaming(fetch(file), imports);
  wasi.initialize(Object(instance));
  await host.run(instance);
}

main().catch(showError);
