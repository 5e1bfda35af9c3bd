/** The table of functions that a module with threads was linked with, and their arguments as words. */
import { COMMANDS, ENTRY_POINTS } from '../../registry/c/commands.js';
import { isRecorded } from '../../registry/c/parameters.js';
import type { WordCommand } from '../fast-paths.js';
import type { Marshalled } from '../marshal/command.js';
import type { Raw } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import { FUNCTION, MAILBOX } from './records.js';

/** What the host does for a function. */
export interface Body {
  run: Marshalled;
  fast?: WordCommand;
}

/** A function that a thread has called. */
export interface HostFunction extends Body {
  name: string;
  signature: string;
  /** Its first argument is a command buffer. */
  isOnCommandBuffer: boolean;
}

/** Whether a thread appends this command to a stream, and does not wait for it. */
export function isStreamed(name: string): boolean {
  return Object.hasOwn(ENTRY_POINTS, name) && isRecorded(COMMANDS[ENTRY_POINTS[name][0]]);
}

/** The arguments that lie at an address, as WebAssembly would pass them. */
export function loadArguments({ view }: LinearMemory, signature: string, address: number): Raw[] {
  return [...signature.slice(1)].map((letter) => {
    const at = address;
    address += letter === 'j' || letter === 'd' ? 8 : 4;
    if (letter === 'j') return view.getBigInt64(at, true);
    if (letter === 'i') return view.getInt32(at, true);
    return letter === 'd' ? view.getFloat64(at, true) : view.getFloat32(at, true);
  });
}

/** Writes an integer as one word, or as two if it is a `bigint`. It gives the address after that. */
export function storeInteger({ view }: LinearMemory, address: number, value: Raw): number {
  if (typeof value === 'bigint') view.setBigUint64(address, value, true);
  else view.setUint32(address, value, true);
  return address + (typeof value === 'bigint' ? 8 : 4);
}

/** The module lists the name and the signature of each function, and a call gives its index in that list. */
export class FunctionTable {
  private readonly rows: { name: string; signature: string; address: number }[];
  private readonly addresses: Map<string, number>;
  private readonly known: (HostFunction | undefined)[];

  constructor(
    memory: LinearMemory,
    mailbox: number,
    private readonly bodyOf: (name: string) => Body,
  ) {
    const wordAt = (address: number, index = 0): number => memory.words[(address >>> 2) + index] >>> 0;
    const textAt = (address: number): string =>
      memory.text(address, memory.lengthOf(address, 'The table of functions'));
    this.rows = Array.from({ length: wordAt(wordAt(mailbox, MAILBOX.functionCount)) }, (_, index) => {
      const member = (offset: number): number =>
        wordAt(wordAt(mailbox, MAILBOX.functions), index * FUNCTION.size + offset);
      return {
        name: textAt(member(FUNCTION.name)),
        signature: textAt(member(FUNCTION.signature)),
        address: member(FUNCTION.address),
      };
    });
    this.addresses = new Map(this.rows.map(({ name, address }) => [name, address]));
    this.known = this.rows.map(() => undefined);
  }

  /** A pointer that is good on every thread, or null. */
  pointerTo(name: string): number {
    return this.addresses.get(name) ?? 0;
  }

  at(index: number): HostFunction {
    return this.known[index] ?? this.resolve(index);
  }

  private resolve(index: number): HostFunction {
    if (!this.rows[index])
      throw new Error('The program has overwritten a call on its way to the host. Look for a stray write.');
    const { name, signature } = this.rows[index];
    const { run, fast } = this.bodyOf(name);
    const isOnCommandBuffer = COMMANDS[ENTRY_POINTS[name]?.[0]]?.params[0].type === 'VkCommandBuffer';
    return (this.known[index] = { name, signature, isOnCommandBuffer, run, fast });
  }
}
