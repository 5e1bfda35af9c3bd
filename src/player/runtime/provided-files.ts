/** The files that a program is given: the pack's, the page's own, and its home and temporary folders. */
import type { FileSystem } from '../../files/file-system.js';
import { PieceCache, type Piece } from '../../files/pieces.js';
import { RemoteContents } from '../../files/remote-contents.js';
import type { Listing } from '../manifest.js';
import type { FileData } from '../options.js';
import type { Pack } from '../pack.js';
import { loadPieceBlocking, readBlobBlocking } from './blocking.js';

const BLOB_PIECE_SIZE = 1 << 20;

/** A path as a page may write it, from the root and with no `.` or `..`. */
export function normalize(path: string): string {
  const names: string[] = [];
  for (const name of path.split(/[/\\]/)) {
    if (name === '..') names.pop();
    else if (name && name !== '.') names.push(name);
  }
  return names.join('/');
}

/** Gives a file system files whose bytes come later. */
export class FileProvider {
  private readonly cache = new PieceCache();

  constructor(
    private readonly files: FileSystem,
    /** Ends the program. Most would take no notice of a failed read, and go on with whatever their buffer held. */
    private readonly fail: (error: unknown) => void,
  ) {}

  addListing(pack: Pack, { folders, pieces: names, files }: Listing): void {
    const byName = new Map(
      names.map((name) => [
        name[0],
        this.createPiece(
          name[1],
          () => pack.loadPiece(name),
          () => loadPieceBlocking(pack, name),
        ),
      ]),
    );
    const pieces = names.map(([name]) => byName.get(name)!);
    for (const folder of folders) this.files.provide(folder);
    for (const [path, size, first, offset] of files)
      this.add(
        path,
        size,
        offset,
        size ? pieces.slice(first, first + Math.ceil((offset + size) / pieces[first].size)) : [],
      );
  }

  addPageFile(name: string, data: FileData): void {
    const path = normalize(name);
    if (!path) throw new TypeError(`files has the path ${JSON.stringify(name)}. Pass the path of a file.`);
    if (typeof data === 'string') return this.files.provideBytes(path, new TextEncoder().encode(data));
    if (data instanceof ArrayBuffer) return this.files.provideBytes(path, new Uint8Array(data));
    if (ArrayBuffer.isView(data))
      return this.files.provideBytes(path, new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    const pieces = Array.from({ length: Math.ceil(data.size / BLOB_PIECE_SIZE) }, (_, at) => {
      const blob = data.slice(at * BLOB_PIECE_SIZE, (at + 1) * BLOB_PIECE_SIZE);
      return this.createPiece(
        blob.size,
        async () => new Uint8Array(await blob.arrayBuffer()),
        () => readBlobBlocking(blob),
      );
    });
    this.add(path, data.size, 0, pieces);
  }

  private add(path: string, size: number, offset: number, pieces: Piece[]): void {
    if (size) this.files.provide(path, new RemoteContents(this.cache, pieces, offset, size));
    else this.files.provideBytes(path, new Uint8Array());
  }

  /** A wait that fails ends its program by itself. An exception might be caught on its way through the program. */
  private createPiece(size: number, load: Piece['load'], block: Piece['loadBlocking']): Piece {
    const loadBlocking = (): Uint8Array => {
      try {
        return block();
      } catch (error) {
        this.fail(error);
        throw error;
      }
    };
    return { size, load, loadBlocking };
  }
}
