/** Starts an Emscripten program, whichever form of JavaScript it was linked to. */
import type { Host } from 'webgpu-wsi/wasm';
import type { Manifest } from '../protocol.js';
import { fetchPath } from './download.js';
import type { Process } from './process.js';

type Factory = (module: object) => Promise<unknown>;

/** The module fetches its WebAssembly by itself, and is given what the page has fetched with progress. */
function answerFetch(name: string, wasm: Uint8Array<ArrayBuffer>): void {
  const original = fetch;
  const addresses = [name, new URL(name, location.href).href, new URL('.', location.href).href + name];
  window.fetch = async (input, options): Promise<Response> => {
    if (!addresses.includes(String(input))) return original(input, options);
    window.fetch = original;
    return new Response(wasm, { headers: { 'Content-Type': 'application/wasm' } });
  };
}

/** The module would start its threads from the file that it was linked to, which has another name in a site. */
function redirectThreads(address: string): void {
  window.Worker = class extends Worker {
    constructor(script: string | URL, options?: WorkerOptions) {
      super(options?.name?.startsWith('em-pthread') ? address : script, options);
    }
  };
}

/** A plain script starts with the global `Module`. One that is `MODULARIZE`d offers its factory to AMD's `define`. */
async function loadScript(src: string, module: object): Promise<Factory | undefined> {
  let factory: Factory | undefined;
  const define = Object.assign((_: unknown, give: () => Factory) => (factory = give()), { amd: true });
  Object.assign(window, { Module: module, define });
  await new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error(`${src} has not loaded.`));
    document.body.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });
  Object.assign(window, { define: undefined });
  return factory;
}

/** Runs the program. Its own glue tells the process how it ends. */
export async function startEmscripten(
  { script, wasm }: Manifest,
  bytes: Uint8Array<ArrayBuffer>,
  host: Host,
  process: Process,
): Promise<void> {
  // This renews what a cache has, so that the script is of the same build as the rest.
  await (await fetchPath(script!.path)).arrayBuffer();
  if (wasm) answerFetch(wasm.path, bytes);
  const module = { vulkan: host, 'webgpu-wsi.process': process };
  const address = new URL(script!.path, location.href).href;
  if (script!.hasThreads) redirectThreads(address);
  const factory: Factory | undefined = script!.isModule
    ? (await import(address)).default
    : await loadScript(address, module);
  await factory?.(module);
}
