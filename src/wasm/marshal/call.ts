import { refuse } from '../../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../../base/limits.js';
import type { VulkanObject } from '../../base/object.js';
import type { HandleTable } from './handles.js';
import type { LinearMemory } from './memory.js';

/** What the marshaller knows during one call. */
export class Call {
  /** The object that the command begins with. */
  subject?: VulkanObject;
  /** The outputs of the command are being written. */
  isAnswering = false;
  /** How many elements the caller has room for, in its outermost output array. */
  capacity?: number;
  /** An output array was too short. */
  isIncomplete = false;
  /** Outputs that lie within an input, such as `pResults`. */
  writeBacks?: (() => void)[];
  /** What has been allocated for values with pointers in them. */
  allocations?: number[];
  private elements = 0;

  constructor(
    readonly memory: LinearMemory,
    readonly handles: HandleTable,
    /** The command is the core's. Its structs have no counts, and it checks for null handles and their owners itself. */
    readonly isForCore = false,
  ) {}

  /** Counts an array that is about to be walked. The limit is on all together, as nested ones could take minutes. */
  spend(elements: number, name: string): void {
    this.elements += elements;
    if (this.elements > MAX_ARRAY_LENGTH)
      refuse(name, `too long: the call has more than ${MAX_ARRAY_LENGTH} elements`, 'Check the counts');
  }

  allocate(size: number): number {
    const address = this.memory.allocate(size);
    (this.allocations ??= []).push(address);
    return address;
  }
}
