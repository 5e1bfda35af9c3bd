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
