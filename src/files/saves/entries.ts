/** Saves are entries by path, which lie over the files that a program is given. docs/saves.md describes their formats. */

/** The version of the layout, in a browser, a folder and an archive. */
export const SAVES_FORMAT = 1;
/** The most that a program's written files may have together. */
export const MAX_SAVED_BYTES: number = 1 << 30;
/** The most files, folders, renames and removals. */
export const MAX_SAVED_ENTRIES = 100_000;
/** Both limits, for a message. */
export const SAVE_LIMITS = '1 GiB or 100,000 files';
/** How the names of the format's own files begin, at the top of a folder or an archive. */
export const RESERVED_PREFIX = '.webgpu-wsi-saves';

const MAX_NAME_BYTES = 255;
const MAX_PATH_LENGTH = 4096;

/** A file that the program has written. Its bytes are put together only when they are stored. */
export interface SavedFile {
  type: 'file';
  size: number;
  modified: number;
  bytes(): Uint8Array<ArrayBuffer>;
}

/** What the program has left at a path. One that is `moved` is the file that it is given at `from`. */
export type SavedEntry =
  | SavedFile
  | { type: 'folder' }
  | { type: 'removed' }
  | { type: 'moved'; from: string }
  | { type: 'link'; target: string };

/** The entries of all paths. */
export type SavedEntries = Map<string, SavedEntry>;
/** New entries. A path with none is to lose the one that it has. */
export type SavedChanges = Map<string, SavedEntry | undefined>;

/** Where saves are kept. */
export interface SaveStore {
  readonly entries: SavedEntries;
  /** Applies changes, after all earlier ones. It is absent if they cannot be kept, and rejects with words for the visitor. */
  write?(changes: SavedChanges): Promise<void>;
  close?(): void;
}

/** The entry of a file whose bytes are at hand. */
export function savedFile(bytes: Uint8Array<ArrayBuffer>, modified: number): SavedFile {
  return { type: 'file', size: bytes.length, modified, bytes: () => bytes };
}

/** The bytes of the files among some entries. */
export function sizeOfEntry(entries: Iterable<SavedEntry | undefined>): number {
  let size = 0;
  for (const entry of entries) if (entry?.type === 'file') size += entry.size;
  return size;
}

/** Whether a path, and each name in it, would fit on a disk. */
export function isShortEnough(path: string): boolean {
  const fits = (name: string): boolean => new TextEncoder().encode(name).length <= MAX_NAME_BYTES;
  return path.length <= MAX_PATH_LENGTH && path.split('/').every(fits);
}

/** Whether a path is one of the format's own. */
export function isReserved(path: string): boolean {
  return path.toLowerCase().startsWith(RESERVED_PREFIX);
}

/** Whether a value can be the path of an entry. Such a path cannot lead out of a folder. */
export function isSavePath(path: unknown): path is string {
  if (typeof path !== 'string' || path.includes('\0') || isReserved(path)) return false;
  return isShortEnough(path) && !path.split('/').some((name) => ['', '.', '..'].includes(name));
}

/** Checks an entry that is no file, and has been read from outside. */
export function readRecord(value: unknown): Exclude<SavedEntry, SavedFile> | undefined {
  const { type, from, target } = Object(value) as Record<string, unknown>;
  if (type === 'folder' || type === 'removed') return { type };
  if (type === 'moved' && isSavePath(from)) return { type, from };
  return type === 'link' && typeof target === 'string' ? { type, target } : undefined;
}
