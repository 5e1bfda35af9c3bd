/** Starts an Emscripten program, which is an ES module that exports its factory. */
import type { FileSystem } from '../../files/file-system.js';
import type { Input } from '../../files/input.js';
import { createReadFile, type FileDescriptor } from '../../files/reads.js';
import { bytesAt, readVectors, storeByteCount } from '../../files/vectors.js';
import type { HostParts, ModuleOptions } from '../../wasm/host.js';
import { LinearMemory, type Heap } from '../../wasm/marshal/memory.js';
import { createSuspensionProbe } from '../../wasm/suspension/probe.js';
import type { Launch } from '../launch.js';
import type { Ending, Process } from './process.js';

/** What `native/emscripten/process.js` and `files.js` read, by these names. */
interface EmscriptenProcess {
  canvas: HTMLCanvasElement;
  args: string[];
  environment: Record<string, string>;
  files: FileSystem;
  input: Input;
  canSuspend?: unknown;
  /** Carries out WASI's `fd_write` if it is to standard output or standard error, and says whether it was. */
  write(memory: WebAssembly.Memory, descriptor: number, vectors: number, count: number, pSize: number): boolean;
  end(ending: Ending): void;
  /** The glue sets these two, if the program has a file system. */
  describe?(descriptor: number): FileDescriptor | undefined;
  isFile?(descriptor: number): boolean;
}

/** Emscripten's `Module`, and what SDL adds to it. */
export type EmscriptenModule = Record<string, unknown> &
  Partial<Record<'SDL2' | 'SDL3', { audioContext?: AudioContext }>>;

type Receive = (instance: WebAssembly.Instance, module: WebAssembly.Module) => void;

function describeProcess(
  { options, pack }: Launch,
  { args, environment, files, input, outputs, end }: Process,
): EmscriptenProcess {
  let memory: LinearMemory | undefined;
  return {
    ...{ canvas: options.canvas, args, environment, files, input, end },
    canSuspend: pack.manifest.needsJspi ? createSuspensionProbe() : undefined,
    write(wasmMemory, descriptor, pVectors, count, pSize): boolean {
      const output = outputs[descriptor - 1];
      // As after freopen.
      if (!output || this.isFile?.(descriptor)) return false;
      memory ??= new LinearMemory({ memory: wasmMemory } as Heap);
      const vectors = readVectors(memory, pVectors >>> 0, count);
      for (const vector of vectors) output.write(bytesAt(memory, vector));
      storeByteCount(
        memory,
        pSize >>> 0,
        vectors.reduce((size, { length }) => size + length, 0),
      );
      return true;
    },
  };
}

/** The fragments of the scripts of the programs that are running. */
const fragmentsInUse = new Set<string>();

/** Two runs of one program have two copies of its script, so that an error's stack tells them apart. A later run takes a copy over. */
function reserveFragment(signal: AbortSignal): string {
  let number = 0;
  while (fragmentsInUse.has(`#run-${number}.`)) number++;
  const fragment = `#run-${number}.`;
  fragmentsInUse.add(fragment);
  // The error that has ended a program may reach the page only after this task.
  signal.addEventListener('abort', () => setTimeout(() => fragmentsInUse.delete(fragment)));
  return fragment;
}

/** A callback of the program's, such as one for a key, fails outside any promise. Its stack tells whose it is. */
function watchForErrors(scriptUrl: string, { end }: Process, signal: AbortSignal): void {
  const onError = (error: unknown): void => {
    if ((error as Error | undefined)?.stack?.includes(scriptUrl)) end({ error });
  };
  addEventListener('error', ({ error }) => onError(error), { signal });
  addEventListener('unhandledrejection', ({ reason }) => onError(reason), { signal });
}

/** Gives the program's `Module`, once its `main` has begun or it has ended. */
export async function startEmscripten(launch: Launch, process: Process): Promise<EmscriptenModule> {
  const { pack, bytes, lifetime } = launch;
  const given = describeProcess(launch, process);
  const { host, program }: HostParts = process.createHost(
    createReadFile(
      () => program,
      (descriptor) => given.describe?.(descriptor),
    ),
  );
  const fragment = reserveFragment(lifetime.signal);
  const [script, wasm] = await Promise.all([
    pack.import<{ default(options: ModuleOptions): Promise<EmscriptenModule> }>(
      pack.manifest.start.script!,
      bytes.script!,
      fragment,
    ),
    bytes.wasm && WebAssembly.compile(bytes.wasm),
  ]);
  lifetime.signal.throwIfAborted();
  watchForErrors(script.url + fragment, process, lifetime.signal);

  const instantiate = (imports: WebAssembly.Imports, receive: Receive): object => {
    WebAssembly.instantiate(wasm!, imports)
      .then((instance) => lifetime.signal.aborted || receive(instance, wasm!))
      .catch((error: unknown) => process.end({ error }));
    return {};
  };
  const { preloaded } = bytes;
  const hooks = {
    // The script's own address is a blob's, against which no other can be resolved.
    locateFile: (name: string): string => (name.startsWith('data:') ? name : new URL(name, pack.folder).href),
    mainScriptUrlOrBlob: script.url,
    ...(wasm && { instantiateWasm: instantiate }),
    ...(preloaded && {
      getPreloadedPackage: (): ArrayBuffer =>
        (preloaded.length === preloaded.buffer.byteLength ? preloaded : preloaded.slice()).buffer,
    }),
  };
  // Emscripten's assertions refuse a member of the object's own that INCOMING_MODULE_JS_API leaves out.
  const options = Object.assign(Object.create(hooks) as object, { vulkan: host, 'webgpu-wsi.process': given });
  const started = Promise.resolve(options)
    .then(script.module.default)
    .catch((error: unknown) => void process.end({ error }));
  const ended = new Promise<undefined>((resolve) =>
    lifetime.signal.addEventListener('abort', () => resolve(undefined)),
  );
  return (await Promise.race([started, ended])) ?? {};
}

/** A module's members, and its exports without the underscore that Emscripten puts before them. */
export function exportsOf(module: EmscriptenModule): Record<string, unknown> {
  const names = Object.keys(module).filter((name) => /^_[^_]/.test(name));
  // Emscripten 3 replaces an export at its first call.
  const members = names.map((name) => [name.slice(1), { enumerable: true, get: (): unknown => module[name] }]);
  return Object.create(module, Object.fromEntries(members)) as Record<string, unknown>;
}
