/**
 * Gives a JavaScript function a type in WebAssembly, so that it can stand in a function table, and lets it suspend
 * only when it has to. An import marked for JSPI always suspends, and fails where it cannot: in a callback, or in a
 * module that uses Asyncify.
 */
import type { Raw } from '../marshal/layout.js';

/** A function that WebAssembly calls. */
export type Import = (...args: never[]) => Raw | void;

/**
 * What every thunk of a program shares: after a call that has set `pending`, it returns what `wait` gives. If
 * `pending` is set after that too, it traps.
 */
export interface Gate {
  pending: WebAssembly.Global;
  wait: object;
}

const [I32, FUNCTION_TYPE, EMPTY_BLOCK] = [0x7f, 0x60, 0x40];
const VALUE_TYPES: Record<string, number[]> = { v: [], i: [I32], j: [0x7e], f: [0x7d], d: [0x7c] };
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KINDS = { function: 0, global: 3 };
const OPCODES = { unreachable: 0, if: 0x04, end: 0x0b, return: 0x0f, call: 0x10, localGet: 0x20, globalGet: 0x23 };
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Every length here is below 128, and so takes one byte. */
const sized = (bytes: number[]): number[] => [bytes.length, ...bytes];
const vector = (...items: number[][]): number[] => [items.length, ...items.flat()];
const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));
const section = (id: number, ...items: number[][]): number[] => [id, ...sized(vector(...items))];

function assemble(signature: string): WebAssembly.Module {
  const [result, ...params] = [...signature].map((letter) => VALUE_TYPES[letter]);
  const [own, waits, call, wait, thunk] = [0, 1, 0, 1, 2];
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
    ...params.flatMap((_, index) => [OPCODES.localGet, index]),
    ...[OPCODES.call, call],
    // Whatever waits returns an integer or nothing.
    ...('iv'.includes(signature[0]) ? suspension : []),
    OPCODES.end,
  ];
  const bytes = [
    MAGIC_AND_VERSION,
    section(
      SECTIONS.type,
      [FUNCTION_TYPE, ...vector(...params), ...sized(result)],
      [FUNCTION_TYPE, ...vector(), ...sized([I32])],
    ),
    section(
      SECTIONS.import,
      [...text('host'), ...text('call'), KINDS.function, own],
      [...text('host'), ...text('wait'), KINDS.function, waits],
      [...text('host'), ...text('pending'), KINDS.global, I32, 1],
    ),
    section(SECTIONS.function, [own]),
    section(SECTIONS.export, [...text('thunk'), KINDS.function, thunk]),
    section(SECTIONS.code, sized([...vector(), ...body])),
  ];
  return new WebAssembly.Module(new Uint8Array(bytes.flat()));
}

const modules = new Map<string, WebAssembly.Module>();

/** `signature` has a letter for the result and for each parameter: `i`, `j` (64 bits), `f`, `d` or `v`. */
export function createThunk(signature: string, call: Import, { pending, wait }: Gate): Import {
  if (!modules.has(signature)) modules.set(signature, assemble(signature));
  const host = { call, wait, pending } as WebAssembly.ModuleImports;
  return new WebAssembly.Instance(modules.get(signature)!, { host }).exports.thunk as Import;
}
