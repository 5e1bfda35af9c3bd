/** The page of `run` and `pack`. */
import { createGraphics, type GraphicsOptions } from 'webgpu-wsi/graphics';
import { createHost, type Host } from 'webgpu-wsi/wasm';
import { describeEnding, ISOLATION_LINES, MANIFEST, type Ending, type Manifest } from '../protocol.js';
import { downloadAll, fetchPath } from './download.js';
import { startEmscripten } from './emscripten.js';
import { writerTo, type Process } from './process.js';
import { Terminal } from './terminal.js';
import { canvas, showCanvas, showEnding, showProgress } from './view.js';
import { startWasi } from './wasi.js';

const terminal = new Terminal();
let [hasEnded, isHeadless] = [false, false];

function end(ending: Ending): void {
  if (hasEnded) return;
  hasEnded = true;
  terminal.flush();
  if (ending.type === 'failure') showEnding(ending.message, terminal.lastLines, false);
  // A screenshot is of the picture alone.
  else if (isHeadless) showCanvas();
  else showEnding(describeEnding(ending), ending.code ? terminal.lastLines : [], true);
  terminal.report(ending);
}

function describe(error: unknown): string {
  const { message, excPtr } = Object(error) as { message?: unknown; excPtr?: number };
  // Emscripten throws the address of a C++ exception, bare or in an object.
  const isCpp = typeof error === 'number' || excPtr || String(error).includes('WebAssembly.Exception');
  if (!isCpp) return String(message ?? error);
  return `It has not caught a C++ exception${message ? ` (${message})` : ''}. To catch any, it needs -fexceptions or -fwasm-exceptions.`;
}

function fail(error: unknown): void {
  end({ type: 'failure', message: `The program has failed: ${describe(error)}` });
}

/** What stands between this browser and the program, if anything does. */
async function findObstacle({ script }: Manifest): Promise<string | undefined> {
  if (!isSecureContext) return 'This page has no WebGPU, as it is not secure. Serve it over HTTPS or on localhost.';
  if (script?.hasThreads && !crossOriginIsolated)
    return `This program has threads, so its host must send the headers "${ISOLATION_LINES.join('" and "')}".`;
  if (!navigator.gpu) return 'This browser has no WebGPU. Open the page in one that has, such as a current Chrome.';
  if (!(await navigator.gpu.requestAdapter()))
    return 'This browser offers no WebGPU adapter. Check that it may use the GPU.';
  return undefined;
}

async function startHost({ validate, claim, terminal: wanted }: Manifest): Promise<Host> {
  if (validate) await import('webgpu-wsi/validation');
  const onShader: GraphicsOptions['onShader'] = (shader) =>
    terminal.report({ type: 'shader', ...shader, spirv: [...shader.spirv] });
  return createHost({
    canvas,
    graphics: await createGraphics({ claim, onShader: wanted?.shaders ? onShader : undefined }),
    layers: validate ? ['VK_LAYER_KHRONOS_validation'] : [],
    trace: wanted?.trace ? (line): void => terminal.print(2, line) : undefined,
  });
}

async function start(): Promise<void> {
  const manifest = (await (await fetchPath(MANIFEST)).json()) as Manifest;
  const { name, args, environment, folders, files, wasm } = manifest;
  document.title = name;
  isHeadless = !!manifest.terminal?.isHeadless;
  if (manifest.terminal) await terminal.connect();
  const obstacle = await findObstacle(manifest);
  if (obstacle) return end({ type: 'failure', message: obstacle });

  const [contents, host] = await Promise.all([
    downloadAll([...files, ...(wasm ? [wasm] : [])], showProgress),
    startHost(manifest),
  ]);
  const process: Process = {
    ...{ canvas, name, args, environment, folders },
    files: files.map(({ mount }, at) => ({ mount, bytes: contents[at] })),
    write: writerTo(terminal),
    end: (ending) => ('code' in ending ? end({ type: 'exit', code: ending.code }) : fail(ending.error)),
  };
  const bytes = contents[files.length];
  await (manifest.script ? startEmscripten(manifest, bytes, host, process) : startWasi(bytes, host, process));
  if (!hasEnded) showCanvas();
}

// A callback of the program's, such as one for a key, fails outside any promise of the page's.
addEventListener('error', ({ error }) => error && fail(error));
addEventListener('unhandledrejection', ({ reason }) => reason instanceof WebAssembly.RuntimeError && fail(reason));
start().catch(fail);
