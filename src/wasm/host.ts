import { show } from '../base/failure.js';
import { SCRIPT } from '../device/client.js';
import { PRESENTING_DRIVER } from '../dispatch/driver.js';
import { drivers, type Graphics } from '../dispatch/graphics.js';
import { vkEnumerateInstanceLayerProperties, type VkCanvasWEB } from '../index.js';
import { commandsOf } from './commands/table.js';
import type { ReadFile } from './file-reads.js';
import { createGlue, createImports } from './imports.js';
import { Loader } from './loader.js';
import { HostedProgram } from './program.js';
import type { Runtime } from './runtime.js';
import { Jspi } from './suspension/jspi.js';
import type { Body } from './threads/functions.js';
import { Threads, type ThreadRuntime } from './threads/threads.js';
import { runReactor } from './wasi.js';
import { isCanvas } from './windows/canvases.js';
import { maxSideOf } from './windows/surfaces.js';
import { Windows } from './windows/windows.js';

/** What {@link createHost} takes. */
export interface HostOptions {
  /** The program's first window: the canvas of a null selector, of a window library and of a platform's surface. */
  canvas?: VkCanvasWEB;
  /**
   * Gives the canvas for a native window that opens while another has {@link canvas}. It stays the page's own. Default:
   * a new one after {@link canvas}, which goes with its window.
   */
  createCanvas?: () => VkCanvasWEB;
  /** From `webgpu-wsi/graphics`. Without it a program can present, but has no command buffers. */
  graphics?: Graphics;
  /** Layers that every instance of the program gets, as with `VK_INSTANCE_LAYERS`. The page must have imported them. */
  layers?: string[];
  /** Is given a line for each Vulkan call, with its arguments and its result. This slows every call. */
  trace?: (line: string) => void;
  /** Is given each message that no debug callback of the program's hears. Default: they go to the console. */
  onMessage?: (text: string) => void;
  /** The program leaves the page's title alone, and takes the focus, the keys and the wheel only after a click. Tab leaves it. */
  guest?: boolean;
}

/** Vulkan for one C program. Under Emscripten, pass it to the module as `vulkan`. */
export interface Host {
  /** For `WebAssembly.instantiate`, beside the imports of WASI. */
  readonly imports: { vulkan: WebAssembly.ModuleImports };
  /**
   * Calls `main` of a WASI reactor that has been initialised, and resolves to what it returns or passes to `exit`. It
   * rejects on a trap, on a command that is not implemented, and with an `AbortError` after {@link destroy}.
   */
  run(instance: WebAssembly.Instance): Promise<number>;
  /**
   * The TypeScript object behind a live handle of this program, or else `undefined`. A `VkImage` gives its
   * `GPUTexture`, a `VkImageView` its `GPUTextureView`, and a handle of the TypeScript API works with that API.
   */
  object<T = unknown>(handle: number | bigint): T | undefined;
  /** Ends the program at its next wait, or at once if it has threads, and frees all that it made. */
  destroy(): void;
}

/** What the factory of an Emscripten module takes. Any other member is one of Emscripten's `Module`. */
export interface ModuleOptions {
  vulkan: Host;
  /** For Emscripten's own functions, and the first window if the host has none. */
  canvas?: VkCanvasWEB;
  arguments?: string[];
  print?(line: string): void;
  printErr?(line: string): void;
  onExit?(code: number): void;
  /** Called after a trap or an abort, and after {@link Host.destroy}. */
  onAbort?(reason: unknown): void;
  [member: string]: unknown;
}

/** A host, and the parts of it that the player uses. */
export interface HostParts {
  host: Host;
  program: HostedProgram;
  jspi: Jspi;
}

/** How the Emscripten library hands its module over. A symbol, since it is no part of the API. */
const ATTACH = Symbol.for('webgpu-wsi.attach');

