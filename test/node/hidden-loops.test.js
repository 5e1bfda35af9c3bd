import { EventEmitter, on } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { spawnBrowser } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';

/** Returns a function that hides the browser's only tab, or shows it again. */
async function tabSwitch({ profile }) {
  const [port] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
  const ask = (path, method) => fetch(`http://127.0.0.1:${port}/json/${path}`, { method });
  const { id } = (await (await ask('list')).json()).find(({ type }) => type === 'page');
  if (!(await (await ask('version')).json()).Browser.includes('HeadlessChrome'))
    return (isHidden) => (isHidden ? ask('new?about:blank', 'PUT') : ask(`activate/${id}`));
  // In a headless shell only a minimised window hides a tab, and only while Playwright is not attached.
  return async (isHidden) => {
    const driver = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
    const session = await driver.newBrowserCDPSession();
    const { windowId } = await session.send('Browser.getWindowForTarget', { targetId: id });
    const bounds = { windowState: isHidden ? 'minimized' : 'normal' };
    await session.send('Browser.setWindowBounds', { windowId, bounds }).finally(() => driver.close());
  };
}

describe('In a hidden tab', () => {
  let server, browser;
  after(() => Promise.all([browser?.close(), server?.stop()]));

  it('the presenters drop their frames slowly, and they and a paced engine go on when it returns', async () => {
    const events = new EventEmitter();
    const reports = on(events, 'report');
    server = await startServer({ onReport: (report) => events.emit('report', report) });
    const url = `${server.origin}/test/support/hidden-loops.html`;
    browser = await spawnBrowser('chromium', url, ['--remote-debugging-port=0']);
    const stage = () => Promise.race([reports.next(), browser.crashed]).then(({ value }) => value[0]);

    await stage();
    const setHidden = await tabSwitch(browser);
    await setHidden(true);
    for (const outcomes of (await stage()).whileHidden) {
      expect(outcomes.length, 'frames in three seconds').to.be.within(1, 150);
      expect(new Set(outcomes)).to.deep.equal(new Set([null]));
    }
    await setHidden(false);
    expect(await stage()).to.deep.equal({ gap: 3, pixels: Array(2).fill([255, 128, 0, 255]) });
  });
});
