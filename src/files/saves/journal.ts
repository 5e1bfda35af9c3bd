import { sizeOfEntry, type SavedChanges, type SavedEntries, type SavedEntry, type SaveStore } from './entries.js';

/** How long a change waits for others, if it is not written at once. */
const DELAY_MS = 200;
const RETRY_MS = 5000;
/**
 * A commit starts to write at once, so it is kept even if the program then blocks the page. These limits keep a program that
 * commits all the time from being slowed: on the writes under way, and on how many large ones start within a second.
 */
const EAGER_WRITES = { underWay: 16, largePerSecond: 2 };
const SMALL_WRITE = { bytes: 1 << 20, entries: 64 };

/** A program's saves, and their way to the store. */
export class Journal {
  readonly entries: SavedEntries;
  /** Each write has all of these, so a removal is never kept without the file that has taken its place. */
  private readonly unconfirmed: SavedChanges = new Map();
  private readonly writes = new Set<Promise<void>>();
  private largeWriteTimes: number[] = [];
  private hasNews = false;
  private hasFailed = false;
  private isClosed = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly store: SaveStore,
    private readonly tellVisitor: (text: string) => void,
  ) {
    this.entries = new Map(store.entries);
  }

  /** Changes an entry. The changes of one task are kept or lost together, unless {@link commit} comes between them. */
  set(path: string, entry: SavedEntry | undefined): void {
    if (entry) this.entries.set(path, entry);
    else if (!this.entries.delete(path)) return;
    if (!this.store.write || this.isClosed) return;
    this.unconfirmed.set(path, entry);
    this.hasNews = true;
    this.schedule(DELAY_MS);
  }

  commit(): void {
    const { unconfirmed } = this;
    if (!this.hasNews || this.hasFailed || this.writes.size >= EAGER_WRITES.underWay) return;
    if (unconfirmed.size > SMALL_WRITE.entries || sizeOfEntry(unconfirmed.values()) > SMALL_WRITE.bytes) {
      const now = performance.now();
      this.largeWriteTimes = this.largeWriteTimes.filter((time) => now - time < 1000);
      if (this.largeWriteTimes.length >= EAGER_WRITES.largePerSecond) return;
      this.largeWriteTimes.push(now);
    }
    this.writeNow();
  }

  /** Starts to write what has changed, as when the page is about to go. */
  writeNow(): void {
    if (!this.hasNews) return;
    this.hasNews = false;
    clearTimeout(this.timer);
    this.timer = undefined;
    const changes = new Map(this.unconfirmed);
    const write = this.store.write!(changes)
      .then(
        () => this.confirm(changes),
        (error: Error) => this.onFailure(error),
      )
      .finally(() => this.writes.delete(write));
    this.writes.add(write);
  }

  /** Writes what is left, and lets the store go. It says whether all has been kept. */
  async close(): Promise<boolean> {
    this.isClosed = true;
    this.writeNow();
    await Promise.all(this.writes);
    clearTimeout(this.timer);
    this.store.close?.();
    return !this.unconfirmed.size;
  }

  private schedule(delay: number): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.writes.size) this.schedule(DELAY_MS);
      else this.writeNow();
    }, delay);
  }

  private confirm(changes: SavedChanges): void {
    for (const [path, entry] of changes) if (this.unconfirmed.get(path) === entry) this.unconfirmed.delete(path);
    if (this.hasFailed) this.tellVisitor('Saves are being kept again.');
    this.hasFailed = false;
  }

  private onFailure({ message }: Error): void {
    if (!this.hasFailed) this.tellVisitor(`The latest saves have not been kept. ${message}`);
    this.hasFailed = true;
    if (this.isClosed) return;
    this.hasNews = true;
    this.schedule(RETRY_MS);
  }
}
