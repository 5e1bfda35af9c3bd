/**
 * Gives a JavaScript function a type in WebAssembly, so that it can stand in a function table, and lets it suspend
 * only when it has to. An import marked for JSPI always suspends, and fails where it cannot: in a callback, or in a
 * module that uses Asyncify.
 */
import type { Raw } from '../marshal/layout.js';
import { EMPTY_BLOCK, getParameters, I32, KINDS, OPCODES, text, thunkModule, vector } from './encoding.js';

/** A function that WebAssembly calls. */
export type Import = (...args: never[]) => Raw | void;

/**
 * What every thunk of a program shares: after a call that has set `pending`, it returns what `wait` gives. If
 * `pending` is set after that too, it traps.
 */
export interface SuspensionGate {
  pending: WebAssembly.Global;
  wait: object;
}

function assemble(signature: string): WebAssembly.Module {
  const own = 0;
  const waits = 1;
  const call = 0;
  const wait = 1;
  const ifPending = (...code: number[]): number[] => [
    OPCODES.globalGet,
    0,
    OPCODES.if,
    EMPTY_BLOCK,
    ...code,
    OPCODES.end,
  ];
  const suspension = ifPending(OPCODES.call, wait, ...ifPending(OPCODES.unreachable), OPCODES.return);
  const body = [
    ...getParameters(signature),
    ...[OPCODES.call, call],
    // Whatever waits returns an integer or nothing.
    ...('iv'.includes(signature[0]) ? suspension : []),
    OPCODES.end,
  ];
  const imports = vector(
    [...text('host'), ...text('call'), KINDS.function, own],
    [...text('host'), ...text('wait'), KINDS.function, waits],
    [...text('host'), ...text('pending'), KINDS.global, I32, 1],
  );
  return thunkModule([signature, 'i'], imports, body);
}

const modules = new Map<string, WebAssembly.Module>();

/** `signature` has a letter for the result and for each parameter. */
export function createThunk(signature: string, call: Import, { pending, wait }: SuspensionGate): Import {
  if (!modules.has(signature)) modules.set(signature, assemble(signature));
  const host = { call, wait, pending } as WebAssembly.ModuleImports;
  return new WebAssembly.Instance(modules.get(signature)!, { host }).exports.thunk as Import;
}
