import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../tools/browser/server.ts';
import { bundle } from '../../tools/bundle.ts';

describe('A page that uses only paceCanvas', () => {
  it('bundles to 6 kB gzipped or less', async () => {
    const { gzippedBytes, modules } = await bundle(join(ROOT, 'test/bench/paced-page.js'));
    expect(modules).to.include(join(ROOT, 'dist/pacing/pacer.js'));
    expect(gzippedBytes).to.be.at.most(6000);
  });
});
