/** Saves as a zip archive, which is laid out as their folder under `run` is. A pack has this as a file of its own. */
import {
  BlobReader,
  BlobWriter,
  TextReader,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js';
import {
  isReserved,
  isSavePath,
  MAX_SAVED_BYTES,
  MAX_SAVED_ENTRIES,
  SAVE_LIMITS,
  savedFile,
  type SavedEntries,
} from './entries.js';
import { INDEX_FILE, readIndex, writeIndex } from './index-file.js';

/** What macOS adds to an archive. */
const LITTER = /^__MACOSX\/|(^|\/)\.DS_Store$/;

/** The archive of some entries. */
export async function writeArchive(entries: SavedEntries): Promise<Blob> {
  const zip = new ZipWriter(new BlobWriter('application/zip'), { useWebWorkers: false });
  await zip.add(INDEX_FILE, new TextReader(writeIndex(entries)));
  for (const [path, entry] of entries) {
    if (entry.type === 'folder') await zip.add(path, undefined, { directory: true });
    if (entry.type === 'file')
      await zip.add(path, new Uint8ArrayReader(entry.bytes()), { lastModDate: new Date(entry.modified) });
  }
  return zip.close();
}

const bytesOf = (file: FileEntry): Promise<Uint8Array<ArrayBuffer>> => file.getData(new Uint8ArrayWriter());

/** The entries of an archive, which may have them within one folder. It throws if anything in it is wrong. */
export async function readArchive(archive: Blob): Promise<SavedEntries> {
  const zip = new ZipReader(new BlobReader(archive), { useWebWorkers: false, checkSignature: true });
  const members = (await zip.getEntries())
    // Windows's own tools have written backslashes.
    .map((member) => ({ member, name: member.filename.replaceAll('\\', '/') }))
    .filter(({ name }) => !LITTER.test(name));
  const size = members.reduce((sum, { member }) => sum + member.uncompressedSize, 0);
  if (size > MAX_SAVED_BYTES || members.length > MAX_SAVED_ENTRIES) throw new Error(`It has more than ${SAVE_LIMITS}.`);
  const index = members.find(({ name }) => `/${name}`.endsWith(`/${INDEX_FILE}`));
  if (!index) throw new Error(`It has no ${INDEX_FILE}, as exported saves have.`);
  const top = index.name.slice(0, -INDEX_FILE.length);
  const entries = readIndex(await bytesOf(index.member as FileEntry));
  for (const { member, name } of members) {
    const path = name.slice(top.length).replace(/\/$/, '');
    if (top.startsWith(name) || (name.startsWith(top) && isReserved(path))) continue;
    if (!name.startsWith(top) || !isSavePath(path))
      throw new Error(`${JSON.stringify(name)} in it lies outside the saves.`);
    entries.set(
      path,
      member.directory ? { type: 'folder' } : savedFile(await bytesOf(member), member.lastModDate.getTime()),
    );
  }
  return entries;
}
