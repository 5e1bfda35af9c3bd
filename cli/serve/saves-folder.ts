/** The saves of `run`, as plain files. Nothing here follows a symbolic link, so nothing outside the folder is read or written. */
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import type { WebSocket } from 'ws';
import {
  isReserved,
  isSavePath,
  MAX_SAVED_BYTES,
  MAX_SAVED_ENTRIES,
  RESERVED_PREFIX,
  SAVE_LIMITS,
  sizeOfEntry,
  type SavedChanges,
  type SavedEntries,
  type SavedEntry,
} from '../../src/files/saves/entries.js';
import { INDEX_FILE, NewerFormatError, readIndex, writeIndex } from '../../src/files/saves/index-file.js';
import { CommandError, quote } from '../command.js';

/** A page that is being loaded again may not have closed its socket yet. */
const OWNER_WAIT_MS = 1000;
/** Windows reads these as a separator, a stream or a device, and drops a name's last dot or space. */
const NOT_FOR_WINDOWS = /[\\:]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;

/** What a page finds in the folder. */
export interface OpenedSaves {
  entries: SavedEntries;
  isWritable: boolean;
  /** For the user. */
  problems: string[];
}

function statusOf(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOTDIR') throw error;
    return undefined;
  }
}

/** A path, and the folders above it. */
function lineOf(path: string): string[] {
  return path.includes('/') ? [...lineOf(posix.dirname(path)), path] : [path];
}

const isOnDisk = (entry: SavedEntry | undefined): boolean => entry?.type === 'file' || entry?.type === 'folder';

/** One folder of saves, which one page at a time may write. */
export class SavesFolder {
  /** Whether the latest write has failed. */
  hasLostChanges = false;
  private entries: SavedEntries = new Map();
  private isIndexDamaged = false;
  private owner?: WebSocket;

  constructor(readonly folder: string) {}

  /** Reads the folder as it is now. The first page to ask may write, until its socket closes. */
  async open(page: WebSocket): Promise<OpenedSaves> {
    if (this.owner)
      await once(this.owner, 'close', { signal: AbortSignal.timeout(OWNER_WAIT_MS) }).catch(() => undefined);
    const saves = this.read();
    if (this.owner)
      saves.problems.push('Nothing that you save here will be kept. The program is running in another tab.');
    if (this.owner || !saves.isWritable || page.readyState !== page.OPEN) return { ...saves, isWritable: false };
    this.entries = new Map(saves.entries);
    this.owner = page.once('close', () => (this.owner = undefined));
    return saves;
  }

  /** Each file is replaced in one step, and only once all have been written. It throws if they cannot be kept. */
  write(page: WebSocket, changes: SavedChanges): void {
    if (page !== this.owner) throw new Error('This page does not have the saves.');
    this.hasLostChanges = true;
    const entries = new Map(this.entries);
    for (const [path, entry] of changes) {
      this.checkPath(path);
      if (entry) entries.set(path, entry);
      else entries.delete(path);
    }
    if (sizeOfEntry(entries.values()) > MAX_SAVED_BYTES || entries.size > MAX_SAVED_ENTRIES)
      throw new Error(`They would have more than ${SAVE_LIMITS}.`);
    fs.mkdirSync(this.folder, { recursive: true });
    const staging = fs.mkdtempSync(join(this.folder, `${RESERVED_PREFIX}-`));
    try {
      this.apply(changes, writeIndex(entries), staging);
    } finally {
      fs.rmSync(staging, { recursive: true });
    }
    // Only the sizes are needed from here on, and the bytes would keep their whole message alive.
    for (const [path, entry] of changes)
      if (entry?.type === 'file') entries.set(path, this.fileEntry(path, entry.size, entry.modified));
    this.entries = entries;
    this.hasLostChanges = false;
  }

  private fileEntry(path: string, size: number, modified: number): SavedEntry {
    return { type: 'file', size, modified, bytes: () => fs.readFileSync(join(this.folder, path)) };
  }

