import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { Chain } from '../support/chain.js';
import { listDisplays, MODES, modesOf, openPlane, plugIn } from '../support/displays.js';
import { addHtml, screenshot } from '../support/page.js';
import { createRig, expectResult } from '../support/rig.js';
import { range, replace, test } from '../support/scope.js';
import { link, rect, size } from '../support/structs.js';
import { showTexels } from '../support/texels.js';

const { vkCheck } = vk;

/** Shows one colour on a plane. */
async function showColor(window, color, ...pNext) {
  const chain = window.createSwapchain();
  const index = vkCheck(await chain.acquire());
  chain.paint(index, color);
  vkCheck(chain.present(index, 1, ...pNext));
  await chain.wait(1);
  return chain;
}

/** The colours at shares of the viewport's width, half-way down. */
async function colorsAcross(...shares) {
  const picture = await screenshot();
  return shares.map((share) => picture.at(Math.floor(share * picture.width), picture.height >> 1).slice(0, 3));
}

describe('display', () => {
  describe('the screen', () => {
    test('is listed without a prompt, with its own mode first and planes that can show it', async () => {
      const rig = await createRig();
      const { physicalDevice } = rig;
      const [display] = vkCheck(vk.vkGetDisplayPlaneSupportedDisplaysKHR(physicalDevice, 0));
      const properties = listDisplays(rig).find((entry) => entry.display === display);
      const [{ displayMode: mode, parameters }] = modesOf(rig, display);
      expect(properties.physicalResolution).to.deep.equal(
        size(Math.round(screen.width * devicePixelRatio), Math.round(screen.height * devicePixelRatio)),
      );
      expect(parameters.visibleRegion).to.deep.equal(properties.physicalResolution);
      const capabilities = vkCheck(vk.vkGetDisplayPlaneCapabilitiesKHR(physicalDevice, mode, 3));
      expect(capabilities).to.deep.include({ supportedAlpha: 15, maxDstExtent: parameters.visibleRegion });
      expect(
        vkCheck(vk.vkGetDisplayPlaneCapabilities2KHR(physicalDevice, { mode, planeIndex: 3 })).capabilities,
      ).to.deep.equal(capabilities);
      expect(
        vkCheck(vk.vkGetPhysicalDeviceDisplayProperties2KHR(physicalDevice))[0].displayProperties.displayName,
      ).to.equal(listDisplays(rig)[0].displayName);
      expect(
        vkCheck(vk.vkGetPhysicalDeviceDisplayPlaneProperties2KHR(physicalDevice)).map(
          (entry) => entry.displayPlaneProperties.currentStackIndex,
        ),
      ).to.deep.equal([0, 1, 2, 3]);
      expect(vkCheck(vk.vkGetDisplayModeProperties2KHR(physicalDevice, display))[0].pNext[0].hdmi3DSupported).to.equal(
        false,
      );
    });

    test('lists the common modes once each, and scales one over the viewport', async () => {
      const rig = await createRig();
      const [{ display, physicalResolution: own }] = listDisplays(rig);
      const modes = modesOf(rig, display);
      const names = modes.map(({ parameters: { visibleRegion } }) => `${visibleRegion.width}x${visibleRegion.height}`);
      expect(names).to.include.members(['640x480', '800x600', '1024x768', '1280x720', '1920x1080']);
      expect([new Set(names).size, names.includes('3840x2160')]).to.deep.equal([
        modes.length,
        own.width >= 3840 && own.height >= 2160,
      ]);
      const { displayMode } = modes[names.indexOf('640x480')];
      const part = link('DISPLAY_PRESENT_INFO_KHR', { srcRect: rect(0, 0, 8, 8), dstRect: rect(320, 0, 320, 480) });
      await showColor(openPlane(rig, display, { displayMode }), [0, 0, 1, 1], part);
      expect((await colorsAcross(0.45, 0.55, 0.98)).map(([, , blue]) => blue)).to.deep.equal([0, 255, 255]);
    });

    test('is black below its lowest plane, until its last plane goes', async () => {
      const rig = await createRig();
      addHtml('', 'width: 100vw; height: 100vh; background: #0f0');
      const [{ display }] = listDisplays(rig);
      const alphaMode = vk.VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR;
      const chains = [
        await showColor(openPlane(rig, display, { alphaMode }), [0, 0, 0, 0]),
        await showColor(openPlane(rig, display, { alphaMode, planeIndex: 1, planeStackIndex: 1 }), [1, 0, 0, 0.2]),
      ];
      await vk.vkDeviceWaitIdle(rig.device);
      const seen = await colorsAcross(0.5);
      for (const chain of chains) {
        chain.destroy();
        seen.push(...(await colorsAcross(0.5)));
      }
      expect(seen.map(String)).to.deep.equal(['51,0,0', '51,0,0', '0,255,0']);
    });

    test('takes any resolution, but only its own rate', async () => {
      const rig = await createRig();
      const [{ display }] = listDisplays(rig);
      const { refreshRate } = modesOf(rig, display)[0].parameters;
      const create = (rate) =>
        vk.vkCreateDisplayModeKHR(rig.physicalDevice, display, {
          parameters: { visibleRegion: size(320, 200), refreshRate: rate },
        });
      expectResult(create(refreshRate), vk.VK_SUCCESS);
      expectResult(create(refreshRate * 2), vk.VK_ERROR_INITIALIZATION_FAILED);
      rig.expectMessage(/rate of a built-in mode/);
    });

    test('cannot show a mode with a zero in it', async () => {
      const rig = await createRig();
      const [{ display }] = listDisplays(rig);
      const [{ parameters }] = modesOf(rig, display);
      for (const change of [{ refreshRate: 0 }, { visibleRegion: size(0, 8) }, { visibleRegion: size(8, 0) }]) {
        const info = { parameters: { ...parameters, ...change } };
        expectResult(vk.vkCreateDisplayModeKHR(rig.physicalDevice, display, info), vk.VK_ERROR_INITIALIZATION_FAILED);
        rig.expectMessage(/VUID-VkDisplayModeParametersKHR/);
      }
    });

    test('a plane appears with its first present, and goes with its swapchain', async () => {
      const rig = await createRig();
      const [display] = vkCheck(vk.vkGetDisplayPlaneSupportedDisplaysKHR(rig.physicalDevice, 1));
      const state = () => [
        document.querySelectorAll('html > canvas').length,
        vkCheck(vk.vkGetPhysicalDeviceDisplayPlanePropertiesKHR(rig.physicalDevice))[1].currentDisplay === display,
      ];
      const window = openPlane(rig, display, { planeIndex: 1 });
      expect(state()).to.deep.equal([0, false]);
      const chain = await showColor(window, [0, 0, 1, 1]);
      expect(state()).to.deep.equal([1, true]);
      await vk.vkDeviceWaitIdle(rig.device);
      chain.destroy();
      expect(state()).to.deep.equal([0, false]);
    });

    test('a swapchain of another size than its plane is scaled to fill it', async () => {
      const rig = await createRig();
      const window = openPlane(rig, listDisplays(rig)[0].display);
      const chain = window.createSwapchain({ imageExtent: size(128, 256) });
      for (const id of [254, 255]) expectResult(await chain.frame(id), vk.VK_SUCCESS);
      expectResult(await chain.wait(255), vk.VK_SUCCESS);
      expect(window.capabilities.currentExtent).to.deep.equal(size(32, 16));
      expect(await colorsAcross(0.02, 0.98)).to.deep.equal(Array(2).fill([255, 255, 0]));
    });

    test("a plane undoes its swapchain's transform, also within a source rectangle", async () => {
      const rig = await createRig();
      const [{ display }] = listDisplays(rig);
      const { width, height } = modesOf(rig, display)[0].parameters.visibleRegion;
      const preTransform = vk.VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR;
      const chain = openPlane(rig, display).createSwapchain({ preTransform, imageExtent: size(1, 3) });
      const [red, green, blue] = range(3).map((channel) => range(3).map((other) => Number(other === channel)));
      await showTexels(chain, [[red], [green], [blue]]);
      expect(await colorsAcross(0.02, 0.98)).to.deep.equal([red, blue].map((color) => color.map((on) => 255 * on)));
      const part = link('DISPLAY_PRESENT_INFO_KHR', { srcRect: rect(0, 1, 1, 2), dstRect: rect(0, 0, width, height) });
      await showTexels(chain, [[red], [green], [blue]], part);
      expect(await colorsAcross(0.02, 0.98)).to.deep.equal([green, blue].map((color) => color.map((on) => 255 * on)));
    });

    test('two planes stack by their z-order, blend, and take a destination rectangle', async () => {
      const rig = await createRig();
      const [{ display }] = listDisplays(rig);
      const { width, height } = modesOf(rig, display)[0].parameters.visibleRegion;
      const top = openPlane(rig, display, {
        planeIndex: 0,
        planeStackIndex: 2,
        alphaMode: vk.VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR,
        globalAlpha: 0.6,
      });
      await showColor(
        top,
        [1, 0, 0, 0],
        link('DISPLAY_PRESENT_INFO_KHR', {
          srcRect: rect(0, 0, 8, 8),
          dstRect: rect(width >> 1, 0, width >> 1, height),
        }),
      );
      await showColor(openPlane(rig, display, { planeIndex: 1, planeStackIndex: 1 }), [0, 0, 1, 0]);
      const [left, right] = await colorsAcross(0.25, 0.75);
      expect(left).to.deep.equal([0, 0, 255]);
      right.forEach((value, channel) => expect(value).to.be.closeTo([153, 0, 102][channel], 1));
    });

    test('a plane blends by pixel, and switching the display off blacks the viewport out', async () => {
      const rig = await createRig();
      const [{ display }] = listDisplays(rig);
      await showColor(openPlane(rig, display), [0, 1, 0, 1]);
      await showColor(
        openPlane(rig, display, {
          planeIndex: 1,
          planeStackIndex: 1,
          alphaMode: vk.VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR,
        }),
        [1, 0, 0, 0.2],
      );
      const seen = [];
      for (const powerState of [vk.VK_DISPLAY_POWER_STATE_OFF_EXT, vk.VK_DISPLAY_POWER_STATE_ON_EXT]) {
        vkCheck(vk.vkDisplayPowerControlEXT(rig.device, display, { powerState }));
        seen.push(...(await colorsAcross(0.5)));
      }
      expect(seen).to.deep.equal([
        [0, 0, 0],
        [51, 204, 0],
      ]);
    });

    test('with the Window Management permission each screen is listed, and only the current one is reachable', async () => {
      const screens = ['Left', 'Right'].map((label) => ({ label, width: 100, height: 50, devicePixelRatio: 2 }));
      const details = Object.assign(new EventTarget(), { screens, currentScreen: screens[1] });
      let state = 'prompt';
      replace(globalThis, 'getScreenDetails', async () => (state === 'granted' ? details : expect.fail('It prompted')));
      replace(navigator.permissions, 'query', async () => ({ state }));
      expect(listDisplays(await createRig())).to.have.length(1);

      state = 'granted';
      const rig = await createRig();
      const [left, right] = listDisplays(rig);
      expect([left.displayName, right.displayName, right.physicalResolution]).to.deep.equal([
        'Left',
        'Right',
        size(200, 100),
      ]);
      expect(vkCheck(vk.vkGetDisplayPlaneSupportedDisplaysKHR(rig.physicalDevice, 0))).to.have.ordered.members([
        right.display,
      ]);
      expectResult(vk.vkDisplayPowerControlEXT(rig.device, left.display, {}), vk.VK_ERROR_UNKNOWN);
      rig.expectMessage(/out of this page's reach/);
      const fence = vkCheck(vk.vkRegisterDeviceEventEXT(rig.device, {}));
      screens.shift();
      details.dispatchEvent(new Event('screenschange'));
      expect([rig.isSignaled(fence), listDisplays(rig).length]).to.deep.equal([true, 1]);
    });

    const ACQUISITIONS = {
      Xlib: [
        (gpu, index) => vk.vkGetRandROutputDisplayEXT(gpu, null, index),
        (gpu, display) => vk.vkAcquireXlibDisplayEXT(gpu, null, display),
      ],
      DRM: [
        (gpu, index) => vk.vkGetDrmDisplayEXT(gpu, 3, index),
        (gpu, display) => vk.vkAcquireDrmDisplayEXT(gpu, 3, display),
      ],
      WinRT: [vk.vkGetWinrtDisplayNV, vk.vkAcquireWinrtDisplayNV],
    };
    for (const [system, [find, acquire]] of Object.entries(ACQUISITIONS)) {
      test(`acquired the ${system} way, it is kept from other instances until released`, async () => {
        const first = await createRig();
        const second = await createRig();
        const [mine, theirs] = [first, second].map(({ physicalDevice }) => vkCheck(find(physicalDevice, 0)));
        expectResult(acquire(first.physicalDevice, mine), vk.VK_SUCCESS);
        expectResult(acquire(second.physicalDevice, theirs), vk.VK_ERROR_INITIALIZATION_FAILED);
        second.expectMessage(/acquired already/);
        vkCheck(vk.vkReleaseDisplayEXT(first.physicalDevice, mine));
        expectResult(acquire(second.physicalDevice, theirs), vk.VK_SUCCESS);
        expect(find(first.physicalDevice, 99)).to.deep.equal(
          system === 'DRM' ? [vk.VK_ERROR_UNKNOWN] : [vk.VK_SUCCESS, null],
        );
        first.expectMessage();
      });
    }
  });

  describe('a virtual display', () => {
    test('has the modes it was given, and runs at the rate of the one presented in', async () => {
      const rig = await createRig();
      const { display, clock, log } = plugIn(rig, { name: 'Panel', stereo: true });
      expect(listDisplays(rig).at(-1).displayName).to.equal('Panel');
      const modes = modesOf(rig, display);
      expect(modes.map(({ parameters }) => parameters)).to.deep.equal(MODES);
      const stereoType = vk.VK_DISPLAY_SURFACE_STEREO_TYPE_HDMI_3D_NV;
      const chain = openPlane(rig, display, {
        displayMode: modes[1].displayMode,
        pNext: [link('DISPLAY_SURFACE_STEREO_CREATE_INFO_NV', { stereoType })],
      }).createSwapchain();
      expect(clock.refreshRate).to.equal(60);
      const rectangles = { srcRect: rect(1, 2, 3, 4), dstRect: rect(5, 6, 7, 8) };
      chain.push(1, link('DISPLAY_PRESENT_INFO_KHR', rectangles));
      await clock.step(2);
      expect(clock.refreshRate).to.equal(144);
      expect(log[0]).to.deep.include({ presentId: 1n, stereoType, ...rectangles });
    });

    test('counts vertical blanks, also while idle, and signals the first pixel', async () => {
      const rig = await createRig();
      const { display, clock, unplug } = plugIn(rig);
      const VBLANK = vk.VK_SURFACE_COUNTER_VBLANK_BIT_EXT;
      const window = openPlane(rig, display);
      expect(
        vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilities2EXT(rig.physicalDevice, window.surface))
          .supportedSurfaceCounters,
      ).to.equal(VBLANK);
      const chain = window.createSwapchain({
        pNext: [link('SWAPCHAIN_COUNTER_CREATE_INFO_EXT', { surfaceCounters: VBLANK })],
      });
      const count = () => vkCheck(vk.vkGetSwapchainCounterEXT(rig.device, chain.handle, VBLANK));
      chain.push(1);
      await clock.step(3);
      expect(count()).to.equal(3n);
      await clock.step(100);
      expect(count()).to.equal(103n);

      const fence = vkCheck(vk.vkRegisterDisplayEventEXT(rig.device, display, {}));
      await clock.step(0);
      expect(rig.isSignaled(fence)).to.equal(false);
      await clock.step(1);
      expect(rig.isSignaled(fence)).to.equal(true);
      unplug();
      expectResult(vk.vkGetSwapchainCounterEXT(rig.device, chain.handle, VBLANK), vk.VK_ERROR_OUT_OF_DATE_KHR);
    });

    test('each swapchain counts from its own first present', async () => {
      const rig = await createRig();
      const { display, clock } = plugIn(rig);
      const VBLANK = vk.VK_SURFACE_COUNTER_VBLANK_BIT_EXT;
      const pNext = [link('SWAPCHAIN_COUNTER_CREATE_INFO_EXT', { surfaceCounters: VBLANK })];
      const window = openPlane(rig, display);
      let chain;
      for (const id of [1, 2]) {
        chain = window.createSwapchain({ pNext, oldSwapchain: chain?.handle });
        const count = () => vkCheck(vk.vkGetSwapchainCounterEXT(rig.device, chain.handle, VBLANK));
        await clock.step(30);
        expect(count()).to.equal(0n);
        rig.expectMessage(/01245/);
        chain.push(id);
        await clock.step(10);
        expect(count()).to.equal(10n);
      }
    });

    test('signals hot-plug both ways, and loses its surfaces when unplugged', async () => {
      const rig = await createRig();
      const listen = () =>
        vkCheck(vk.vkRegisterDeviceEventEXT(rig.device, { deviceEvent: vk.VK_DEVICE_EVENT_TYPE_DISPLAY_HOTPLUG_EXT }));
      const plugged = listen();
      const virtual = plugIn(rig);
      const unplugged = listen();
      vkCheck(
        vk.vkDisplayPowerControlEXT(rig.device, virtual.display, { powerState: vk.VK_DISPLAY_POWER_STATE_SUSPEND_EXT }),
      );
      expect([rig.isSignaled(plugged), rig.isSignaled(unplugged), virtual.powerState]).to.deep.equal([
        true,
        false,
        vk.VK_DISPLAY_POWER_STATE_SUSPEND_EXT,
      ]);
      const wait = openPlane(rig, virtual.display).createSwapchain().wait(1);
      virtual.unplug();
      expect(rig.isSignaled(unplugged)).to.equal(true);
      expectResult(await wait, vk.VK_ERROR_SURFACE_LOST_KHR);
    });

    test('shares its images with a second display', async () => {
      const rig = await createRig();
      const first = plugIn(rig);
      const displays = [first, plugIn(rig, { clock: first.clock })];
      const infos = displays.map(({ display }, planeIndex) => openPlane(rig, display, { planeIndex }).swapchainInfo());
      const chains = vkCheck(vk.vkCreateSharedSwapchainsKHR(rig.device, infos)).map((handle) => new Chain(rig, handle));
      expect(chains[0].images).to.have.ordered.members(chains[1].images);
      vkCheck(
        vk.vkQueuePresentKHR(rig.queue, {
          pSwapchains: chains.map(({ handle }) => handle),
          pImageIndices: chains.map((chain) => vkCheck(chain.tryAcquire())),
        }),
      );
      await first.clock.step(2);
      expect(displays.map(({ log }) => log.map(({ refresh }) => refresh))).to.deep.equal([[2], [2]]);
    });
  });
});
