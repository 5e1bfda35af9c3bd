import { readFileSync } from 'node:fs';
import { PACK_FILES, PIECES_FOLDER } from '../../src/player/manifest.js';
import { inPackage } from '../package.js';
import { hashOfSync } from '../site/packed.js';
import { pageWith, publishSite, type Site } from '../site/site.js';
import { readPiece, type Contents } from '../site/sources.js';

/** The files of `run`, by their paths. Each page that loads gets the site as it is then, so a reload shows a new build. */
export function serveSite(title: string, readSite: () => Site): (path: string) => Promise<Buffer | string | undefined> {
  let pieces = new Map<string, Contents>();

  /** A piece is named by where it comes from, as hashing a large folder would hold up each load. */
  const publishAnew = async (): Promise<object> => {
    const published = new Map<string, Contents>();
    const manifest = await publishSite(readSite(), async (contents, ending) => {
      const name = `${hashOfSync(Buffer.isBuffer(contents) ? contents : JSON.stringify(contents))}.${ending}`;
      published.set(`${PIECES_FOLDER}/${name}`, contents);
      return name;
    });
    pieces = published;
    return { ...manifest, isServed: true };
  };

  return async (path) => {
    if (path === PACK_FILES.page) return pageWith(title);
    if (path === PACK_FILES.player) return readFileSync(inPackage('dist/pack/run.js'));
    if (path === PACK_FILES.manifest)
      return JSON.stringify(await publishAnew().catch(({ message }: Error) => ({ problem: message })));
    return pieces.has(path) ? readPiece(pieces.get(path)!) : undefined;
  };
}
