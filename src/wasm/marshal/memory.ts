import { Failure, hex, refuse } from '../../base/failure.js';
import * as vk from '../../dispatch/vulkan.js';

/** No toolchain puts anything so low, so such an address is null with an offset. */
const LOWEST_ADDRESS = 1024;
/** The longest string, in bytes. */
const MAX_STRING_LENGTH = 1 << 20;

const decoder = new TextDecoder();

/** What a program exports for its memory. */
export interface Heap {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
}

/** A program's memory, which may grow whenever the program runs. */
export class LinearMemory {
  private currentBytes = new Uint8Array();
  private currentWords = new Int32Array();
  private currentView = new DataView(this.currentBytes.buffer);

  constructor(private readonly heap: Heap) {}

  /** Growing detaches the old buffer, so a view is not to be kept. */
  get view(): DataView {
    if (!this.currentBytes.length) this.refresh();
    return this.currentView;
  }

  get bytes(): Uint8Array {
    if (!this.currentBytes.length) this.refresh();
    return this.currentBytes;
  }

  /** The words are signed, which JavaScript engines handle faster. */
  get words(): Int32Array {
    if (!this.currentWords.length) this.refresh();
    return this.currentWords;
  }

  /** Whether a pointer has `size` bytes of memory behind it, and is aligned to a word. */
  has(address: number, size: number): boolean {
    return address >= LOWEST_ADDRESS && !(address & 3) && address + size <= 4 * this.words.length;
  }

  /**
   * The words, if a signed pointer is aligned and has `count` of them behind it. Reading the last is the cheapest test of that.
   * It also fails after memory has grown, until {@link check} has renewed the views.
   */
  wordsWith(pointer: number, count: number): Int32Array | undefined {
    const words = this.currentWords;
    const first = pointer >>> 2;
    return (pointer & 3) === 0 && first >= LOWEST_ADDRESS / 4 && words[first + count - 1] !== undefined
      ? words
      : undefined;
  }

  /** Refuses a pointer unless it has `size` bytes of memory behind it. */
  check(address: number, size: number, alignment: number, name: string): void {
    this.reach(address + size);
    if (address < LOWEST_ADDRESS || address % alignment)
      refuse(name, address ? hex(address) : 'null', 'Pass a valid pointer');
    if (address + size > this.currentBytes.length)
      refuse(
        name,
        `${hex(address)}, and ${size} bytes from there end beyond memory`,
        'Check the pointer and any count',
      );
  }

  /** Makes the views reach up to an address, if memory does. A shared one grows without detaching them. */
  reach(end: number): void {
    if (end <= this.currentBytes.length) return;
    const { memory } = this.heap;
    // If another thread has grown it, `buffer` may be the old one until this thread has grown it too.
    if (end > memory.buffer.byteLength && !(memory.buffer instanceof ArrayBuffer)) memory.grow(0);
    this.refresh();
  }

  /** The string at `address`, which ends at a zero or after `length` bytes. */
  text(address: number, length: number): string {
    const bytes = this.bytes.subarray(address, address + length);
    const end = bytes.indexOf(0);
    // A decoder takes no shared memory, hence the copy.
    return decoder.decode(bytes.slice(0, end < 0 ? length : end));
  }

  /** The length of the string that a pointer of the program's points to. */
  lengthOf(address: number, name: string): number {
    this.check(address, 1, 1, name);
    const length = this.bytes.subarray(address, address + MAX_STRING_LENGTH).indexOf(0);
    return length < 0 ? refuse(name, `${hex(address)}, a string with no end`, 'End it with a zero') : length;
  }

  /** Bytes from the program's own allocator, or zero if it has none. */
  tryAllocate(size: number): number {
    const address = this.heap.malloc(size || 1) >>> 0;
    if (address) this.reach(address + size);
    return address;
  }

  /** Zeroed bytes from the program's own allocator. */
  allocate(size: number): number {
    const address = this.tryAllocate(size);
    if (!address) throw new Failure(vk.VK_ERROR_OUT_OF_HOST_MEMORY, `The program has no memory for ${size} bytes.`);
    this.currentBytes.fill(0, address, address + size);
    return address;
  }

  free(address: number): void {
    this.heap.free(address);
  }

  private refresh(): void {
    this.currentBytes = new Uint8Array(this.heap.memory.buffer);
    this.currentWords = new Int32Array(this.heap.memory.buffer);
    this.currentView = new DataView(this.heap.memory.buffer);
  }
}
