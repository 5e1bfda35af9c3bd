import { ABI_MARK } from './abi.js';
import { LinearMemory, type Heap } from './marshal/memory.js';
import type { HostedProgram } from './program.js';
import { Exit } from './runtime.js';
import { Asyncify, type AsyncifyExports } from './suspension/asyncify.js';
import type { Jspi } from './suspension/jspi.js';

interface Exports extends Heap, AsyncifyExports {
  main(): number;
  __indirect_function_table: WebAssembly.Table;
}

const NEEDED: (keyof Exports)[] = ['main', 'memory', 'malloc', 'free', '__indirect_function_table'];

function readExports(instance: WebAssembly.Instance): Exports {
  const exports = instance?.exports as unknown as Exports | undefined;
  if (!exports) throw new TypeError('host.run takes a WebAssembly.Instance.');
  const missing = NEEDED.filter((name) => !exports[name]);
  if (!missing.length) return exports;
  throw new TypeError(`The module does not export ${missing.join(', ')}. Link it with $(npx webgpu-wsi flags wasi).`);
}

/** Runs the `main` of a WASI reactor to its end, and gives its exit code. */
export async function runReactor(program: HostedProgram, instance: WebAssembly.Instance, jspi: Jspi): Promise<number> {
  const exports = readExports(instance);
  const { main, memory, malloc, free, __indirect_function_table: table } = exports;
  const abi = ABI_MARK in exports ? ABI_MARK : undefined;
  const isAsyncified = 'asyncify_start_unwind' in exports;
  if (!isAsyncified && !jspi.isAvailable) {
    throw new Error(
      'This browser has no JSPI, and the module has not been through Asyncify, so it could not wait. ' +
        'Run wasm-opt --asyncify -O app.wasm -o app.wasm.',
    );
  }
  const suspender = isAsyncified ? new Asyncify(exports, new LinearMemory(exports)) : jspi;
  try {
    return await new Promise<number>((resolve, onEnd) => {
      program.attach({ abi, memory, malloc, free, table, suspender, onEnd, canWait: () => true });
      const onReturn = (code: number): void => {
        program.onFinish();
        resolve(code);
      };
      suspender.run(main).then(onReturn, (reason) => program.end(reason));
    });
  } catch (reason) {
    if (reason instanceof Exit) return reason.code;
    throw reason;
  } finally {
    program.isRunning = false;
  }
}
