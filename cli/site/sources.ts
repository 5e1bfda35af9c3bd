/** The contents of a piece, which are read only when it is written or served. */
import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { CommandError, quote } from '../command.js';

/** A file, by its real path, as it was when it was listed. */
export interface SourceFile {
  source: string;
  size: number;
  modified: number;
}

/** A range of a file. */
export interface Extent {
  file: SourceFile;
  offset: number;
  size: number;
}

/** Bytes, or where they are to be read. */
export type Contents = Buffer | Extent[];

/** UTF-8's and UTF-16's. A request that blocks would decode a file that begins with one. */
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;

/** Lists a file. */
export function sourceFile(path: string): SourceFile {
  const { size, mtimeMs } = statSync(path);
  return { source: realpathSync(path), size, modified: mtimeMs };
}

/** The number of bytes. */
export function sizeOfContents(contents: Contents): number {
  return Buffer.isBuffer(contents) ? contents.length : contents.reduce((sum, { size }) => sum + size, 0);
}

/** A file in parts of some size. */
export function split(file: SourceFile, capacity: number): Extent[] {
  return Array.from({ length: Math.ceil(file.size / capacity) }, (_, at) => ({
    file,
    offset: at * capacity,
    size: Math.min(capacity, file.size - at * capacity),
  }));
}

function readExtent(
  { file: { source, size: fileSize, modified }, offset, size }: Extent,
  target: Buffer,
  at: number,
): void {
  const changed = (): Error => new CommandError(`${quote(source)} has changed while it was being read.`);
  // It may have become a link to something private.
  if (realpathSync(source) !== source) throw changed();
  const descriptor = openSync(source, 'r');
  try {
    const count = readSync(descriptor, target, at, size, offset);
    const status = fstatSync(descriptor);
    if (count !== size || status.size !== fileSize || status.mtimeMs !== modified) throw changed();
  } finally {
    closeSync(descriptor);
  }
}

/** A piece's file. It has a zero in front wherever git would take it for text and change its line endings, or a browser decode it. */
export function readPiece(contents: Contents): Buffer {
  const padded = Buffer.alloc(1 + sizeOfContents(contents));
  let at = 1;
  if (Buffer.isBuffer(contents)) contents.copy(padded, at);
  else {
    for (const extent of contents) {
      readExtent(extent, padded, at);
      at += extent.size;
    }
  }
  const bytes = padded.subarray(1);
  const isText = !bytes.includes(0) && bytes.includes('\n');
  return isText || BYTE_ORDER_MARK.test(bytes.toString('hex', 0, 3)) ? padded : bytes;
}
