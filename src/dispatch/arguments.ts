/** What the readers of C's arguments and of TypeScript's share. */
import { refuse } from '../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../base/limits.js';
import type { VulkanObject } from '../base/object.js';
import { STRUCTS } from '../registry/c/layouts.js';

/** A struct as a driver has it. */
export type Members = Record<string, unknown>;

/** The struct that each `sType` stands for. */
export const CHAINED_STRUCTS: ReadonlyMap<number | undefined, string> = new Map(
  Object.entries(STRUCTS).map(([name, { sType }]) => [sType, name]),
);

/** Remembers what `compile` makes of each type, which is done when the type is first met. */
export function perType<T>(compile: (type: string) => T): (type: string) => T {
  const compiled = new Map<string, T>();
  return (type) => compiled.get(type) ?? compiled.set(type, compile(type)).get(type)!;
}

/** What a reader knows of the call whose arguments it reads. */
export class CallArguments {
  /** The object that the command begins with. */
  subject?: VulkanObject;
  /** They write the outputs that lie within an input, such as `pResults`. */
  writeBacks?: (() => void)[];
  private elements = 0;

  /** Counts an array that is about to be walked. The limit is on all together, as nested ones could take minutes. */
  spend(elements: number, name: string): void {
    this.elements += elements;
    if (this.elements > MAX_ARRAY_LENGTH)
      refuse(name, `too long: the call has more than ${MAX_ARRAY_LENGTH} elements`, 'Check the counts');
  }
}
