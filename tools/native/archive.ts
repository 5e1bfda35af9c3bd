/**
 * Writes a static library of WebAssembly functions that each pass their arguments on to an import. Every function is an
 * object file of its own, so the linker takes it only if the program leaves that name undefined. volk and many others
 * have variables named after commands, which would clash with a function.
 *
 * The format is that of Linking.md in WebAssembly/tool-conventions. A compiler would take minutes over so many files.
 */
import {
  functionType,
  getParameters,
  KINDS,
  leb,
  MAGIC_AND_VERSION,
  OPCODES,
  section,
  SECTIONS,
  sized,
  text,
  vector,
} from '../../src/wasm/suspension/encoding.js';
import { runLlvm } from '../c/llvm.js';

/** A function of the library. `signature` has a letter for the result and for each parameter. */
export interface Forwarder {
  name: string;
  signature: string;
  module: string;
  field: string;
}

const SYMBOL_FLAGS = { weak: 0x01, undefined: 0x10, explicitName: 0x40 };
const LINKING_VERSION = 2;
const SYMBOL_TABLE = 8;
const R_WASM_FUNCTION_INDEX_LEB = 0;
/** A zero with room for any index that the linker may write over it. */
const PADDED_ZERO = [0x80, 0x80, 0x80, 0x80, 0];

function objectFile({ name, signature, module, field }: Forwarder): Buffer {
  const type = 0;
  const imported = 0;
  const defined = 1;
  const code = vector(sized([...vector(), ...getParameters(signature), OPCODES.call, ...PADDED_ZERO, OPCODES.end]));
  const sections = [
    section(SECTIONS.type, vector(functionType(signature))),
    section(SECTIONS.import, vector([...text(module), ...text(field), KINDS.function, type])),
    section(SECTIONS.function, vector([type])),
    section(SECTIONS.code, code),
  ];
  // Emscripten knows an import by its symbol. Any other has a symbol that nothing defines.
  const symbol = module === 'env' ? field : `webgpu_wsi_import_${field}`;
  const symbols = vector(
    [KINDS.function, SYMBOL_FLAGS.undefined | SYMBOL_FLAGS.explicitName, imported, ...text(symbol)],
    [KINDS.function, SYMBOL_FLAGS.weak, defined, ...text(name)],
  );
  const relocation = [R_WASM_FUNCTION_INDEX_LEB, ...leb(code.length - PADDED_ZERO.length - 1), imported];
  return Buffer.from([
    ...MAGIC_AND_VERSION,
    ...sections.flat(),
    ...section(SECTIONS.custom, text('linking'), [LINKING_VERSION], section(SYMBOL_TABLE, symbols)),
    ...section(SECTIONS.custom, text('reloc.CODE'), [sections.length - 1], vector(relocation)),
  ]);
}

/** The archive. */
export function forwardingArchive(forwarders: Forwarder[]): Promise<Uint8Array> {
  const objects = Object.fromEntries(forwarders.map((forwarder, at) => [`${at}.o`, objectFile(forwarder)]));
  return runLlvm([['ar', 'rcsD', 'forwarders.a', ...Object.keys(objects)]], objects, 'forwarders.a');
}
