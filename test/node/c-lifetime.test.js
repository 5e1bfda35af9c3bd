import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';
import { countSurvivors } from '../support/lifetimes.js';

describe('A program whose host is destroyed during a wait', () => {
  for (const file of ['endings.wasm', 'endings.asyncify.wasm']) {
    it(`is collected: ${file}`, async () => {
      const [server, browser] = await Promise.all([startServer(), launchChromium()]);
      try {
        const page = await browser.newPage();
        await page.goto(`${server.origin}/test/bench/blank.html`);
        const starter = `import('/test/support/c-program.js').then(({ startWasi }) => async (options) =>
          startWasi(await (await fetch('/test/c/${file}')).arrayBuffer(), options))`;
        expect(await countSurvivors(page, starter)).to.deep.equal({ started: 6, alive: 0 });
      } finally {
        await Promise.all([browser.close(), server.stop()]);
      }
    });
  }
});
