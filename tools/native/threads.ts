/** Compiles `native/threads/`, with generated C: a function for each of the host's, and what each `vkCmd` points to. */
import { join } from 'node:path';
import { COMMANDS, ENTRY_POINTS } from '../../src/registry/c/commands.js';
import { STRUCTS } from '../../src/registry/c/layouts.js';
import type { FieldRow } from '../../src/registry/c/rows.js';
import { sizeOf, WORD_ACCESS } from '../../src/wasm/marshal/layout.js';
import { isStreamed } from '../../src/wasm/threads/functions.js';
import { readTree } from '../c/llvm.js';
import { buildObjects } from './objects.js';

/** A function of the host's, and its signature. */
export type HostFunction = [name: string, signature: string];

const C_TYPES: Record<string, string> = { v: 'void', i: 'Word', j: 'uint64_t', f: 'float', d: 'double' };
const isLong = (letter: string): boolean => 'jd'.includes(letter);

/** The arrays of `Pointer`s, each after those that it names. */
class PointerTables {
  readonly definitions: string[] = [];
  private readonly names = new Map<string, string>();

  /** The name of the array for some fields, which have offsets, or `NULL`. */
  of(fields: FieldRow[]): string {
    const rows = this.rowsOf(fields, 0).join(', ');
    if (!rows) return 'NULL';
    if (!this.names.has(rows)) {
      this.names.set(rows, `POINTERS_${this.names.size}`);
      this.definitions.push(`static const Pointer ${this.names.get(rows)}[] = {${rows}, {}};`);
    }
    return this.names.get(rows)!;
  }

  private rowsOf(fields: FieldRow[], base: number): string[] {
    const offsetOf = (test: (field: FieldRow) => boolean): number | undefined => fields.find(test)?.offset;
    return fields.flatMap(({ name, type, offset, pointer, count, length, per }) => {
      const row = (kind: string, size: number, countAt = 0, fixed = 0, members = 'NULL'): string[] => [
        `{${kind}, ${base + offset!}, ${base + countAt}, ${fixed}, ${size}, ${members}}`,
      ];
      const template = offsetOf((field) => field.type === 'VkDescriptorUpdateTemplate');
      if (name === 'pNext') return row('CHAIN', WORD_ACCESS.size);
      if (type === 'address' && template) return row('TEMPLATE_DATA', 1, template);
      if (type === 'string' && !pointer) return row('STRING', 1);
      if (!pointer) {
        const inner = (index: number): string[] =>
          this.rowsOf(STRUCTS[type].members, base + offset! + index * sizeOf(type));
        return type in STRUCTS ? Array.from({ length: length ?? 1 }, (_, index) => inner(index)).flat() : [];
      }
      const countAt = offsetOf((field) => field.name === count);
      if (pointer === 'out' || per || type === 'string' || (count && countAt === undefined)) return row('OPAQUE', 1);
      const members = type in STRUCTS ? this.of(STRUCTS[type].members) : 'NULL';
      return row('ARRAY', sizeOf(type), countAt, count ? 0 : (length ?? 1), members);
    });
  }
}

/** A command's parameters, as the members of a struct of words. */
function parametersOf([name, signature]: HostFunction): FieldRow[] {
  let end = 0;
  return COMMANDS[ENTRY_POINTS[name][0]].params.map((row, at) => {
    const offset = end;
    end += (isLong(signature[1 + at]) ? 2 : 1) * WORD_ACCESS.size;
    return { ...row, offset };
  });
}

function define(hostFunction: HostFunction, index: number, tables: PointerTables): string {
  const [name, [result, ...letters]] = hostFunction;
  const parameters = letters.map((letter, at) => `${C_TYPES[letter]} a${at}`).join(', ');
  const words = letters.flatMap((letter, at) => {
    const bits = `__builtin_bit_cast(${isLong(letter) ? 'uint64_t' : 'Word'}, a${at})`;
    return isLong(letter) ? [`(Word)${bits}`, `(Word)(${bits} >> 32)`] : [bits];
  });
  const array = words.length ? `(Word[]){${words.join(', ')}}` : 'NULL';
  let body = `forward(${index}, ${array})`;
  if (isStreamed(name)) body = `record(${index}, ${array}, ${words.length}, ${tables.of(parametersOf(hostFunction))})`;
  if (result !== 'v')
    body = `return ${result === 'd' ? `__builtin_bit_cast(double, ${body})` : `(${C_TYPES[result]})${body}`}`;
  // Emscripten queues the events of SDL's own driver for the thread.
  if (name === 'waitForEvents') body = `emscripten_current_thread_process_queued_calls(); ${body}`;
  return `${C_TYPES[result]} webgpu_wsi_${name}(${parameters}) { ${body}; }`;
}

function sourceOf(functions: HostFunction[]): string {
  const tables = new PointerTables();
  const bodies = functions.map((hostFunction, index) => define(hostFunction, index, tables));
  const link = (size: number, members: FieldRow[]): string =>
    `return (Pointer){ARRAY, 0, 0, 1, ${size}, ${tables.of(members)}};`;
  const links = Object.values(STRUCTS).flatMap(({ sType, size, members }) =>
    sType === undefined ? [] : `case ${sType}: ${link(size, members)}`,
  );
  const unknown = link(2 * WORD_ACCESS.size, STRUCTS.VkApplicationInfo.members.slice(0, 2));
  const rows = functions.map(([name, signature]) => `{"${name}", "${signature}", webgpu_wsi_${name}},`);
  return [
    '#include "threads.h"',
    ...tables.definitions,
    ...['Pointer describeLink(int32_t sType) {', 'switch (sType) {', ...links, `default: ${unknown}`, '}}'],
    ...bodies,
    ...['const Function FUNCTIONS[] = {', ...rows, '};'],
    'const uint32_t FUNCTION_COUNT = COUNT(FUNCTIONS);\n',
  ].join('\n');
}

/** The object, in which each of the host's functions has the prefix `webgpu_wsi_`. */
export function threadsObject(functions: HostFunction[]): Promise<Uint8Array> {
  const tree = {
    ...readTree(join(import.meta.dirname, '../../native/threads'), /\.[ch]$/),
    'functions.c': sourceOf(functions),
  };
  const sources = Object.keys(tree).filter((name) => name.endsWith('.c'));
  return buildObjects(tree, sources, 'threads.o', ['-O2', '-matomics', '-mbulk-memory']);
}
