import type { LinearMemory } from '../wasm/marshal/memory.js';
import { Errno, fail } from './errors.js';

/** An `iovec`. */
export interface Vector {
  address: number;
  length: number;
}

/** A view of a program's memory, which is good until that grows. */
export function bytesAt(memory: LinearMemory, { address, length }: Vector): Uint8Array {
  if (length) memory.reach(address + length);
  const bytes = memory.bytes.subarray(address, address + length);
  return bytes.length === length ? bytes : fail(Errno.Fault);
}

/** An array of `iovec`. */
export function readVectors(memory: LinearMemory, address: number, count: number): Vector[] {
  bytesAt(memory, { address, length: 8 * count });
  const { view } = memory;
  const vectors: Vector[] = [];
  for (let at = address; vectors.length < count; at += 8)
    vectors.push({ address: view.getUint32(at, true), length: view.getUint32(at + 4, true) });
  return vectors;
}

/** Writes the `size_t` with which a call answers. */
export function storeByteCount(memory: LinearMemory, address: number, size: number): Errno {
  bytesAt(memory, { address, length: 4 });
  memory.view.setUint32(address, size, true);
  return Errno.Success;
}
