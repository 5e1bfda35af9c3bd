import { EventEmitter, on } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { spawnBrowser } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';
import { pixelOf } from '../support/node.js';

describe('A hidden tab', () => {
  let server, browser;
  after(() => Promise.all([browser?.close(), server?.stop()]));

  it('neither hangs nor spins, and has its pictures on return', async () => {
    const events = new EventEmitter();
    const reports = on(events, 'report');
    const nextReport = async () => (await Promise.race([reports.next(), browser.crashed])).value[0];
    server = await startServer({ onReport: (report) => events.emit('report', report) });
    browser = await spawnBrowser('chromium', `${server.origin}/test/support/hidden-tab.html`, [
      '--remote-debugging-port=0',
    ]);
    await nextReport();

    const endpoint = `http://127.0.0.1:${readFileSync(join(browser.profile, 'DevToolsActivePort'), 'utf8').split('\n')[0]}`;
    const tab = (await (await fetch(`${endpoint}/json/list`)).json()).find(({ url }) => url.includes('hidden-tab'));
    /** Playwright keeps a page visible, so it is attached only for a moment at a time. */
    const withPage = async (action) => {
      const driver = await chromium.connectOverCDP(endpoint);
      return action(
        driver
          .contexts()[0]
          .pages()
          .find((page) => page.url() === tab.url),
      ).finally(() => driver.close());
    };
    const setWindowState = (windowState) =>
      withPage(async (page) => {
        const session = await page.context().newCDPSession(page);
        const { windowId } = await session.send('Browser.getWindowForTarget');
        await session.send('Browser.setWindowBounds', { windowId, bounds: { windowState } });
      });
    // A headless shell has a window for each tab, so there a second tab hides nothing.
    const isShell = /HeadlessChrome/.test((await (await fetch(`${endpoint}/json/version`)).json()).Browser);
    await (isShell ? setWindowState('minimized') : fetch(`${endpoint}/json/new?about:blank`, { method: 'PUT' }));
    // The slow timer ticks at most ten times a second, and each tick frees at most the three images.
    for (const frames of (await nextReport()).whileHidden)
      expect(frames, 'frames in three seconds').to.be.within(1, 150);

    await (isShell ? setWindowState('normal') : fetch(`${endpoint}/json/activate/${tab.id}`));
    expect(await nextReport()).to.deep.equal({ pixels: Array(2).fill([255, 128, 0, 255]), messages: 0 });
    const pixel = await withPage(async (page) => pixelOf(page, await page.screenshot(), 110, 5));
    expect(pixel, 'what was presented while hidden').to.deep.equal([255, 200, 0, 255]);
  });
});
