/** Starts a WASI program. */
import { Errno, errnoOf } from '../../files/errors.js';
import { createReadFile } from '../../files/reads.js';
import { descriptorCalls } from '../../files/wasi/descriptor-calls.js';
import { Descriptors } from '../../files/wasi/descriptors.js';
import { pathCalls } from '../../files/wasi/path-calls.js';
import { processCalls } from '../../files/wasi/process-calls.js';
import { Suspendable } from '../../wasm/file-reads.js';
import type { HostParts } from '../../wasm/host.js';
import type { Raw } from '../../wasm/marshal/layout.js';
import { LinearMemory, type Heap } from '../../wasm/marshal/memory.js';
import { createThunk, type Import } from '../../wasm/suspension/thunk.js';
import type { Launch } from '../launch.js';
import type { Process } from './process.js';

/** An address above 2 GB arrives as a negative number. */
const unsigned = (args: Raw[]): never[] => args.map((raw) => (typeof raw === 'number' ? raw >>> 0 : raw)) as never[];

/** Gives the program's exports, once its `main` has begun. */
export async function startWasi({ bytes, pack, lifetime }: Launch, process: Process): Promise<WebAssembly.Exports> {
  const { args, environment, files, input, outputs } = process;
  const descriptors = new Descriptors(files, input, outputs);
  const readFile = createReadFile(
    () => program,
    (descriptor) => descriptors.describe(descriptor),
  );
  const { host, program, jspi }: HostParts = process.createHost(readFile);

  const imports: Record<string, Import> = {};
  const calls = {
    ...processCalls([pack.manifest.name, ...args], environment, descriptors),
    ...descriptorCalls(files, descriptors),
    ...pathCalls(files, descriptors),
  };
  for (const [name, call] of Object.entries(calls))
    imports[name] = (...raws: Raw[]): number => errnoOf(() => call(memory, ...unsigned(raws))) ?? Errno.Success;
  const read = (raws: Raw[]): number | Promise<number> => {
    const [descriptor, vectors, count, ...rest]: number[] = unsigned(raws);
    const offset = rest.length > 1 ? Number(rest.shift()) : undefined;
    return offset! < 0 ? Errno.Invalid : readFile(descriptor, vectors, count, offset ?? -1, rest[0], Suspendable.Yes);
  };
  for (const [name, signature] of Object.entries({ fd_read: 'iiiii', fd_pread: 'iiiiji' }))
    imports[name] = createThunk(signature, (...raws: Raw[]) => program.enter(name, read, raws), jspi);
  const system = new Proxy(imports, {
    get: (known, name): Import => known[String(name)] ?? ((): number => Errno.NotImplemented),
  });

  const { instance } = await WebAssembly.instantiate(bytes.wasm!, { ...host.imports, wasi_snapshot_preview1: system });
  lifetime.signal.throwIfAborted();
  const memory = new LinearMemory(instance.exports as unknown as Heap);
  (instance.exports._initialize as () => void)();
  host.run(instance).then(
    (code) => process.end({ code }),
    (error: unknown) => process.end({ error }),
  );
  return instance.exports;
}
