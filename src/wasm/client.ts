import type { Client, HostBlock } from '../device/client.js';
import type { LinearMemory } from './marshal/memory.js';

/** What a client needs of its program. */
export interface ClientOwner {
  readonly hasEnded: boolean;
  readonly memory: LinearMemory;
}

/** A C program, as its instances know it. What it can map lies in its own memory. */
export function clientOf(program: ClientOwner, print: (text: string) => void): Client {
  return {
    print: (text) => program.hasEnded || print(text),

    allocate(size, alignment): HostBlock {
      // `malloc` aligns to less.
      const address = program.memory.allocate(size + alignment);
      return {
        get buffer(): ArrayBufferLike {
          return program.memory.bytes.buffer;
        },
        byteOffset: Math.ceil(address / alignment) * alignment,
        free: () => program.hasEnded || program.memory.free(address),
      };
    },
  };
}
