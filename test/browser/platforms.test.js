import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import * as platforms from 'webgpu-wsi/platforms';
import { runEngine } from '../support/engine.js';
import { addCanvas, fakeDynamicRange, screenshot, sizeCanvas } from '../support/page.js';
import { createRig, expectResult } from '../support/rig.js';
import { defer, replace, test, until } from '../support/scope.js';
import { size } from '../support/structs.js';

const SUCCESS = vk.VK_SUCCESS;
const SUBOPTIMAL = vk.VK_SUBOPTIMAL_KHR;
const OUT_OF_DATE = vk.VK_ERROR_OUT_OF_DATE_KHR;
const CANVAS = size(32, 16);
const ANY = size(1, 1);
const UNSIZED = size(vk.UINT32_MAX, vk.UINT32_MAX);

/** What the chapter's rules make of a canvas: two of its extents, and the status at another extent and after a resize. */
const SCALED = { currentExtent: CANVAS, minImageExtent: ANY, otherExtent: SUCCESS, resized: SUBOPTIMAL };
const FIXED = { currentExtent: CANVAS, minImageExtent: CANVAS, otherExtent: OUT_OF_DATE, resized: OUT_OF_DATE };
const FREE = { currentExtent: UNSIZED, minImageExtent: ANY, otherExtent: SUCCESS, resized: SUCCESS };

const PLATFORMS = {
  vkCreateAndroidSurfaceKHR: ['window', SCALED, 'exclusive'],
  vkCreateWaylandSurfaceKHR: ['surface', FREE],
  vkCreateWin32SurfaceKHR: ['hwnd', FIXED],
  vkCreateXcbSurfaceKHR: ['window', FIXED],
  vkCreateXlibSurfaceKHR: ['window', FIXED],
  vkCreateDirectFBSurfaceEXT: ['surface', FIXED],
  vkCreateImagePipeSurfaceFUCHSIA: ['imagePipeHandle', FREE],
  vkCreateStreamDescriptorSurfaceGGP: ['streamDescriptor', { ...SCALED, otherExtent: SUBOPTIMAL }],
  vkCreateIOSSurfaceMVK: ['pView', SCALED],
  vkCreateMacOSSurfaceMVK: ['pView', SCALED],
  vkCreateViSurfaceNN: ['window', SCALED, 'exclusive'],
  vkCreateMetalSurfaceEXT: ['pLayer', SCALED],
  vkCreateScreenSurfaceQNX: ['window', SCALED],
  vkCreateSurfaceOHOS: ['window', SCALED],
  vkCreateUbmSurfaceSEC: ['surface', SCALED],
};

describe('Platform surfaces', () => {
  it('are all in the table', () =>
    expect(Object.keys(platforms).filter((name) => name.startsWith('vkCreate'))).to.have.members(
      Object.keys(PLATFORMS),
    ));

  for (const [name, [member, rules, isExclusive]] of Object.entries(PLATFORMS)) {
    const createSurface = (instance, canvas) => platforms[name](instance, { [member]: canvas });

    test(`${name} follows its platform’s rules`, async () => {
      const rig = await createRig();
      const window = rig.window('canvas', { createSurface });
      const { currentExtent, minImageExtent } = window.capabilities;
      expect(vk.vkCheck(vk.vkGetPhysicalDeviceSurfacePresentModesKHR(rig.physicalDevice, window.surface))).to.include(
        vk.VK_PRESENT_MODE_MAILBOX_KHR,
      );
      const other = window.createSwapchain({ imageExtent: size(5, 5) });
      const otherExtent = other.status;
      const chain = window.createSwapchain({ oldSwapchain: other.handle });
      await window.resize(20, 20);
      expect({ currentExtent, minImageExtent, otherExtent, resized: chain.status }).to.deep.equal(rules);
      expectResult(
        createSurface(rig.instance, window.canvas),
        isExclusive ? vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR : SUCCESS,
      );
      rig.expectMessage(...(isExclusive ? [/has one surface/] : rules === FIXED ? [/07781/] : [/^$/]));
    });

    test(`${name}: one engine survives a resize, minimising and restoring`, async () => {
      const window = (await createRig()).window('canvas', { createSurface }).watch();
      let windowSize = CANVAS;
      const engine = runEngine(window, {}, () => (windowSize.width ? windowSize : size(48, 24)));
      for (const next of [CANVAS, size(48, 24), size(0, 0), size(24, 12)]) {
        await window.resize((windowSize = next).width, next.height);
        if (next.width) await until(() => window.pictures.at(-1)?.width === next.width);
      }
      expect(window.pictures.at(-1).at(23, 11)).to.deep.equal([255, 128, 0, 255]);
      expect(engine.swapchains).to.equal(3);
    });
  }

  test('every presentation-support query says yes for the one queue family', async () => {
    const rig = await createRig();
    const queries = Object.keys(platforms).filter((name) => name.includes('PresentationSupport'));
    expect(queries.map((name) => platforms[name](rig.physicalDevice, 0, null, 0))).to.deep.equal(Array(7).fill(true));
  });
});

describe('A canvas in a worker', () => {
  /** Starts the worker, and returns the latest of what it reports. */
  function start(message, transfer) {
    const worker = new Worker(new URL('../support/worker.js', import.meta.url), { type: 'module' });
    const latest = {};
    worker.onmessage = ({ data }) => Object.assign(latest, data);
    worker.postMessage(message, transfer);
    defer(() => worker.terminate());
    return latest;
  }

  test('presents when it is simply transferred', async () => {
    const canvas = addCanvas().transferControlToOffscreen();
    const latest = start({ canvas }, [canvas]);
    await until(() => latest.displayed > 3);
    expect(latest).to.include({ width: 300, height: 150 });
    expect((await screenshot()).at(4, 4)).to.deep.equal([0, 255, 0, 255]);
  });

  test('through the helper, follows the element’s size, visibility and screen, and is lost when closed', async () => {
    const screen = fakeDynamicRange(false);
    const element = addCanvas(40, 20);
    const offer = platforms.offerCanvas(element);
    const latest = start({ offer: offer.message }, offer.transfer);
    await until(() => latest.displayed > 3);
    expect(latest).to.include({ width: 40, height: 20, devicePixelRatio, hidden: false, hasHdr: false });

    element.style.display = 'none';
    sizeCanvas(element, 60, 30);
    await until(() => latest.width === 0);
    element.style.display = 'block';
    await until(() => latest.width === 60 && latest.displayed > 3);
    const picture = await screenshot();
    expect([picture.at(58, 28), picture.at(62, 28)]).to.deep.equal([
      [0, 255, 0, 255],
      [255, 255, 255, 255],
    ]);

    screen.set(true);
    replace(document, 'hidden', true);
    document.dispatchEvent(new Event('visibilitychange'));
    await until(() => latest.hasHdr && latest.hidden);
    offer.close();
    await until(() => latest.error);
    expect([latest.error, element.style.contain]).to.deep.equal([vk.VK_ERROR_SURFACE_LOST_KHR, '']);
  });

  it('the helper refuses what is no canvas or offer', () => {
    expect(() => platforms.offerCanvas(null)).to.throw(TypeError, /takes a canvas element, not null/);
    expect(() => platforms.acceptCanvas({})).to.throw(TypeError, /takes the message of offerCanvas/);
  });
});
