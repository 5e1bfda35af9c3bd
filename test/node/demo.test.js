import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';
import { hasBothDyes, pixelOf, poll, rowOfKnot } from '../support/node.js';

describe('The demo', () => {
  let server, browser, page, complaints;
  before(async () => ([server, browser] = await Promise.all([startServer(), launchChromium()])));
  after(() => Promise.all([browser.close(), server.stop()]));

  /** Runs a case on a page. Every page runs under the validation layer, so any message fails it. */
  function onPage(title, path, body) {
    it(title, async () => {
      page = await browser.newPage({ viewport: { width: 640, height: 560 } });
      complaints = [];
      page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
      page.on('pageerror', (error) => complaints.push(error.message));
      try {
        await page.goto(server.origin + path);
        await body();
        expect([...complaints, ...(await page.locator('[role=alert]').allTextContents())]).to.deep.equal([]);
      } finally {
        await page.close();
      }
    });
  }

  /** Asserts that the sun is in the middle of a canvas, and that the picture changes. */
  async function expectOrbits(canvas) {
    const { width, height } = await canvas.boundingBox();
    const sun = await poll(
      async () => pixelOf(page, await canvas.screenshot(), width >> 1, height >> 1),
      ([red]) => red === 255,
    );
    expect(sun[0]).to.equal(255);
    const first = await canvas.screenshot();
    expect(
      await poll(
        async () => first.equals(await canvas.screenshot()),
        (isSame) => !isSame,
      ),
    ).to.equal(false);
  }

  const textMatching = (selector, pattern) =>
    poll(
      () => page.textContent(selector),
      (text) => pattern.test(text),
    ).then((text) => expect(text).to.match(pattern));

  it('listens on loopback only', () => expect(server.address).to.be.oneOf(['127.0.0.1', '::1']));

  onPage('opens onto a loop that animates in every mode, and follows a resize', '/', async () => {
    await page.evaluate(() =>
      Object.assign(document.querySelector('.stage').style, { width: '200px', height: '100px' }),
    );
    await textMatching('#status', /200 × 100/);
    for (const index of [0, 1, 2, 3, 4]) {
      await page.selectOption('[name=mode]', { index });
      await expectOrbits(page.locator('canvas'));
    }
  });

  onPage('runs a program in C that turns a textured knot, and follows a resize', '/demo/c.html', async () => {
    await page.waitForFunction(() => /presents/.test(document.querySelector('#status').textContent), null, {
      timeout: 100_000,
    });
    await page.evaluate(() =>
      Object.assign(document.querySelector('.stage').style, { width: '200px', height: '100px' }),
    );
    await textMatching('#status', /200 × 100/);
    const row = async () => rowOfKnot(page, await page.locator('canvas').screenshot());
    const first = await poll(row, hasBothDyes);
    expect(hasBothDyes(first)).to.equal(true);
    expect(await poll(row, (next) => String(next) !== String(first))).to.not.deep.equal(first);
  });

  onPage('lets the mouse hold, turn and zoom the knot', '/demo/c.html', async () => {
    await page.waitForFunction(() => /presents/.test(document.querySelector('#status').textContent), null, {
      timeout: 100_000,
    });
    const canvas = page.locator('canvas');
    const { x, y } = await canvas.boundingBox();
    /** The picture, once it stands still and is not `before`. */
    const nextStill = async (before) => {
      const pair = async () => [await canvas.screenshot(), await canvas.screenshot()];
      const isStill = ([first, second]) => first.equals(second) && !before?.equals(first);
      const pictures = await poll(pair, isStill);
      expect(isStill(pictures)).to.equal(true);
      return pictures[0];
    };
    await page.mouse.move(x + 50, y + 50);
    await page.mouse.down();
    const held = await nextStill();
    await page.mouse.move(x + 120, y + 80);
    const turned = await nextStill(held);
    await page.mouse.wheel(0, 200);
    await nextStill(turned);
  });

  onPage('shows the same dark grey in every colour space', '/demo/color.html', async () => {
    await page.evaluate(() =>
      Object.assign(document.querySelector('.stage').style, { width: '100px', height: '100px' }),
    );
    await textMatching('#configuration', /rgba16float/);
    const isGrey = (pixel) => pixel.slice(0, 3).every((value) => Math.abs(value - 86) <= 3);
    for (let index = 0; index < 15; index++) {
      await page.selectOption('[name=space]', { index });
      await page.evaluate(async () => {
        for (let i = 0; i < 6; i++) await new Promise(requestAnimationFrame);
      });
      expect(
        await poll(async () => pixelOf(page, await page.locator('canvas').screenshot(), 30, 94), isGrey, 2),
        `space ${index}`,
      ).to.satisfy(isGrey);
    }
  });

  onPage('reports both loops on the pacing page, and drops frames in mailbox', '/demo/pacing.html', async () => {
    await textMatching('#figures', /webgpu-wsi.* ms.* msHand-written\d+unknown[\d.]+ ms/);
    await page.selectOption('[name=mode]', 'Mailbox');
    await textMatching('#figures td:nth-child(3)', /^[1-9]/);
    await page.selectOption('[name=pacing]', '30 a second');
    await expectOrbits(page.locator('#library'));
  });

  onPage('shows three.js with pacing on and off, and takes a load', '/demo/engine.html', async () => {
    const canvas = page.locator('canvas');
    const isBall = ([red, green, blue]) => red > 250 && Math.abs(green - 138) < 4 && Math.abs(blue - 92) < 4;
    const isPatched = () => page.evaluate(() => !String(requestAnimationFrame).includes('[native code]'));
    for (const [index, x] of [20, 300, 40].entries()) {
      await page.selectOption('[name=pacing]', { index });
      expect(await isPatched()).to.equal(index !== 1);
      await textMatching(`#figures tr:nth-child(${index + 1})`, /\d ms\d+ a second$/);
      await canvas.hover({ position: { x, y: 30 } });
      expect(await poll(async () => pixelOf(page, await canvas.screenshot(), x, 30), isBall)).to.satisfy(isBall);
    }
    await page.fill('[name=gpu]', '2');
    await textMatching('#figures', /^on–––off–––on, 20 a second\d/);
  });

  onPage('keeps the worker’s canvas going while the main thread is blocked', '/demo/worker.html', async () => {
    for (const id of ['#page', '#worker']) await expectOrbits(page.locator(id));
    await page.click('[name=block]');
    await textMatching('#status', /presented [1-9]\d+ frames/);
  });

  onPage('holds the canvases in step only with the barrier', '/demo/barrier.html', async () => {
    const counts = () =>
      page.evaluate(() =>
        [...document.querySelectorAll('figcaption')].map(({ textContent }) => Number(textContent.slice(6))),
      );
    await expectOrbits(page.locator('canvas').nth(1));
    const [first, , last] = await poll(counts, ([count]) => count > 20);
    expect(first - last).to.be.within(-1, 1);
    await page.click('[name=barrier]');
    const apart = await poll(counts, ([fast, , slow]) => fast - slow > 5);
    expect(apart[0] - apart[2]).to.be.above(5);
  });

  onPage(
    'runs the conformance cases that a filter chooses, and offers a report',
    '/demo/conformance.html?filter=incremental',
    async () => {
      await textMatching('#status', /^3 of 3: 3 passed/);
      const [download] = await Promise.all([page.waitForEvent('download'), page.click('[name=download]')]);
      const report = JSON.parse(readFileSync(await download.path(), 'utf8'));
      expect([report.results.length, report.capabilities.presentModes.length]).to.deep.equal([3, 7]);
    },
  );

  onPage(
    'keeps the cases’ canvases on a stage, and leaves none behind',
    '/demo/conformance.html?filter=shared',
    async () => {
      const offset = await page.waitForFunction(() => {
        const [canvas, stage] = ['canvas', '#case-stage'].map((name) =>
          document.querySelector(name)?.getBoundingClientRect(),
        );
        return canvas?.width && [canvas.x - stage.x, canvas.y - stage.y];
      });
      expect(await offset.jsonValue()).to.deep.equal([1, 1]);
      await page.waitForSelector('[name=download]:enabled');
      await textMatching('#status', / 0 failed/);
      expect(await page.locator('canvas, #running').count()).to.equal(0);
    },
  );

  onPage('takes a filter as text', `/demo/conformance.html?filter=${encodeURIComponent('<img src=x>(')}`, async () => {
    await textMatching('[role=alert]', /No case matches/);
    expect([await page.inputValue('[name=filter]'), await page.locator('img').count()]).to.deep.equal([
      '<img src=x>(',
      0,
    ]);
    await page.evaluate(() => document.querySelector('[role=alert]').remove());
  });
});
