/** The numbers by which a program knows its objects. */
import { refuse } from '../../base/failure.js';
import { hex } from './memory.js';

/** Small integers are likely mistakes, so none is a handle. Ids fit the small integers of JavaScript engines. */
const FIRST_ID = 0x1000_0000;
const LAST_ID = 0x3fff_ffff;

/** How many entries are found without a hash. It is a power of two. */
const RECENT_COUNT = 1024;

/** One counter for the page, so that a handle of one program means nothing to another. */
let latestId = FIRST_ID;

/** An object that only C has. It lives as long as its handle. */
export abstract class HostObject {
  /** What `host.object` gives for it. */
  get exposed(): object {
    return this;
  }

  /** Of an update template: how many bytes a command may read at its `pData`. */
  declare readonly dataSize?: number;

  /** Called with the name given through `VK_EXT_debug_utils`. */
  onName?(name: string): void;
  /** Called when a command whose first argument is its handle is refused. */
  onRefusal?(result: number, command: string): void;
  /** Frees what it holds. */
  onRelease?(): void;
}

/** A handle. */
export interface Entry {
  readonly id: number;
  readonly type: string;
  readonly object: object;
  /** It is released with the last of these. Only an image of shared swapchains has more than one. */
  readonly owners: Set<Entry>;
  readonly children: Set<Entry>;
  name?: string;
  /** Frees what the host keeps beside an object of the library's. */
  onRelease?: () => void;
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

  /** The entries of one type. */
  all(type: string): Entry[] {
    return [...this.byId.values()].filter((entry) => entry.type === type);
  }

  /** The entry itself, or the nearest of its owners, that has this type. */
  ancestor(entry: Entry | undefined, type: string): Entry | undefined {
    while (entry && entry.type !== type) [entry] = entry.owners;
    return entry;
  }

  /** The entry of an object. It is added unless the object has one. */
  add(object: object, type: string, owner?: Entry): Entry {
    let entry = this.byObject.get(object);
    if (!entry) {
      // An id is reused only after 800 million others, so a stale handle is refused.
      do latestId = latestId < LAST_ID ? latestId + 1 : FIRST_ID;
      while (this.byId.has(latestId));
      entry = { id: latestId, type, object, owners: new Set(), children: new Set() };
      this.byId.set(entry.id, entry);
      this.byObject.set(object, entry);
    }
    if (owner) entry.owners.add(owner);
    owner?.children.add(entry);
    return entry;
  }

  /** Releases an object, and those that have no other owner. */
  release(object: unknown): void {
    const entry = this.byObject.get(object);
    if (!entry) return;
    this.byId.delete(entry.id);
    this.recent[entry.id & (RECENT_COUNT - 1)] = undefined;
    this.byObject.delete(object);
    for (const owner of entry.owners) owner.children.delete(entry);
    for (const child of entry.children) {
      child.owners.delete(entry);
      if (!child.owners.size) this.release(child.object);
    }
    if (object instanceof HostObject) object.onRelease?.();
    entry.onRelease?.();
  }
}
