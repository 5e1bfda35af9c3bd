/** `<vulkan-program>`, as a guest in a page of a user's own. */
import { expect } from 'chai';
import { expectStatus, MARKUP } from '../support/command.js';
import { pixelOf, poll } from '../support/node.js';
import { SRC, toArgs, useSite, wasiProgram } from '../support/site.js';

const SPACE = '<div style="height: 2000px"></div>';
const element = (attributes = '') => `<vulkan-program src="${SRC}" ${attributes}></vulkan-program>`;

/** Opens a page with this body. `events` has those that any element has fired. */
async function openWith(site, body, context) {
  const script = `window.events = []; for (const type of ['ready', 'error', 'exit']) addEventListener(type, ({ detail }) => events.push([type, detail.code ?? detail.message]), true)`;
  site.write({
    'www/page.html': `<!doctype html><title>Mine</title><link rel="icon" href="data:,"><body style="margin: 0"><script>${script}</script><script type="module" src="${SRC}player.js"></script>${body}`,
  });
  return site.openPage(context, '/page.html');
}

const letUpdatesPass = (page, count = 10) =>
  page.evaluate(async (left) => {
    while (left--) await new Promise(requestAnimationFrame);
  }, count);

describe('The element', () => {
  const site = useSite(wasiProgram('test/c/files.c'));

  it('starts when it comes into view, pauses out of view, and stops in silence when it is removed', async () => {
    await site.pack('--', 'tick');
    const page = await openWith(site, SPACE + element());
    const ticks = async () => (await letUpdatesPass(page), site.logged.length);
    const grows = async (from) => expect(await poll(ticks, (count) => count > from)).to.be.above(from);
    const holds = async () => {
      await ticks();
      const count = await ticks();
      expect(await ticks()).to.equal(count);
      return count;
    };
    expect([await ticks(), site.fetched(/manifest|webgpu-wsi/)]).to.deep.equal([0, []]);
    await page.evaluate('scrollTo(0, 2000)');
    await grows(0);
    await page.evaluate('scrollTo(0, 0)');
    const paused = await holds();
    await page.evaluate('scrollTo(0, 2000)');
    await grows(paused);
    await page.evaluate("(window.removed = document.querySelector('vulkan-program')).remove()");
    const stopped = await holds();
    await page.evaluate('document.body.append(removed), scrollTo(0, 2000)');
    await grows(stopped);
    expect([[...new Set(site.logged)], await page.evaluate('events.map(([type]) => type)')]).to.deep.equal([
      ['tick'],
      ['ready', 'ready'],
    ]);
  });

  it('fires exit with the code and error with the message, and shows output as text', async () => {
    await site.pack('--', ...toArgs([['say', MARKUP], '7']));
    const page = await openWith(site, element());
    expect(await expectStatus(page, /exited with code 7/)).to.include(MARKUP);
    await page.evaluate(() =>
      Object.assign(document.querySelector('vulkan-program'), { options: { args: ['trap'] } }).setAttribute(
        'src',
        '/far/a%20way',
      ),
    );
    await expectStatus(page, /has failed: unreachable/);
    await page.evaluate("document.querySelector('vulkan-program').removeAttribute('src')");
    await expectStatus(page, /has no src/);
    expect((await page.evaluate('events')).map(String)).to.deep.equal([
      'ready,',
      'exit,7',
      'ready,',
      'error,The program has failed: unreachable',
      "error,This element has no src. Give it the address of a pack's folder.",
    ]);
    expect(await page.evaluate('window.isInjected')).to.equal(undefined);
  });

  it('shows that it loads, before the start and while the program waits for a file', async () => {
    site.write({ 'data/a': 'A' });
    await site.pack('--dir', 'data', '--', 'cat', 'data/a', 'sleep');
    const held = {};
    site.host.intercept = (path) => /\.(wasm|bin)$/.test(path) && (held[path.split('.').pop()] ??= deferred()).promise;
    const page = await openWith(site, element());
    await expectStatus(page, /Loading… 0\.9 of 3\.\d MB/);
    held.wasm.resolve();
    await page.waitForFunction('events.length');
    await page.locator('[role=status]').waitFor({ state: 'visible' });
    held.bin.resolve();
    await page.locator('[role=status]').waitFor({ state: 'hidden' });
  });
});

function deferred() {
  let resolve;
  return { promise: new Promise((each) => (resolve = each)), resolve };
}

describe('A guest', () => {
  const site = useSite(wasiProgram('test/c/glfw-echo.c'));
  const FORM = '<input id="before">';
  const focused = (page) => page.evaluate('document.activeElement.id || document.activeElement.localName');
  const heard = (pattern) =>
    poll(() => site.logged.some((line) => pattern.test(line)), Boolean).then((is) =>
      expect(is, site.logged.join('\n')).to.equal(true),
    );
  const expectPicture = async (page, x, y) =>
    expect(
      (
        await poll(
          async () => pixelOf(site.page, await page.screenshot(), x, y),
          ([r, g, b]) => r + g + b > 0,
        )
      ).slice(0, 3),
    ).to.not.deep.equal([0, 0, 0]);
  beforeEach(() => site.pack());

  it('leaves the title, the focus and the wheel to the page until a click, and Tab leaves it', async () => {
    const page = await openWith(site, `${element('style="height: 100px"')}<input id="after">${SPACE}`);
    await expectPicture(page, 50, 50);
    expect([await page.title(), await focused(page)]).to.deep.equal(['Mine', 'body']);
    await page.mouse.move(50, 50);
    await page.mouse.wheel(0, 20);
    await page.waitForFunction('scrollY === 20');
    expect(site.logged.join()).to.not.match(/wheel|focus 1/);

    await page.mouse.click(50, 50);
    await page.mouse.wheel(0, 100);
    await page.keyboard.press('ArrowDown');
    await heard(/wheel/);
    await heard(/key/);
    await letUpdatesPass(page);
    expect([await page.evaluate('scrollY'), await focused(page)]).to.deep.equal([20, 'canvas']);
    await page.keyboard.press('Tab');
    expect(await focused(page)).to.equal('summary');
    await page.keyboard.press('Tab');
    expect([await focused(page), await page.title()]).to.deep.equal(['after', 'Mine']);
  });

  it('lets a finger scroll the page until it is tapped', async () => {
    const context = await site.context.browser().newContext({ hasTouch: true, viewport: { width: 320, height: 240 } });
    const page = await openWith(site, element() + SPACE, context);
    await expectPicture(page, 50, 50);
    await page.evaluate(
      "window.prevented = []; addEventListener('touchstart', (event) => prevented.push(event.defaultPrevented))",
    );
    for (let tap = 0; tap < 2; tap++) await page.touchscreen.tap(50, 50);
    expect(await page.evaluate('prevented')).to.deep.equal([false, true]);
    await context.close();
  });

  it("is what a pack's own page is in a frame, and not otherwise", async () => {
    const page = await openWith(
      site,
      `${FORM}<iframe src="${SRC}" style="height: 100px"></iframe><script>before.focus()</script>`,
    );
    await expectPicture(page, 200, 80);
    expect(await focused(page)).to.equal('before');
    const own = await site.openPage(site.context, SRC);
    await poll(
      () => own.title(),
      (title) => title !== 'app',
    );
    await own.keyboard.press('Tab');
    expect([await own.title(), await focused(own)]).to.satisfy(([title, id]) => title !== 'app' && id === 'canvas');
  });
});
