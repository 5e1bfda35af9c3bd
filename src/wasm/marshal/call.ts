import { CallArguments } from '../../dispatch/arguments.js';
import type { HandleTable } from './handles.js';
import type { LinearMemory } from './memory.js';

/** What the marshaller knows during one call. */
export class Call extends CallArguments {
  /** The outputs of the command are being written. */
  isAnswering = false;
  /** How many elements the caller has room for, in its outermost output array. */
  capacity?: number;
  /** An output array was too short. */
  isIncomplete = false;
  /** What has been allocated for values with pointers in them. */
  allocations?: number[];

  constructor(
    readonly memory: LinearMemory,
    readonly handles: HandleTable,
    /** The command is the core's. Its structs have no counts, and it checks for null handles and their owners itself. */
    readonly isForCore = false,
  ) {
    super();
  }

  allocate(size: number): number {
    const address = this.memory.allocate(size);
    (this.allocations ??= []).push(address);
    return address;
  }
}
