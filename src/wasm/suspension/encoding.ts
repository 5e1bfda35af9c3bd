/** The parts of WebAssembly's binary format from which thunks and the static libraries are written. */

/** How a module begins. */
export const MAGIC_AND_VERSION: number[] = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** The value type of a 32-bit integer. */
export const I32 = 0x7f;
/** The type of a block that gives no value. */
export const EMPTY_BLOCK = 0x40;
/** The ids of sections. */
export const SECTIONS = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
/** What an import, an export or a symbol can be. */
export const KINDS = { function: 0, global: 3 };
/** The instructions that are used. */
export const OPCODES = {
  unreachable: 0,
  block: 0x02,
  if: 0x04,
  end: 0x0b,
  return: 0x0f,
  call: 0x10,
  tryTable: 0x1f,
  localGet: 0x20,
  globalGet: 0x23,
  i32Const: 0x41,
  i64Const: 0x42,
  i64ShrU: 0x88,
  i32WrapI64: 0xa7,
};

const FUNCTION_TYPE = 0x60;
const VALUE_TYPES: Record<string, number[]> = { v: [], i: [I32], j: [0x7e], f: [0x7d], d: [0x7c] };

/** An unsigned LEB128. */
export const leb = (value: number): number[] => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb(value >>> 7)]);
/** Bytes after their length. */
export const sized = (bytes: number[]): number[] => [...leb(bytes.length), ...bytes];
/** Items after their count. */
export const vector = (...items: number[][]): number[] => [...leb(items.length), ...items.flat()];
/** A name in ASCII. */
export const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));
/** A section with these contents. */
export const section = (id: number, ...parts: number[][]): number[] => [id, ...sized(parts.flat())];

/** `signature` has a letter for the result and for each parameter: `i`, `j` (64 bits), `f`, `d` or `v`. */
export function functionType(signature: string): number[] {
  const [result, ...params] = [...signature].map((letter) => VALUE_TYPES[letter]);
  return [FUNCTION_TYPE, ...vector(...params), ...sized(result)];
}

/** Code that puts each parameter of a function on the stack. */
export function getParameters(signature: string): number[] {
  return [...signature.slice(1)].flatMap((_, index) => [OPCODES.localGet, index]);
}

/** A module that imports two functions, and exports `thunk`. That has the first of the signatures, and this body. */
export function thunkModule(signatures: string[], imports: number[], body: number[]): WebAssembly.Module {
  const type = 0;
  const thunk = 2;
  const bytes = [
    MAGIC_AND_VERSION,
    section(SECTIONS.type, vector(...signatures.map(functionType))),
    section(SECTIONS.import, imports),
    section(SECTIONS.function, vector([type])),
    section(SECTIONS.export, vector([...text('thunk'), KINDS.function, thunk])),
    section(SECTIONS.code, vector(sized([...vector(), ...body]))),
  ];
  return new WebAssembly.Module(new Uint8Array(bytes.flat()));
}
