import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT, startServer } from '../../tools/browser/server.ts';
import { titlesIn } from '../support/c-cases.js';

/** Each scene frees 24 MiB. */
const MAX_HELD = 6 << 20;

describe('A device that lives on keeps none of the bytes of', () => {
  let server, browser, page, session, atStart;
  const run = (title) =>
    page.evaluate(`import('/test/support/held-bytes.js').then(({ run }) => run(${JSON.stringify(title)}))`);
  /** The bytes of the page's array buffers. */
  async function measure() {
    for (let turn = 0; turn < 2; turn++) await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).backingStorageSize;
  }

  before(async () => {
    [server, browser] = await Promise.all([startServer(), launchChromium()]);
    page = await browser.newPage();
    await page.goto(`${server.origin}/test/bench/blank.html`);
    session = await page.context().newCDPSession(page);
    await run('no scene');
    atStart = await measure();
  });
  after(() => Promise.all([browser.close(), server.stop()]));

  for (const title of titlesIn(readFileSync(join(ROOT, 'test/scenes/leaks.c'), 'utf8'))) {
    it(title, async () => {
      const { lines, onGpu } = await run(title);
      expect(lines).to.deep.equal([`ok ${title}`]);
      expect((await measure()) - atStart, 'in the page').to.be.below(MAX_HELD);
      expect(onGpu, 'on the GPU').to.be.below(MAX_HELD);
    });
  }
});
