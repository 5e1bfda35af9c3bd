import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { spawnBrowser } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';
import { poll } from '../support/node.js';

/** Playwright keeps a page visible, so it is attached only for this. */
async function minimise({ profile }, url) {
  const [port] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
  const driver = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const session = await driver.newBrowserCDPSession();
  const { targetId } = (await session.send('Target.getTargets')).targetInfos.find(
    (target) => target.url === url && !target.openerId,
  );
  const { windowId } = await session.send('Browser.getWindowForTarget', { targetId });
  await session.send('Browser.setWindowBounds', { windowId, bounds: { windowState: 'minimized' } });
  await driver.close();
}

describe('A canvas that has moved to a pop-up', () => {
  let server, browser;
  after(() => Promise.all([browser?.close(), server?.stop()]));

  it('runs and follows a resize there while its opener is hidden', async () => {
    const reports = [];
    const report = (index) => poll(() => reports[index], Boolean, 60);
    server = await startServer({ onReport: (data) => reports.push(data) });
    const url = `${server.origin}/test/support/pop-up.html`;
    browser = await spawnBrowser('chromium', url, ['--remote-debugging-port=0', '--disable-popup-blocking']);
    await report(0);
    await minimise(browser, url);

    const { displayed, ...seen } = await report(1);
    expect(seen).to.deep.equal({ opener: 'hidden', size: [48, 24], pixel: [255, 0, 255, 255] });
    expect(displayed, 'frames in 62 of the pop-up’s refreshes').to.be.above(30);
  });
});
