/** `read` and `pread`, which wait for a download or for input where the program can, under either toolchain. */
import { ReadResult, Suspendable, type ReadFile } from '../wasm/file-reads.js';
import type { LinearMemory } from '../wasm/marshal/memory.js';
import { Errno, errnoOf, fail } from './errors.js';
import type { Input } from './input.js';
import type { File } from './nodes.js';
import { RemoteContents } from './remote-contents.js';
import { bytesAt, readVectors, storeByteCount, type Vector } from './vectors.js';

/** A descriptor that is open for reading. */
export interface FileDescriptor {
  source: File | Input;
  position: number;
  advance(count: number): void;
  isBlocking: boolean;
}

/** The program that reads. */
export interface ReadingProgram {
  readonly memory: LinearMemory;
  readonly canWait: boolean;
}

/** A read that has been checked, and has had no effect yet. */
interface Plan {
  isReady: boolean;
  /** Gives the number of bytes. It blocks or fails unless they are ready. */
  now(): number;
  later?(): Promise<number>;
}

function planInput(memory: LinearMemory, input: Input, vectors: Vector[], isBlocking: boolean): Plan {
  const now = (): number => {
    if (!input.poll()) fail(Errno.Again);
    return vectors.reduce((size, vector) => size + input.take(bytesAt(memory, vector)), 0);
  };
  return { isReady: input.poll(), now, later: isBlocking ? (): Promise<number> => input.ready().then(now) : undefined };
}

function planFile(
  memory: LinearMemory,
  { contents }: File,
  vectors: Vector[],
  start: number,
  advance?: (count: number) => void,
): Plan {
  let size = 0;
  const parts = vectors.map(({ address, length: room }) => {
    const part = { address, position: start + size, length: Math.max(0, Math.min(room, contents.size - start - size)) };
    bytesAt(memory, part);
    size += part.length;
    return part;
  });
  const now = (): number => {
    for (const part of parts) if (part.length) contents.read(bytesAt(memory, part), part.position);
    advance?.(size);
    return size;
  };
  if (!(contents instanceof RemoteContents)) return { isReady: true, now };
  const later = async (): Promise<number> => {
    // Another thread may read from the same descriptor meanwhile.
    advance?.(size);
    for (const { address, position, length } of parts)
      await contents.stream(position, length, (bytes, at) => memory.bytes.set(bytes, address + at));
    return size;
  };
  return { isReady: contents.isResident(start, size), now, later };
}

/** Serves the reads of the descriptors that `describe` knows. */
export function createReadFile(
  getReader: () => ReadingProgram,
  describe: (descriptor: number) => FileDescriptor | undefined,
): ReadFile {
  return (number, pVectors, count, offset, pSize, suspendable) =>
    errnoOf(() => {
      const descriptor = describe(number);
      if (!descriptor) return ReadResult.NotHandled;
      const reader = getReader();
      const { memory } = reader;
      const { source, position, advance, isBlocking } = descriptor;
      const vectors = readVectors(memory, pVectors, count);
      storeByteCount(memory, pSize, 0);
      let plan: Plan;
      if (source.type === 'input')
        plan = offset < 0 ? planInput(memory, source, vectors, isBlocking) : fail(Errno.NotSeekable);
      else
        plan =
          offset < 0 ? planFile(memory, source, vectors, position, advance) : planFile(memory, source, vectors, offset);
      if (plan.isReady || !plan.later || suspendable === Suspendable.No || !reader.canWait)
        return storeByteCount(memory, pSize, plan.now());
      if (suspendable === Suspendable.Unknown) return ReadResult.WouldWait;
      return plan.later().then((size) => storeByteCount(memory, pSize, size));
    });
}
