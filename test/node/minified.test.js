import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { startServer } from '../../tools/browser/server.ts';
import { pixelOf, poll } from '../support/node.js';

const ENTRIES = ['presenter', 'platforms', 'testing', 'validation'];

describe('The minified build', () => {
  let server, browser;
  before(async () => ([server, browser] = await Promise.all([startServer(), launchChromium()])));
  after(() => Promise.all([browser.close(), server.stop()]));

  for (const entry of ['index', 'wasm', 'graphics', ...ENTRIES]) {
    it(`has in ${entry}.js what the modules export`, async () => {
      const modules = await import(entry === 'index' ? 'webgpu-wsi' : `webgpu-wsi/${entry}`);
      expect(Object.keys(await import(`../../dist/min/${entry}.js`))).to.deep.equal(Object.keys(modules));
    });
  }

  it('draws from a file for each entry point, and one core that they share', async () => {
    const page = await browser.newPage({ viewport: { width: 320, height: 200 } });
    await page.goto(`${server.origin}/test/bench/blank.html`);
    const requests = [];
    page.on('request', (request) => requests.push(request.url().split('/').at(-1)));
    const seen = await page.evaluate(async (entries) => {
      const [vk, { createPresenter }, , { controlHeadlessSurface }] = await Promise.all(
        ['index', ...entries].map((entry) => import(`/dist/min/${entry}.js`)),
      );
      const presenter = await createPresenter({ canvas: document.body.appendChild(document.createElement('canvas')) });
      const frame = await presenter.nextFrame();
      const encoder = presenter.device.createCommandEncoder();
      const attachment = {
        view: frame.texture.createView(),
        clearValue: [1, 0, 1, 1],
        loadOp: 'clear',
        storeOp: 'store',
      };
      encoder.beginRenderPass({ colorAttachments: [attachment] }).end();
      presenter.device.queue.submit([encoder.finish()]);
      frame.present();

      const instance = vk.vkCheck(
        vk.vkCreateInstance({ ppEnabledExtensionNames: ['VK_KHR_surface', 'VK_EXT_headless_surface'] }),
      );
      const control = controlHeadlessSurface(vk.vkCheck(vk.vkCreateHeadlessSurfaceEXT(instance, {})));
      return { layers: vk.vkCheck(vk.vkEnumerateInstanceLayerProperties()).length, log: control.log };
    }, ENTRIES);

    expect(seen).to.deep.equal({ layers: 2, log: [] });
    expect(requests).to.have.members(['core', 'index', ...ENTRIES].map((name) => `${name}.js`));
    const pixel = await poll(
      async () => pixelOf(page, await page.screenshot(), 50, 50),
      ([, green]) => green === 0,
    );
    expect(pixel).to.deep.equal([255, 0, 255, 255]);
  });
});
