/** In a folder or an archive, files and folders are themselves. This file has the format's version and all other entries. */
import { isSavePath, readRecord, RESERVED_PREFIX, SAVES_FORMAT, type SavedEntries } from './entries.js';

/** Its name. */
export const INDEX_FILE = `${RESERVED_PREFIX}.json`;

/** Saves of a later version of the package, which this one must leave as they are. */
export class NewerFormatError extends Error {
  constructor() {
    super('They were written by a later version of webgpu-wsi.');
  }
}

/** Its text, for some entries. */
export function writeIndex(entries: SavedEntries): string {
  const others = [...entries].filter(([, { type }]) => type !== 'file' && type !== 'folder');
  return `${JSON.stringify({ format: SAVES_FORMAT, entries: Object.fromEntries(others) }, null, 2)}\n`;
}

/** Its entries. It throws if it is damaged, or has a later format. */
export function readIndex(bytes: Uint8Array): SavedEntries {
  const { format, entries } = Object(JSON.parse(new TextDecoder().decode(bytes))) as Record<string, unknown>;
  if (Number(format) > SAVES_FORMAT) throw new NewerFormatError();
  if (format !== SAVES_FORMAT || typeof entries !== 'object' || !entries)
    throw new Error('It lacks a format or entries.');
  return new Map(
    Object.entries(entries).map(([path, value]) => {
      const entry = readRecord(value);
      if (entry && isSavePath(path)) return [path, entry];
      throw new Error(`Its entry for ${JSON.stringify(path)} is not valid.`);
    }),
  );
}
