/** What reading and writing both need to know of the generated tables. */
import { refuse } from '../../base/failure.js';
import { CHAINED_STRUCTS } from '../../dispatch/arguments.js';
import { HANDLES, SCALARS, STRUCTS } from '../../registry/c/layouts.js';
import type { FieldRow, ScalarKind } from '../../registry/c/rows.js';
import type { Call } from './call.js';

/** A number as WebAssembly has it. */
export type Raw = number | bigint;

/** How a scalar is read and written. */
export interface Access {
  size: number;
  load(view: DataView, address: number): Raw;
  store(view: DataView, address: number, value: unknown): void;
  /** An argument as it would be loaded: WebAssembly passes every integer with a sign. */
  convert(argument: Raw): Raw;
}

const same = (argument: Raw): Raw => argument;

const U32: Access = {
  size: 4,
  load: (view, at) => view.getUint32(at, true),
  store: (view, at, value) => view.setUint32(at, Number(value), true),
  convert: (argument) => (argument as number) >>> 0,
};

const ACCESSES: Record<ScalarKind, Access> = {
  u32: U32,
  bool: U32,
  i32: { ...U32, load: (view, at) => view.getInt32(at, true), convert: same },
  u8: {
    size: 1,
    load: (view, at) => view.getUint8(at),
    store: (view, at, value) => view.setUint8(at, value as number),
    convert: same,
  },
  u64: {
    size: 8,
    load: (view, at) => view.getBigUint64(at, true),
    store: (view, at, value) => view.setBigUint64(at, BigInt(value as Raw), true),
    convert: (argument) => BigInt.asUintN(64, argument as bigint),
  },
  f32: {
    size: 4,
    load: (view, at) => view.getFloat32(at, true),
    store: (view, at, value) => view.setFloat32(at, value as number, true),
    convert: same,
  },
};

/** How pointers and counts are read and written. */
export const WORD_ACCESS: Access = U32;

/** The access of any type but a struct. */
export function accessOf(type: string): Access {
  const handle = HANDLES[type];
  return ACCESSES[handle && !handle.isDispatchable ? 'u64' : (SCALARS[type] ?? 'u32')];
}

/** A type's size in bytes. */
export function sizeOf(type: string): number {
  return STRUCTS[type]?.size ?? accessOf(type).size;
}

/** Refuses a pointer unless it can point to `count` elements of `size` bytes. */
export function checkArray({ memory }: Call, address: number, size: number, count: number, name: string): void {
  memory.check(address, size * count, Math.min(size, WORD_ACCESS.size), name);
}

/** The member that holds the length of another. */
export function counterOf(struct: string, { count }: FieldRow): FieldRow | undefined {
  return STRUCTS[struct].members.find(({ name }) => name === count);
}

/** Every chained struct begins with the same two members. */
const [, LINK] = STRUCTS.VkApplicationInfo.members;
/** The offset of `pNext`. */
export const NEXT_OFFSET: number = LINK.offset!;
/** Longer than a chain of every struct in the registry that extends any one. */
const MAX_LINKS = 1024;

/** Visits each struct that follows the one at `address`. One that the tables lack has no `type`. */
export function walkChain(
  call: Call,
  address: number,
  name: string,
  visit: (link: number, sType: number, type?: string) => void,
): void {
  const { memory } = call;
  for (let links = 0; (address = memory.view.getUint32(address + NEXT_OFFSET, true)); links++) {
    if (links === MAX_LINKS) refuse(name, 'a chain with no end', 'Look for a struct that is chained twice');
    call.spend(1, name);
    checkArray(call, address, NEXT_OFFSET + WORD_ACCESS.size, 1, name);
    const sType = memory.view.getInt32(address, true);
    const type = CHAINED_STRUCTS.get(sType);
    if (type) checkArray(call, address, STRUCTS[type].size, 1, name);
    visit(address, sType, type);
  }
}
