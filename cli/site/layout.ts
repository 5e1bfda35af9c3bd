/**
 * Cuts the named files into pieces. Small pieces waste less of a download, but hosts limit the number of files. So the
 * pieces are as small as that number allows, and what lies in one folder shares them.
 */
import { digestOfData } from '../../src/base/digest.js';
import type { Listing } from '../../src/player/manifest.js';
import { CommandError } from '../command.js';
import { split, type Extent, type SourceFile } from './sources.js';

/** Below the 25 MiB that some hosts allow a file. */
export const MAX_PIECE_SIZE: number = 16 << 20;
/** With the code, this stays below the 1,000 files that some hosts allow. */
const MAX_PIECES = 950;
/** Small files have pieces of their own, so few that a program can read them all in under 100 requests. */
const SMALL = { below: 32 << 10, pieces: 80, minCapacity: 64 << 10, maxCapacity: 4 << 20 };
const MIN_CAPACITY = 256 << 10;
/** A file that is added or changes its size moves the borders of at most so many pieces. */
const SEGMENT_PIECES = 4;

/** Where each file lies. */
export interface Layout {
  pieces: Extent[][];
  files: Listing['files'];
}

interface Item {
  path: string;
  file: SourceFile;
  /** The lower this is, the better a place for a border lies before the file. It depends only on the file and its neighbour. */
  rank: string;
}

function itemsOf(files: [string, SourceFile][]): Item[] {
  return files.map(([path, file], at) => {
    const before = files[at - 1]?.[0].split('/') ?? [];
    const sharedFolders = path.split('/').findIndex((name, depth) => name !== before[depth]);
    return { path, file, rank: String(sharedFolders).padStart(4, '0') + digestOfData(path) };
  });
}

/** Splits at the best border, until no part has more than some size. Parts elsewhere then stay as they are when a file changes. */
function segmentsOf(items: Item[], maxSize: number): Item[][] {
  if (items.length < 2 || items.reduce((sum, { file }) => sum + file.size, 0) <= maxSize) return [items];
  let best = 1;
  for (let at = 2; at < items.length; at++) if (items[at].rank < items[best].rank) best = at;
  return [...segmentsOf(items.slice(0, best), maxSize), ...segmentsOf(items.slice(best), maxSize)];
}

function fill(items: Item[], capacity: number, first: number): Layout {
  const { pieces, files }: Layout = { pieces: [], files: [] };
  for (const segment of segmentsOf(items, SEGMENT_PIECES * capacity)) {
    let used = Infinity;
    for (const { path, file } of segment) {
      if (used + file.size <= capacity) {
        files.push([path, file.size, first + pieces.length - 1, used]);
        pieces.at(-1)!.push({ file, offset: 0, size: file.size });
        used += file.size;
      } else {
        files.push([path, file.size, first + pieces.length, 0]);
        for (const extent of split(file, capacity)) pieces.push([extent]);
        used = file.size;
      }
    }
  }
  return { pieces, files };
}

/** The capacity goes in few steps, so that it seldom changes from one version to the next. */
function fillWithin(items: Item[], count: number, [least, most]: number[], first: number): Layout {
  const total = items.reduce((sum, { file }) => sum + file.size, 0);
  for (let power = least; ; power *= 2) {
    for (const capacity of [power, 1.5 * power]) {
      if (total > count * capacity && capacity < most) continue;
      const layout = fill(items, capacity, first);
      if (layout.pieces.length <= count || capacity >= most) return layout;
    }
  }
}

/** Lays out files by their paths. The same files give the same layout. It throws if they would need too many pieces, unless `isUnlimited`. */
export function layOut(tree: Map<string, SourceFile>, isUnlimited: boolean): Layout {
  const sorted = [...tree].sort(([a], [b]) => (a < b ? -1 : 1));
  const sized = (least: number, below: number): Item[] =>
    itemsOf(sorted.filter(([, { size }]) => size >= least && size < below));
  const small = fillWithin(sized(1, SMALL.below), SMALL.pieces, [SMALL.minCapacity, SMALL.maxCapacity], 0);
  const { length } = small.pieces;
  const large = fillWithin(sized(SMALL.below, Infinity), MAX_PIECES - length, [MIN_CAPACITY, MAX_PIECE_SIZE], length);
  if (length + large.pieces.length > MAX_PIECES && !isUnlimited)
    throw new CommandError(
      `--dir takes more than a pack can have, which is ${MAX_PIECES} pieces of 16 MiB, or about 12 GB.`,
    );
  const empty = sized(0, 1).map(({ path }): Listing['files'][0] => [path, 0, 0, 0]);
  return { pieces: [...small.pieces, ...large.pieces], files: [...empty, ...small.files, ...large.files] };
}
