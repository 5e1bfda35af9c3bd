/** The numbers by which a program knows its objects. */
import { hex, refuse } from '../../base/failure.js';
import type { VulkanObject } from '../../base/object.js';

/** Small integers are likely mistakes, so none is a handle. Ids fit the small integers of JavaScript engines. */
const FIRST_ID = 0x1000_0000;
const LAST_ID = 0x3fff_ffff;

/** How many entries are found without a hash. It is a power of two. */
const RECENT_COUNT = 1024;

/** One counter for the page, so that a handle of one program means nothing to another. */
let latestId = FIRST_ID;

/** A handle. It lasts as long as its object. */
export interface Entry {
  readonly id: number;
  /** As the command that gave it has it. A callback of `VK_EXT_debug_report` is a messenger. */
  readonly type: string;
  readonly object: VulkanObject;
}

/** The live handles of one program. */
export class HandleTable {
  private readonly byId = new Map<number, Entry>();
  private readonly byObject = new Map<unknown, Entry>();
  /** Entries that {@link find} has given, by the low bits of their ids. */
  private readonly recent = new Array<Entry | undefined>(RECENT_COUNT).fill(undefined);

  get(id: number | bigint): Entry | undefined {
    return this.byId.get(Number(id));
  }

  /** The object of a live handle of some type, given the handle's two words. */
  find<T extends object>(type: string, id: number, high: number): T | undefined {
    const slot = id & (RECENT_COUNT - 1);
    let entry = this.recent[slot];
    if (entry === undefined || entry.id !== id) entry = this.recent[slot] = this.byId.get(id);
    return entry !== undefined && entry.type === type && high === 0 ? (entry.object as T) : undefined;
  }

  /** The entry of a bare handle that a program passes. One that is not live is refused. */
  require(id: bigint, name: string): Entry {
    return this.get(id) ?? refuse(name, hex(id), 'Pass a live handle of this program');
  }

  entryOf(object: unknown): Entry | undefined {
    return this.byObject.get(object);
  }

  /** The objects of one type. */
  all<T extends VulkanObject>(type: string): T[] {
    return [...this.byId.values()].flatMap((entry) => (entry.type === type ? (entry.object as T) : []));
  }

  /** The entry of an object. It is added unless the object has one. */
  add(object: VulkanObject, type: string): Entry {
    const known = this.byObject.get(object);
    if (known) return known;
    // An id is reused only after 800 million others, so a stale handle is refused.
    do latestId = latestId < LAST_ID ? latestId + 1 : FIRST_ID;
    while (this.byId.has(latestId));
    const entry = { id: latestId, type, object };
    this.byId.set(entry.id, entry);
    this.byObject.set(object, entry);
    object.whenDestroyed(() => this.remove(entry));
    return entry;
  }

  private remove({ id, object }: Entry): void {
    this.byId.delete(id);
    this.byObject.delete(object);
    this.recent[id & (RECENT_COUNT - 1)] = undefined;
  }
}
