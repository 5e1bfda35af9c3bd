/** From values to a program's memory. What a value points to is allocated, and what it lacks is zero. */
import type { VulkanObject } from '../../base/object.js';
import { CHAINED_STRUCTS, perType, type Members } from '../../dispatch/arguments.js';
import { HANDLES, STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow } from '../../registry/c/rows.js';
import type { Call } from './call.js';
import { accessOf, counterOf, NEXT_OFFSET, sizeOf, WORD_ACCESS } from './layout.js';
import type { LinearMemory } from './memory.js';

/** Writes at an address that has been checked. */
export type Writer<T = unknown> = (call: Call, address: number, value: T) => void;

const encoder = new TextEncoder();
const keptStrings = new WeakMap<LinearMemory, Map<string, number>>();

/** A copy of a string in the program's memory, among the call's allocations. */
export function storeString(call: Call, text: string): number {
  const bytes = encoder.encode(text);
  const address = call.allocate(bytes.length + 1);
  call.memory.bytes.set(bytes, address);
  return address;
}

/** As {@link storeString}, for a string that must outlive the call. Each is kept once for all. */
export function keepString(call: Call, text: string): number {
  const kept = keptStrings.get(call.memory) ?? new Map<string, number>();
  keptStrings.set(call.memory, kept);
  return kept.get(text) ?? kept.set(text, storeString(call, text)).get(text)!;
}

function encoderOf(type: string): (call: Call, value: unknown) => unknown {
  if (type in HANDLES) return ({ handles }, object) => handles.add(object as VulkanObject, type).id;
  if (type === 'string') return (call, text) => (call.isAnswering ? keepString : storeString)(call, text as string);
  return (_, value) => value;
}

/** The writer of one value of a type. */
export const elementWriter: (type: string) => Writer = perType((type) => {
  if (type in STRUCTS) return structWriter(type) as Writer;
  const { store } = accessOf(type);
  const encode = encoderOf(type);
  return (call, address, value) => {
    const raw = value === undefined || value === null ? 0 : encode(call, value);
    store(call.memory.view, address, raw);
  };
});

/** Writes `count` elements, whatever the array's length. */
function arrayWriter(type: string): (call: Call, address: number, values: unknown, count: number) => void {
  if (type === 'char') {
    return ({ memory }, address, text = '', count) => {
      const bytes = new Uint8Array(count);
      encoder.encodeInto(text as string, bytes.subarray(0, -1));
      memory.bytes.set(bytes, address);
    };
  }
  const write = elementWriter(type);
  const size = sizeOf(type);
  return (call, address, values, count) => {
    for (let i = 0; i < count; i++) write(call, address + i * size, (values as unknown[] | undefined)?.[i]);
  };
}

/** Writes a member and any count of it, given the address of its struct. */
export function memberWriter(struct: string, row: FieldRow): Writer {
  const { type, offset = 0, length, pointer, per = 1 } = row;
  if (!length && !pointer) {
    const write = elementWriter(type);
    return (call, base, value) => write(call, base + offset, value);
  }
  const write = arrayWriter(type);
  const counter = counterOf(struct, row);
  return (call, base, value) => {
    const values = (row.count || length ? value : value && [value]) as ArrayLike<unknown> | undefined;
    const count = values?.length ?? 0;
    if (counter && values) WORD_ACCESS.store(call.memory.view, base + counter.offset!, count * per);
    if (length) return write(call, base + offset, values, length);
    const address = count && call.allocate(count * sizeOf(type));
    write(call, address, values, count);
    WORD_ACCESS.store(call.memory.view, base + offset, address);
  };
}

/** The members that a struct's content is made of. */
export function contentOf(type: string): FieldRow[] {
  return STRUCTS[type].members.filter(({ name }) => name !== 'sType' && name !== 'pNext');
}

function structWriter(type: string): Writer<Members | undefined> {
  const { sType, isUnion } = STRUCTS[type];
  const steps = contentOf(type).map((row) => [row.name, memberWriter(type, row)] as const);
  return (call, address, struct) => {
    for (const [name, write] of steps) if (!isUnion || struct?.[name]) write(call, address, struct?.[name]);
    if (sType === undefined) return;
    const [link, ...pNext] = (struct?.pNext ?? []) as { sType: number }[];
    const next = link && CHAINED_STRUCTS.get(link.sType);
    const nextAddress = next ? storeStruct(call, next, { ...link, pNext }) : 0;
    WORD_ACCESS.store(call.memory.view, address, sType);
    WORD_ACCESS.store(call.memory.view, address + NEXT_OFFSET, nextAddress);
  };
}

/** A copy of a struct in the program's memory, among the call's allocations. */
export function storeStruct(call: Call, type: string, struct: object): number {
  const address = call.allocate(sizeOf(type));
  elementWriter(type)(call, address, struct);
  return address;
}
