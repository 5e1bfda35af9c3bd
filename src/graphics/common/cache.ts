import type { Device } from '../../device/device.js';

/** A map of limited size, which drops the entry that has gone unused longest. */
export class Cache<T> {
  private readonly entries = new Map<string, T>();
  private latest?: string;

  constructor(private readonly capacity: number) {}

  /** The entry of a key, which `create` makes if there is none. */
  get(key: string, create: () => T): T {
    const { entries } = this;
    const value = entries.get(key) ?? create();
    if (key === this.latest) return value;
    // A map keeps its entries in the order in which they were added.
    entries.delete(key);
    entries.set((this.latest = key), value);
    if (entries.size > this.capacity) entries.delete(entries.keys().next().value!);
    return value;
  }

  clear(): void {
    this.entries.clear();
    this.latest = undefined;
  }
}

/** A value for each sequence of objects, which is kept for as long as all of those live. */
export class WeakTree<T> {
  value?: T;
  private branches?: WeakMap<object, WeakTree<T>>;

  /** The tree of the sequences that go on with `key`. */
  at(key: object): WeakTree<T> {
    const branches = (this.branches ??= new WeakMap());
    return branches.get(key) ?? branches.set(key, new WeakTree()).get(key)!;
  }
}

/** Returns a function that creates one value for each device, when it is first needed. */
export function perDevice<T>(create: (device: Device) => T): (device: Device) => T {
  const things = new WeakMap<Device, T>();
  return (device) => things.get(device) ?? things.set(device, create(device)).get(device)!;
}
