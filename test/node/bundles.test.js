import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../tools/browser/server.ts';
import { bundle } from '../../tools/bundle.ts';

/** Each page of `test/bench`, with its most bytes gzipped, a module that it must have, and those that it must not. */
const PAGES = [
  ['paced-page', 6_000, 'pacing/pacer', /^(api|dispatch|graphics|wasm)\//],
  ['plain-loop', 31_000, 'swapchain/present-queue', /^(dispatch|graphics|wasm|registry\/(c|graphics))\b/],
  ['host-page', 120_000, 'wasm/host', /^graphics\//],
  ['graphics-page', 216_000, 'graphics/commands/draws', /^graphics\/api\/(expose|translate-spirv)/],
  ['script-page', 213_000, 'graphics/api/expose', /^wasm\//],
];

describe('The bundle', () => {
  for (const [page, limit, needed, unwanted] of PAGES) {
    it(`of ${page}.js has only what that uses, in ${limit / 1000} kB gzipped or less`, async () => {
      const { gzippedBytes, modules } = await bundle(join(ROOT, `test/bench/${page}.js`));
      const names = modules.map((path) => path.slice(join(ROOT, 'dist/').length).replaceAll('\\', '/'));
      expect(names).to.include(`${needed}.js`);
      expect(names.filter((name) => unwanted.test(name))).to.deep.equal([]);
      expect(gzippedBytes).to.be.at.most(limit);
    });
  }
});
