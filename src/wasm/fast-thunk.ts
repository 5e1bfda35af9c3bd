/** Calls a fast path with words alone. An argument of 64 bits would reach JavaScript as a new `BigInt` at each call. */
import type { WordCommand } from './fast-paths.js';
import { EMPTY_BLOCK, getParameters, KINDS, OPCODES, text, thunkModule, vector } from './suspension/encoding.js';
import type { Import } from './suspension/thunk.js';

const WORD_BITS = 32;

function getWords(letter: string, index: number): number[] {
  const { localGet, i64Const, i64ShrU, i32WrapI64 } = OPCODES;
  if (letter !== 'j') return [localGet, index];
  return [localGet, index, i32WrapI64, localGet, index, i64Const, WORD_BITS, i64ShrU, i32WrapI64];
}

/** An import that returns nothing. It calls `slow` with its own arguments unless `fast` has handled them. */
export function createFastThunk(signature: string, fast: WordCommand, slow: Import): Import {
  const parameters = signature.slice(1);
  const own = 0;
  const inWords = 1;
  const imports = vector(
    [...text('host'), ...text('slow'), KINDS.function, own],
    [...text('host'), ...text('fast'), KINDS.function, inWords],
  );
  const body = [
    ...[...parameters].flatMap(getWords),
    ...[OPCODES.call, inWords, OPCODES.if, EMPTY_BLOCK, OPCODES.return, OPCODES.end],
    ...[...getParameters(signature), OPCODES.call, own, OPCODES.end],
  ];
  const module = thunkModule([signature, `i${parameters.replaceAll('j', 'ii')}`], imports, body);
  return new WebAssembly.Instance(module, { host: { fast, slow } }).exports.thunk as Import;
}