  /** It throws if the folder has more than saves can, as when --saves names the wrong one. */
  read(): OpenedSaves {
    const saves: OpenedSaves = { entries: new Map(), isWritable: true, problems: [] };
    if (!fs.existsSync(this.folder)) return saves;
    this.readIndexInto(saves);
    if (!saves.isWritable) return saves;
    let bytes = 0;
    const add = (above: string): void => {
      for (const name of fs.readdirSync(join(this.folder, above))) {
        const path = posix.join(above, name);
        if (isReserved(path)) continue;
        const status = statusOf(join(this.folder, path));
        if (!isSavePath(path) || !(status?.isFile() || status?.isDirectory())) {
          saves.problems.push(
            `${quote(join(this.folder, path))} is left out of the saves, which have only files and folders.`,
          );
          continue;
        }
        if (status.isFile()) bytes += status.size;
        if (bytes > MAX_SAVED_BYTES || saves.entries.size >= MAX_SAVED_ENTRIES)
          throw new CommandError(`${quote(this.folder)} has more than ${SAVE_LIMITS}, which saves cannot.`);
        saves.entries.set(
          path,
          status.isFile() ? this.fileEntry(path, status.size, status.mtimeMs) : { type: 'folder' },
        );
        if (status.isDirectory()) add(path);
      }
    };
    add('');
    return saves;
  }

  private readIndexInto(saves: OpenedSaves): void {
    const path = join(this.folder, INDEX_FILE);
    this.isIndexDamaged = false;
    try {
      if (statusOf(path)?.isFile()) saves.entries = readIndex(fs.readFileSync(path));
    } catch (error) {
      saves.isWritable = this.isIndexDamaged = !(error instanceof NewerFormatError);
      const effect = saves.isWritable
        ? `${quote(path)} is damaged, so the removals and renames in it are left out.`
        : `The saves in ${quote(this.folder)} are left alone, and nothing will be kept.`;
      saves.problems.push(`${effect} ${(error as Error).message}`);
    }
  }

  private checkPath(path: string): void {
    if (sep !== '/' && NOT_FOR_WINDOWS.test(path)) throw new Error(`${quote(path)} cannot be a file here.`);
    const link = lineOf(path)
      .map((each) => join(this.folder, each))
      .find((each) => statusOf(each)?.isSymbolicLink());
    if (link) throw new Error(`${quote(link)} is a symbolic link, which saves do not follow.`);
  }

  private apply(changes: SavedChanges, index: string, staging: string): void {
    const { folder } = this;
    const staged = new Map<string, string>();
    const stage = (path: string, data: Uint8Array | string): string => {
      const temporary = join(staging, String(staged.size));
      // After a power cut, a file that has replaced another could otherwise be empty.
      fs.writeFileSync(temporary, data, { flush: !!statusOf(join(folder, path)) });
      staged.set(path, temporary);
      return temporary;
    };
    const indexPath = join(folder, INDEX_FILE);
    if (!statusOf(indexPath)?.isFile() || fs.readFileSync(indexPath, 'utf8') !== index) stage(INDEX_FILE, index);
    for (const [path, entry] of changes)
      if (entry?.type === 'file') fs.utimesSync(stage(path, entry.bytes()), new Date(), new Date(entry.modified));
    if (this.isIndexDamaged) fs.renameSync(indexPath, `${indexPath}.damaged`);
    this.isIndexDamaged = false;

    // A removal comes last, so that a renamed file is always in one place or the other. It comes first if it is in the way,
    // as it is of a name in another case on some disks.
    const written = [...changes.keys()].filter((path) => isOnDisk(changes.get(path))).sort();
    const taken = new Set(written.map((path) => path.toLowerCase()));
    const files = new Set([...staged.keys()].map((path) => path.toLowerCase()));
    const isInTheWay = (path: string): boolean =>
      taken.has(path.toLowerCase()) || lineOf(path.toLowerCase()).some((each) => files.has(each));
    const removals = [...changes.keys()]
      .filter((path) => !isOnDisk(changes.get(path)))
      .sort()
      .reverse();
    for (const path of removals.filter(isInTheWay)) remove(join(folder, path));
    for (const path of written) {
      const target = join(folder, path);
      if (statusOf(target)?.isDirectory() === staged.has(path)) remove(target);
      fs.mkdirSync(staged.has(path) ? dirname(target) : target, { recursive: true });
      if (staged.has(path)) fs.renameSync(staged.get(path)!, target);
    }
    if (staged.has(INDEX_FILE)) fs.renameSync(staged.get(INDEX_FILE)!, indexPath);
    for (const path of removals) if (!isInTheWay(path)) remove(join(folder, path));
  }
}

/** A folder stays if it has something that the program does not know of. */
function remove(path: string): void {
  const status = statusOf(path);
  if (status?.isDirectory()) {
    if (!fs.readdirSync(path).length) fs.rmdirSync(path);
  } else if (status) fs.unlinkSync(path);
}
