import { MAX_RESIDENT_BYTES, type Piece, type PieceCache } from './pieces.js';

/** A browser makes six requests to a host at once. */
const MAX_PIECES_AHEAD = 5;

/** The bytes of a file that is fetched as it is read. They never change. */
export class RemoteContents {
  private readonly pieceSize: number;
  private latest = -1;
  /** How many pieces before the latest have been read in their order. */
  private streak = 0;

  constructor(
    private readonly cache: PieceCache,
    /** All but the last have one size. */
    private readonly pieces: Piece[],
    /** Of the file's first byte, within the first piece. */
    private readonly offset: number,
    readonly size: number,
  ) {
    this.pieceSize = pieces[0].size;
  }

  /** Whether a range within the file can be read with no download. */
  isResident(position: number, length: number): boolean {
    const [first, last] = this.indicesOf(position, length);
    return !length || this.pieces.slice(first, last + 1).every((piece) => this.cache.has(piece));
  }

  /** Fills `target` from a range within the file, and blocks for any piece that is missing. */
  read(target: Uint8Array, position: number): void {
    const [first, last] = this.indicesOf(position, target.length);
    for (let index = first; index <= last && target.length; index++) {
      target.set(...this.cut(this.cache.getBlocking(this.pieces[index]), index, position, target.length));
      this.readAhead(index, index);
    }
  }

  /** Hands over a range within the file piece by piece, so that it need not fit into the cache. */
  async stream(position: number, length: number, onBytes: (bytes: Uint8Array, at: number) => void): Promise<void> {
    const [first, last] = this.indicesOf(position, length);
    for (let index = first; index <= last && length; index++) {
      const loading = this.cache.get(this.pieces[index]);
      this.readAhead(index, last);
      onBytes(...this.cut(await loading, index, position, length));
    }
  }

  private indicesOf(position: number, length: number): [first: number, last: number] {
    const start = this.offset + position;
    return [Math.floor(start / this.pieceSize), Math.floor((start + length - 1) / this.pieceSize)];
  }

  /** The part of a piece that lies in a range, and where in the range that begins. */
  private cut(bytes: Uint8Array, index: number, position: number, length: number): [Uint8Array, number] {
    const start = this.offset + position - index * this.pieceSize;
    return [bytes.subarray(Math.max(start, 0), start + length), Math.max(-start, 0)];
  }

  /** Beyond the last piece that is needed, it fetches at most a third as many as have been read in a row. */
  private readAhead(index: number, lastNeeded: number): void {
    if (index === this.latest && index === lastNeeded) return;
    if (index !== this.latest) this.streak = index === this.latest + 1 && index ? this.streak + 1 : 0;
    this.latest = index;
    const most = Math.min(MAX_PIECES_AHEAD, Math.floor(MAX_RESIDENT_BYTES / 3 / this.pieceSize));
    const count = Math.min(most, Math.max(lastNeeded - index, Math.floor(this.streak / 3)));
    for (const piece of this.pieces.slice(index + 1, index + 1 + count)) this.cache.prefetch(piece);
  }
}
