import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT, startServer } from '../../tools/browser/server.ts';
import { poll } from '../support/node.js';
import { compareRings } from '../support/rings.js';

const FOLDER = 'examples/model';

describe('The example of a textured model', () => {
  let server, browser, page, complaints;
  before(async () => ([server, browser] = await Promise.all([startServer(), launchChromium()])));
  after(() => Promise.all([browser.close(), server.stop()]));
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 320, height: 240 } });
    complaints = [];
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
  });
  afterEach(() => page.close());

  async function compareScreen(seconds) {
    const size = page.viewportSize();
    const pixels = await page.evaluate(
      async (data) => {
        const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${data}`)).blob());
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        return context.getImageData(0, 0, image.width, image.height).data.join();
      },
      (await page.screenshot()).toString('base64'),
    );
    const bytes = Uint8Array.from(pixels.split(','));
    return compareRings(size, (x, y) => bytes.subarray(4 * (y * size.width + x)).slice(0, 3), seconds);
  }

  async function expectRings(seconds) {
    const { wrong, fewest } = await poll(
      () => compareScreen(seconds),
      ({ wrong }) => !wrong.length,
      2,
    );
    expect(wrong).to.deep.equal([]);
    expect(fewest).to.be.above(30);
  }

  it('makes no call of WebGPU', () => {
    const sources = readdirSync(join(ROOT, FOLDER)).filter((name) => /(?<!node)\.ts$/.test(name));
    expect(sources).to.include('application.ts');
    for (const name of sources)
      expect(readFileSync(join(ROOT, FOLDER, name), 'utf8'), name).not.to.match(
        /\bGPU[A-Z]|\.gpu\b|vkGetGPU|getContext/,
      );
  });

  it('shows each ring in front of the other, in its own half of the texture, and follows a resize', async () => {
    await page.route('**/page.js', async (route) => {
      const code = await (await route.fetch()).text();
      await route.fulfill({ contentType: 'text/javascript', body: code.replace('performance.now() / 1000', '1') });
    });
    await page.goto(`${server.origin}/${FOLDER}/index.html`);
    await expectRings(1);
    await page.setViewportSize({ width: 400, height: 200 });
    await expectRings(1);
    expect(complaints).to.deep.equal([]);
  });

  it('is valid by the validation layer, and destroys all that it has created', async () => {
    await page.goto(`${server.origin}/test/bench/blank.html`);
    const size = await page.evaluate(async (folder) => {
      await import('/dist/validation/index.js');
      const vk = await import('/dist/graphics/index.js');
      const { Application } = await import(`/${folder}/application.js`);
      const application = await Application.create({
        surfaceExtension: 'VK_EXT_headless_surface',
        createSurface: (instance) => vk.vkCheck(vk.vkCreateHeadlessSurfaceEXT(instance, {})),
        readFile: async (url) => (await fetch(url)).arrayBuffer(),
      });
      for (let frame = 0; frame < 5; frame++) await application.drawFrame(frame);
      const { width, height } = await application.screenshot(0);
      await application.destroy();
      return [width, height];
    }, FOLDER);
    expect([size, complaints]).to.deep.equal([[640, 480], []]);
  });
});
