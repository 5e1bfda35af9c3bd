/** What is fetched at once: a part of a large file, or some small files. */
export interface Piece {
  size: number;
  load(): Promise<Uint8Array>;
  /** Blocks the page. It is for a caller that cannot wait. */
  loadBlocking(): Uint8Array;
}

/** The most bytes of pieces that stay in memory. */
export const MAX_RESIDENT_BYTES: number = 64 << 20;

/** The pieces in memory. The one that has gone unread longest is dropped first. */
export class PieceCache {
  /** A map keeps its entries in the order in which they were added. */
  private readonly resident = new Map<Piece, Uint8Array>();
  private readonly loading = new Map<Piece, Promise<Uint8Array>>();
  private bytes = 0;
  private latest?: Piece;

  has(piece: Piece): boolean {
    return this.resident.has(piece);
  }

  getBlocking(piece: Piece): Uint8Array {
    return this.use(piece, this.resident.get(piece) ?? piece.loadBlocking());
  }

  async get(piece: Piece): Promise<Uint8Array> {
    return this.use(piece, this.resident.get(piece) ?? (await this.load(piece)));
  }

  /** A failure is left to the read that comes to need the piece. */
  prefetch(piece: Piece): void {
    if (!this.resident.has(piece)) this.load(piece).catch(() => undefined);
  }

  private load(piece: Piece): Promise<Uint8Array> {
    if (!this.loading.has(piece)) {
      const loaded = piece.load().then((bytes) => this.use(piece, bytes));
      this.loading.set(
        piece,
        loaded.finally(() => this.loading.delete(piece)),
      );
    }
    return this.loading.get(piece)!;
  }

  private use(piece: Piece, bytes: Uint8Array): Uint8Array {
    if (piece === this.latest) return bytes;
    this.latest = piece;
    if (!this.resident.delete(piece)) this.bytes += piece.size;
    this.resident.set(piece, bytes);
    for (const oldest of this.resident.keys()) {
      if (this.bytes <= MAX_RESIDENT_BYTES || oldest === piece) break;
      this.resident.delete(oldest);
      this.bytes -= oldest.size;
    }
    return bytes;
  }
}
