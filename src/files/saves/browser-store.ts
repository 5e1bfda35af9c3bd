/** Saves in IndexedDB, whose transactions are whole or absent after any crash. */
import { digestOfData } from '../../base/digest.js';
import {
  isSavePath,
  readRecord,
  SAVES_FORMAT,
  savedFile,
  type SavedChanges,
  type SavedEntries,
  type SavedEntry,
  type SaveStore,
} from './entries.js';

const ENTRIES = 'entries';
/** A page that is being loaded again may still hold its lock. */
const LOCK_WAIT_MS = 1000;

/** What the store needs of its page. */
export interface StoreSurroundings {
  tellVisitor(text: string): void;
  /** Deletes what can be fetched again. */
  makeRoom(): Promise<void>;
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (event): void => {
      // One record that cannot be read would otherwise abort the reading of the others.
      event.preventDefault();
      reject(request.error);
    };
  });
}

/** Gives what releases the lock, or nothing if another page has it. */
function acquireLock(name: string): Promise<(() => void) | undefined> {
  return new Promise((resolve, reject) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    const signal = AbortSignal.timeout(LOCK_WAIT_MS);
    navigator.locks
      .request(name, { signal }, hold)
      .catch((error) => (signal.aborted ? resolve(undefined) : reject(error)));
  });
}

function toRecord(entry: SavedEntry): object {
  if (entry.type !== 'file') return entry;
  const bytes = entry.bytes();
  return { type: 'file', modified: entry.modified, bytes, digest: digestOfData(bytes) };
}

function fromRecord(record: unknown): SavedEntry | undefined {
  const { type, modified, bytes, digest } = Object(record) as Record<string, unknown>;
  if (type !== 'file') return readRecord(record);
  const isWhole = bytes instanceof Uint8Array && digestOfData(bytes) === digest;
  return isWhole ? savedFile(bytes as Uint8Array<ArrayBuffer>, Number(modified) || 0) : undefined;
}

function openDatabase(name: string, { tellVisitor }: StoreSurroundings): Promise<IDBDatabase> {
  const request = indexedDB.open(name, SAVES_FORMAT);
  request.onupgradeneeded = (event): void => {
    request.result.createObjectStore(ENTRIES);
    // Chromium starts afresh when it finds its own files damaged.
    if ((event as { dataLoss?: string }).dataLoss === 'total')
      tellVisitor("The browser's storage was damaged, and any earlier saves are gone.");
  };
  return resultOf(request);
}

/** A damaged record is left where it is, until the program writes to its path. */
async function readEntries(database: IDBDatabase, { tellVisitor }: StoreSurroundings): Promise<SavedEntries> {
  const store = database.transaction(ENTRIES).objectStore(ENTRIES);
  const paths = await resultOf(store.getAllKeys());
  const records = await Promise.all(paths.map((path) => resultOf(store.get(path)).catch(() => undefined)));
  const entries: SavedEntries = new Map();
  const damaged: string[] = [];
  paths.forEach((path, at) => {
    const entry = fromRecord(records[at]);
    if (entry && isSavePath(path)) entries.set(path, entry);
    else damaged.push(String(path));
  });
  if (damaged.length)
    tellVisitor(
      `Some saves are damaged, and are left out: ${damaged.slice(0, 5).join(', ')}${damaged.length > 5 ? ' and more' : ''}.`,
    );
  return entries;
}

function writeChanges(database: IDBDatabase, changes: SavedChanges): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(ENTRIES, 'readwrite', { durability: 'strict' });
    transaction.oncomplete = (): void => resolve();
    transaction.onabort = (): void => reject(transaction.error);
    const store = transaction.objectStore(ENTRIES);
    try {
      for (const [path, entry] of changes) {
        if (entry) store.put(toRecord(entry), path);
        else store.delete(path);
      }
      // Left to itself, it would commit only once the program has let the page run.
      transaction.commit();
    } catch (error) {
      transaction.abort();
      throw error;
    }
  });
}

/** Opens the saves of a pack. If they cannot be kept, the visitor is told, and the store has no `write`. */
export async function openBrowserStore(id: string, surroundings: StoreSurroundings): Promise<SaveStore> {
  const name = `webgpu-wsi saves ${id}`;
  const refuse = (why: string): void => surroundings.tellVisitor(`Nothing that you save here will be kept. ${why}`);
  let release: (() => void) | undefined;
  let database: IDBDatabase | undefined;
  const close = (): void => {
    database?.close();
    release?.();
  };
  try {
    release = await acquireLock(name);
    database = await openDatabase(name, surroundings);
    // An open database would hold up a later version, or a page that deletes it.
    database.onversionchange = close;
    const entries = await readEntries(database, surroundings);
    if (release) return { entries, write: writerOf(database, surroundings), close };
    close();
    refuse('The program is running elsewhere, as in another tab. Close that, and load this page again.');
    return { entries };
  } catch (error) {
    close();
    const isNewer = (error as Error).name === 'VersionError';
    refuse(
      isNewer
        ? 'The saves in this browser are those of a later version.'
        : `The browser's storage cannot be opened (${error}).`,
    );
    return { entries: new Map() };
  }
}

function writerOf(database: IDBDatabase, { makeRoom }: StoreSurroundings): SaveStore['write'] {
  const isFull = (error: unknown): boolean => (error as Error | null)?.name === 'QuotaExceededError';
  let latest: SavedChanges;
  let latestWrite: Promise<void>;
  const write = async (changes: SavedChanges): Promise<void> => {
    try {
      await writeChanges(database, changes).catch(async (error) => {
        if (!isFull(error)) throw error;
        await makeRoom();
        // A later write has these changes too, or newer ones that a second try would undo.
        return changes === latest ? writeChanges(database, changes) : latestWrite;
      });
    } catch (error) {
      if (!(error instanceof DOMException) && error) throw error;
      const why = isFull(error) ? "The browser's storage is full." : `The browser's storage has failed (${error}).`;
      throw new Error(`${why} Export them before you leave.`, { cause: error });
    }
  };
  return (changes) => (latestWrite = write((latest = changes)));
}
