import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import { Chain, clear } from '../support/chain.js';
import { listDisplays, openPlane } from '../support/displays.js';
import { addCanvas, screenshot } from '../support/page.js';
import { createRig, expectResult } from '../support/rig.js';
import { defer, range, rejection, replace, test, until } from '../support/scope.js';
import { link, rect, size, withScaling, withViewFormats } from '../support/structs.js';
import { showTexels } from '../support/texels.js';

const { vkCheck } = vk;
const UNORM = vk.VK_FORMAT_R8G8B8A8_UNORM;
const SRGB = vk.VK_FORMAT_R8G8B8A8_SRGB;

/** Two ways to end up in compatibility mode. Each gives the device to adopt, if there is one. */
const WAYS = {
  'An adopted device in compatibility mode': async () => {
    const gpu = await (await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' })).requestDevice();
    expect(gpu.limits.maxTextureDimension2D).to.equal(4096);
    defer(() => gpu.destroy());
    return gpu;
  },
  'A browser with an adapter only for compatibility mode': () => {
    const requestAdapter = navigator.gpu.requestAdapter.bind(navigator.gpu);
    replace(navigator.gpu, 'requestAdapter', async (options) =>
      options?.featureLevel === 'compatibility' ? requestAdapter(options) : null,
    );
  },
};

for (const [title, prepare] of Object.entries(WAYS)) {
  const open = async () => {
    const gpu = await prepare();
    return createRig({ gpu, ownGpu: !gpu });
  };

  describe(title, () => {
    test('has the presenter fit a wide canvas to its limit, and fill the canvas', async () => {
      const canvas = addCanvas(4496, 8);
      const presenter = await createPresenter({ canvas, device: await prepare() });
      defer(() => presenter.destroy());
      for (let i = 0; i < 3; i++) {
        const frame = await presenter.nextFrame();
        expect(frame).to.include({ width: 4096, height: 7 });
        presenter.device.queue.submit([clear(presenter.device, frame.texture, [0, 1, 0, 1])]);
        frame.present();
      }
      await until(() => presenter.statistics.displayed === 3);
      expect([canvas.clientWidth, (await screenshot()).at(400, 7)]).to.deep.equal([4496, [0, 255, 0, 255]]);
    });

    test('shows every listed pair as a core device does', async () => {
      const row = [
        [0.8, 0.4, 0.1],
        [0.02, 0.5, 1],
      ];
      const showAll = async (rig, pairs) => {
        const pictures = [];
        for (const { format, colorSpace } of pairs) {
          const window = rig.window('canvas', { hdr: 'always' }).watch();
          const options = { imageFormat: format, imageColorSpace: colorSpace, imageExtent: size(2, 1) };
          await showTexels(window.createSwapchain(options), [row]);
          pictures.push([...window.pictures[0].data]);
          window.canvas.remove();
        }
        return pictures;
      };
      const core = await createRig();
      const small = await open();
      const [all, pairs] = [core, small].map((rig) => rig.window('canvas', { hdr: 'always' }).formats);
      expect(pairs).to.deep.equal(all.filter(({ format }) => format !== vk.VK_FORMAT_B8G8R8A8_SRGB));
      expect(await showAll(small, pairs)).to.deep.equal(await showAll(core, pairs));
    });

    test('keeps every level of an SRGB image', async () => {
      const window = (await open()).window('canvas', { size: [256, 1] }).watch();
      await showTexels(window.createSwapchain({ imageFormat: SRGB }), [range(256).map((level) => [level / 255, 0, 0])]);
      expect(range(256).map((x) => window.pictures[0].at(x, 0)[0])).to.deep.equal(range(256));
    });

    test('takes each usage that the format query allows, and scales into a wide window', async () => {
      const rig = await open();
      const window = rig.window('canvas', { size: [4496, 4] }).watch();
      for (const { format } of window.formats.filter(({ colorSpace }) => !colorSpace)) {
        const imageUsage = [0x1f, 0x17].find(
          (usage) => !vk.vkGetPhysicalDeviceImageFormatProperties(rig.physicalDevice, format, 1, 0, usage)[0],
        );
        const pNext = [withScaling(vk.VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR)];
        const outcome = vk.vkCreateSwapchainKHR(
          rig.device,
          window.swapchainInfo({ imageFormat: format, imageUsage, pNext }),
        );
        if (outcome[0]) {
          expect(format).to.equal(vk.VK_FORMAT_B8G8R8A8_UNORM);
          rig.expectRefusal(outcome, /storage, which B8G8R8A8_UNORM lacks on this device/);
          continue;
        }
        const chain = new Chain(rig, vkCheck(outcome));
        await chain.show(255);
        expect(window.pictures.at(-1).at(4095, 0)[0]).to.be.oneOf([1, 255]);
        chain.destroy();
      }
    });

    test('shows a plane whose destination is wider than a texture', async () => {
      const rig = await open();
      replace(screen, 'width', 5120);
      const chain = openPlane(rig, listDisplays(rig)[0].display).createSwapchain();
      await chain.show(
        64,
        link('DISPLAY_PRESENT_INFO_KHR', { srcRect: rect(0, 0, 32, 16), dstRect: rect(0, 0, 5120, 40) }),
      );
      expect((await screenshot()).at(200, 2)).to.deep.equal([255, 64, 0, 255]);
    });

    test('refuses by name what it lacks', async () => {
      const rig = await open();
      const window = rig.window('canvas');
      const create = (changes) => vk.vkCreateSwapchainKHR(rig.device, window.swapchainInfo(changes));
      rig.expectRefusal(create({ imageExtent: size(4097, 1) }), /imageExtent.width is 4097.*1 to 4096/);
      rig.expectRefusal(create({ imageFormat: vk.VK_FORMAT_B8G8R8A8_SRGB }), /B8G8R8A8_SRGB with SRGB_NONLINEAR_KHR/);
      const flags = vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
      rig.expectRefusal(
        create({ imageFormat: UNORM, flags, pNext: [withViewFormats(UNORM, SRGB)] }),
        /compatibility mode/,
      );
      const pNext = [link('GPU_DEVICE_CREATE_INFO_WEB', { device: rig.gpu })];
      const outcome = await vk.vkCreateDevice(rig.physicalDevice, {
        pNext,
        pEnabledFeatures: { imageCubeArray: true },
      });
      expectResult(outcome, vk.VK_ERROR_FEATURE_NOT_PRESENT);
      rig.expectMessage(/imageCubeArray/);
      replace(console, 'error', () => undefined);
      const options = { canvas: addCanvas(), device: rig.gpu, format: vk.VK_FORMAT_B8G8R8A8_SRGB };
      expect((await rejection(createPresenter(options))).message).to.match(/Pass a pair that the surface lists/);
    });
  });
}
