import { refuse } from '../../base/failure.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { lengthWithin } from '../common/checks.js';
import { DeviceObject } from '../common/object.js';
import type { Memory } from '../memory/memory.js';

/** A buffer or an image. WebGPU's object is made when it is bound to memory. */
export abstract class Resource extends DeviceObject {
  memory?: Memory;
  /** The bytes that it takes of its memory. */
  abstract readonly footprint: number;
  abstract readonly memoryTypeBits: number;
  /** Its kind and its name, for a message. */
  abstract readonly description: string;
  /** WebGPU's object, or itself while it has none. */
  abstract readonly gpuObject: object;

  get isBound(): boolean {
    return !!this.memory;
  }

  /** Refuses memory that it cannot be bound to. */
  checkBinding(memory: Memory, offset: bigint, name: string): void {
    if (!((this.memoryTypeBits >> memory.type) & 1))
      refuse('memory', `of type ${memory.type}`, 'Pass a type of memoryTypeBits');
    if (Number(offset) % ALIGNMENT) refuse('memoryOffset', String(offset), `Pass a multiple of ${ALIGNMENT}`);
    lengthWithin(memory.size, offset, this.footprint, `The memory of ${name}`);
  }

  abstract bind(memory: Memory, offset: number): void;

  /** Destroys WebGPU's object, and leaves the resource as it was before it was bound. */
  abstract unbind(): void;

  /** Freeing its memory calls this too, so it may run twice. */
  override release(): void {
    super.release();
    this.memory?.resources.delete(this);
  }

  protected setMemory(memory?: Memory): void {
    this.memory?.resources.delete(this);
    this.memory = memory;
    memory?.resources.add(this);
  }
}
