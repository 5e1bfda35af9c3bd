/** A running program's saves: where they are kept, and their export and import. */
import type * as archive from '../../files/saves/archive.js';
import { openBrowserStore } from '../../files/saves/browser-store.js';
import {
  MAX_SAVED_BYTES,
  MAX_SAVED_ENTRIES,
  SAVE_LIMITS,
  sizeOfEntry,
  type SavedChanges,
  type SavedEntries,
  type SaveStore,
} from '../../files/saves/entries.js';
import type { Launch } from '../launch.js';
import type { Pack } from '../pack.js';

/** Opens the store of a pack or of `run`. */
export async function openSaves(
  { pack, tooling, options }: Launch,
  tellVisitor: (text: string) => void,
): Promise<SaveStore> {
  if (tooling) return tooling.openSaves(tellVisitor);
  const store = await openBrowserStore(pack.id, { tellVisitor, makeRoom: () => pack.cache.abandon() });
  const { write } = store;
  // A browser that is short of room may delete a site's storage. Firefox asks the visitor about that, which a guest must not cause.
  if (!write || !options.fillPage) return store;
  let persisted: Promise<unknown> | undefined;
  return {
    ...store,
    write(changes): Promise<void> {
      persisted ??= navigator.storage.persist().catch(() => undefined);
      return write(changes);
    },
  };
}

/** This may be long after the program's end, which has cancelled its other downloads. */
async function loadArchiveModule(pack: Pack): Promise<typeof archive> {
  const asset = pack.manifest.archive;
  return (await pack.import<typeof archive>(asset, await pack.load(asset, new AbortController().signal))).module;
}

/** An archive of some entries. */
export async function exportSaves({ pack }: Launch, entries: SavedEntries): Promise<Blob> {
  return (await loadArchiveModule(pack)).writeArchive(new Map(entries));
}

/** The changes that add some entries to others. What stands in the way of one, above it or below, is removed. */
function changesToAdd(present: SavedEntries, added: SavedEntries): SavedChanges {
  const changes: SavedChanges = new Map(added);
  const foldersAbove = (path: string): string[] => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
  const holds = (entries: SavedEntries, path: string): boolean => (entries.get(path)?.type ?? 'folder') === 'folder';
  for (const [path, { type }] of added)
    for (const above of type === 'removed' ? [] : foldersAbove(path))
      if (!holds(present, above) && !added.has(above)) changes.set(above, { type: 'folder' });
  for (const path of present.keys())
    if (
      !added.has(path) &&
      foldersAbove(path).some((above) => !holds(added, above) && added.get(above)!.type !== 'removed')
    )
      changes.set(path, undefined);
  return changes;
}

/** Checks an archive, has `stop` end the program, and adds the archive to the store in one step. */
export async function importSaves(launch: Launch, file: Blob, stop: () => Promise<unknown>): Promise<void> {
  if (!(file instanceof Blob)) throw new TypeError('importSaves takes a Blob or a File.');
  const { readArchive } = await loadArchiveModule(launch.pack);
  const added = await readArchive(file).catch((cause: Error) => {
    throw new Error(`The file cannot be imported. ${cause.message.replace(/\.?$/, '.')}`, { cause });
  });
  await stop();
  const problems: string[] = [];
  const store = await openSaves(launch, (text) => problems.push(text));
  try {
    if (!store.write) throw new Error(problems.join(' '));
    const changes = changesToAdd(store.entries, added);
    const all: SavedChanges = new Map([...store.entries, ...changes]);
    if (sizeOfEntry(all.values()) > MAX_SAVED_BYTES || all.size > MAX_SAVED_ENTRIES)
      throw new Error(`Together they have more than ${SAVE_LIMITS}.`);
    await store.write(changes);
  } catch (cause) {
    throw new Error(`The saves have not been imported. ${(cause as Error).message}`, { cause });
  } finally {
    store.close?.();
  }
}
