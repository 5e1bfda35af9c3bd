/** Random values of the types in the tables, and a memory to put them in, with no compiler. */
import fc from 'fast-check';
import { HANDLES, SCALARS, STRUCTS } from '../../dist/registry/c/layouts.js';
import { Call } from '../../dist/wasm/marshal/call.js';
import { HandleTable } from '../../dist/wasm/marshal/handles.js';
import { READ_ONLY_IF } from '../../dist/dispatch/ignored.js';
import { LinearMemory } from '../../dist/wasm/marshal/memory.js';

const CHAINED = Object.keys(STRUCTS).filter((name) => STRUCTS[name].sType !== undefined && !hasOutputs(name));
const NUMBERS = {
  u8: fc.nat(255),
  u32: fc.integer({ min: 0, max: 0xffffffff }),
  i32: fc.integer(),
  u64: fc.bigInt(0n, 2n ** 64n - 1n),
  f32: fc.float({ noNaN: true }),
  bool: fc.boolean(),
};
const TEXT = fc.string({ unit: 'grapheme', maxLength: 3 });

/** Whether a struct has arrays for a command to fill. */
function hasOutputs(type) {
  return STRUCTS[type]?.members.some(({ pointer }) => pointer === 'out');
}

/** A program whose memory starts small and grows as it allocates, and whose values come from `seed`. */
export function fakeProgram(seed) {
  const wasm = new WebAssembly.Memory({ initial: 1 });
  let top = 0x10000 - 64;
  const malloc = (size) => {
    const address = top;
    top += (size + 23) & ~7;
    while (top > wasm.buffer.byteLength) wasm.grow(1);
    return address;
  };
  const memory = new LinearMemory({ memory: wasm, malloc, free: () => undefined });
  const handles = new HandleTable();
  const draw = (arbitrary) => fc.sample(arbitrary, { seed: seed++, numRuns: 1, unbiased: true })[0];

  function element(type) {
    if (type in STRUCTS) return struct(type);
    if (type in HANDLES) return handles.add({ type, seed: seed++, whenDestroyed: String }, type).object;
    return draw(type === 'string' ? TEXT : NUMBERS[SCALARS[type]]);
  }

  function field({ type, length, count, per }, counted) {
    if (type === 'char') return draw(TEXT);
    if (!count && !length) return element(type);
    const values = Array.from({ length: count ? counted : length }, () => element(type));
    return type === 'void' ? Uint8Array.from(values) : per ? Uint32Array.from(values) : values;
  }

  function struct(type, isLink = false) {
    const { members, sType, isUnion } = STRUCTS[type];
    const value = {};
    const counted = draw(fc.integer({ min: 1, max: 3 }));
    for (const row of isUnion ? [draw(fc.constantFrom(...members))] : members) {
      const array = members.find(({ count }) => count === row.name);
      if (row.name === 'pNext' || row.pointer === 'out') continue;
      value[row.name] = array ? (array.pointer === 'out' ? 0 : counted * (array.per ?? 1)) : field(row, counted);
    }
    for (const { name } of members) if (READ_ONLY_IF[`${type}.${name}`]?.(value) === false) value[name] = null;
    if (sType === undefined) return value;
    const links = isLink || draw(fc.nat(3)) ? [] : [0, 1].map(() => struct(draw(fc.constantFrom(...CHAINED)), true));
    return { ...value, sType, ...(!isLink && { pNext: links }) };
  }

  const refusals = [];
  const refuse = (command, { message }) => refusals.push(message);
  return {
    memory,
    handles,
    refusals,
    refuse,
    contextOf: Object,
    draw,
    element,
    field,
    call: new Call(memory, handles),
  };
}
