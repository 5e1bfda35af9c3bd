/** What an earlier `pack` has written in a folder, and whether it is still as it was. */
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HASH_DIGITS, PACK_FILES, PIECES_FOLDER, type Manifest } from '../../src/player/manifest.js';
import { CommandError, quote } from '../command.js';

/** A manifest, with the hash of each file that has a fixed name. Its own is that of the rest of it. */
type Signed = Manifest & { written?: Record<string, string> };

const PIECE_NAME = new RegExp(`^[0-9a-f]{${HASH_DIGITS}}\\.\\w+$`);

/** The beginning of a piece's name. */
export function hashOfSync(data: Buffer | string): string {
  return createHash('sha256').update(data).digest('hex').slice(0, HASH_DIGITS);
}

/** Line endings that git has changed are no edit, nor is an editor's byte order mark. */
const textOf = (path: string): string => new TextDecoder().decode(readFileSync(path)).replaceAll('\r\n', '\n');

function manifestIn(folder: string): Signed | undefined {
  try {
    const manifest = JSON.parse(textOf(join(folder, PACK_FILES.manifest))) as Signed;
    return manifest.webgpuWsiPack ? manifest : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a folder holds a pack. One of version 0.1 has its manifest further down, and may have anything private in it. */
export function isPack(folder: string): boolean {
  return !!manifestIn(folder) || existsSync(join(folder, PIECES_FOLDER, PACK_FILES.manifest));
}

/** The text of a manifest, from which the next `pack` can tell what has been edited. */
export function signManifest(manifest: Manifest, texts: Map<string, string>): string {
  const written = Object.fromEntries(
    [...texts, [PACK_FILES.manifest, JSON.stringify(manifest)]].map(([name, text]) => [name, hashOfSync(text)]),
  );
  return `${JSON.stringify({ ...manifest, written })}\n`;
}

/** The paths within a folder that an earlier pack has written. It throws if one has been edited, or another file has one of `names`. */
export function findReplaceable(folder: string, names: string[]): string[] {
  const refuse = (name: string, problem: string): never => {
    throw new CommandError(
      `${quote(join(folder, name))} ${problem}, so nothing is written. Move it away, or choose another --out.`,
    );
  };
  const statusOf = (name: string): ReturnType<typeof lstatSync> =>
    lstatSync(join(folder, name), { throwIfNoEntry: false });
  const EDITED = 'has been edited since pack wrote it';
  const FOREIGN = 'is in the way, and this version of pack did not write it';
  const { written = {}, ...manifest } = manifestIn(folder) ?? {};
  const fixed = Object.values(PACK_FILES).filter(
    (name) => statusOf(name) && (names.includes(name) || Object.hasOwn(written, name)),
  );
  // A manifest that cannot be read is the cause, and not the files that it would vouch for.
  for (const name of fixed.sort((a, b) => Number(b === PACK_FILES.manifest) - Number(a === PACK_FILES.manifest))) {
    if (!Object.hasOwn(written, name) || !statusOf(name)!.isFile()) refuse(name, FOREIGN);
    const text = name === PACK_FILES.manifest ? JSON.stringify(manifest) : textOf(join(folder, name));
    if (hashOfSync(text) !== written[name]) refuse(name, EDITED);
  }
  if (!statusOf(PIECES_FOLDER)) return fixed;
  if (!statusOf(PIECES_FOLDER)!.isDirectory() || statusOf(join(PIECES_FOLDER, PACK_FILES.manifest)))
    refuse(PIECES_FOLDER, FOREIGN);
  const pieces = readdirSync(join(folder, PIECES_FOLDER)).filter((name) => PIECE_NAME.test(name));
  for (const name of pieces) {
    const path = join(PIECES_FOLDER, name);
    if (!statusOf(path)!.isFile() || !name.startsWith(hashOfSync(readFileSync(join(folder, path)))))
      refuse(path, EDITED);
  }
  return [...fixed, ...pieces.map((name) => join(PIECES_FOLDER, name))];
}
