/** What the system calls of WASI's preview 1 share: their type, and the structs that they write. */
import type { LinearMemory } from '../../wasm/marshal/memory.js';
import type { Errno } from '../errors.js';
import type { Node } from '../nodes.js';
import { bytesAt } from '../vectors.js';
import type { OpenFile } from './descriptors.js';

/** A system call. An integer of 32 bits arrives unsigned, and one of 64 as a `bigint`. No result means success. */
export type SystemCall = (memory: LinearMemory, ...args: never[]) => Errno | void;

/** WASI counts time in nanoseconds. */
export const NANOSECONDS_PER_MILLISECOND = 1e6;

const FILE_TYPES = { input: 2, output: 2, folder: 3, file: 4, link: 7 };

/** The `filetype` of what is open. */
export function fileTypeOf({ type }: OpenFile['target']): number {
  return FILE_TYPES[type];
}

/** A struct in the program's memory. */
export function structAt(memory: LinearMemory, address: number, length: number): DataView {
  return new DataView(bytesAt(memory, { address, length }).buffer, address, length);
}

/** A struct to be written, which starts as zeros. */
export function newStructAt(memory: LinearMemory, address: number, length: number): DataView {
  bytesAt(memory, { address, length }).fill(0);
  return structAt(memory, address, length);
}

/** Writes an integer of 64 bits. */
export function store64(view: DataView, offset: number, value: number): void {
  view.setBigUint64(offset, BigInt(Math.round(value)), true);
}

/** Writes a `filestat`. */
export function storeStatus(memory: LinearMemory, address: number, target: OpenFile['target']): void {
  const { id = 0, size = 0, modified = 0 } = target as Partial<Node>;
  const view = newStructAt(memory, address, 64);
  const time = modified * NANOSECONDS_PER_MILLISECOND;
  [1, id, fileTypeOf(target), 1, size, time, time, time].forEach((value, at) => store64(view, 8 * at, value));
}

/** The time that `fstflags` give a file, if they give it any. */
export function modifiedTimeOf(time: bigint, flags: number): number | undefined {
  const GIVEN = 4;
  const NOW = 8;
  if (flags & NOW) return Date.now();
  return flags & GIVEN ? Number(time) / NANOSECONDS_PER_MILLISECOND : undefined;
}