/** A module that was linked with `--jspi` or `--threads` brings no suspender. */
type EmscriptenRuntime = Omit<Runtime, 'suspender'> & Partial<Runtime> & { 'webgpu-wsi.threads'?: ThreadRuntime };

/** What the Emscripten library gets back. */
interface Attachment {
  end(reason: unknown): void;
  isGuest: boolean;
}

function checkOptions({ canvas, createCanvas, graphics, layers = [], trace, onMessage, guest }: HostOptions): void {
  if (canvas !== undefined && !isCanvas(canvas))
    throw new TypeError(`canvas is ${show(canvas)}. Pass an HTMLCanvasElement or an OffscreenCanvas.`);
  if (createCanvas !== undefined && typeof createCanvas !== 'function')
    throw new TypeError(`createCanvas is ${show(createCanvas)}. Pass a function that returns a canvas.`);
  if (graphics !== undefined && !drivers.has(graphics))
    throw new TypeError(`graphics is ${show(graphics)}. Pass what createGraphics resolves to.`);
  const present = vkEnumerateInstanceLayerProperties()[1]!.map(({ layerName }) => layerName);
  if (!Array.isArray(layers) || !layers.every((name) => present.includes(name)))
    throw new TypeError(`layers is ${show(layers)}. Pass an array of the names of layers that the page has imported.`);
  if (trace !== undefined && typeof trace !== 'function')
    throw new TypeError(`trace is ${show(trace)}. Pass a function that takes a line of text.`);
  if (onMessage !== undefined && typeof onMessage !== 'function')
    throw new TypeError(`onMessage is ${show(onMessage)}. Pass a function that takes a text.`);
  if (guest !== undefined && typeof guest !== 'boolean')
    throw new TypeError(`guest is ${show(guest)}. Pass a boolean.`);
}

/** Creates the host of one program. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  checkOptions(options);
  return assembleHost(options).host;
}

/** Creates a host from options that have been checked. With `readFile`, it serves the program's reads of files. */
export function assembleHost(options: HostOptions, readFile?: ReadFile): HostParts {
  const { graphics, trace, onMessage, guest = false } = options;
  const program = new HostedProgram(() => windows.closeAll(), onMessage ?? SCRIPT.print);
  const windows: Windows = new Windows(options.canvas, options.createCanvas, () => maxSideOf(program), guest);
  const driver = graphics ? drivers.get(graphics)! : PRESENTING_DRIVER;
  const jspi = new Jspi();
  const loader = new Loader(program, jspi, commandsOf(program, driver, windows, [...(options.layers ?? [])]), trace);
  const glue = createGlue(program, loader, windows, readFile);

  const host: Host = {
    imports: { vulkan: createImports(program, loader, glue, jspi) },
    run: (instance) => runReactor(program, instance, jspi),
    object<T>(handle: number | bigint): T | undefined {
      const object = program.handles.get(handle)?.object;
      return ((object as { gpuObject?: object } | undefined)?.gpuObject ?? object) as T | undefined;
    },
    destroy: () => program.stop(new DOMException('The host was destroyed, which has ended its program.', 'AbortError')),
  };
  const startThreads = (runtime: ThreadRuntime, mailbox: number): void => {
    const bodyOf = (name: string): Body => (glue[name] ? { run: glue[name] } : loader.bodyForThreads(name));
    program.checkAlive();
    program.threads = new Threads(program, runtime, mailbox >>> 0, bodyOf, !!trace);
    program.isRunning = false;
  };
  const attach = (runtime: EmscriptenRuntime, moduleCanvas?: VkCanvasWEB): Attachment => {
    program.attach({ ...runtime, suspender: runtime.suspender ?? jspi });
    windows.canvas ??= moduleCanvas;
    const threads = runtime['webgpu-wsi.threads'];
    if (threads) threads.start = (mailbox): void => startThreads(threads, mailbox);
    return { end: (reason) => program.end(reason), isGuest: guest };
  };
  return { host: Object.assign(host, { [ATTACH]: attach }), program, jspi };
}
