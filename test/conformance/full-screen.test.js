import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { vkCreateXcbSurfaceKHR } from 'webgpu-wsi/platforms';
import { afterClick } from '../support/page.js';
import { expectResult, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { defer, notSupported, refreshes, replace, test, until } from '../support/scope.js';
import { controlledFullScreen, signalFence } from '../support/structs.js';

const LOST = vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;

async function open(kind = 'canvas', windowOptions = {}) {
  const context = await openWindow(kind, windowOptions);
  const { device, window } = context;
  const create = (old) => window.createSwapchain({ pNext: [controlledFullScreen], oldSwapchain: old?.handle });
  const enter = (chain) => vk.vkAcquireFullScreenExclusiveModeEXT(device, chain.handle);
  defer(() => until(() => !document.fullscreenElement));
  defer(() => document.fullscreenElement && document.exitFullscreen());
  return { ...context, create, enter, chain: create() };
}

describe('full screen', () => {
  for (const kind of SURFACE_KINDS) {
    test(`${kind}: is offered only by an element, and fails with a message where it cannot be had`, async () => {
      const { rig, window, chain, enter } = await open(kind);
      const isOffered = kind === 'canvas' && !!document.fullscreenEnabled;
      expect(
        window.capability(vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT)
          .fullScreenExclusiveSupported,
      ).to.equal(isOffered);
      if (isOffered && !navigator.userActivation)
        notSupported('The browser does not tell whether there has been a user gesture');
      if (isOffered) await until(() => !navigator.userActivation.isActive, 2000);
      expectResult(await enter(chain), vk.VK_ERROR_INITIALIZATION_FAILED);
      rig.expectMessage(isOffered ? /needs a user gesture/ : /cannot go full screen/);
      const fence = rig.fence();
      expectResult(await chain.frame(1, signalFence(fence)), LOST);
      expectResult(await chain.wait(1), LOST);
      expectResult(await vk.vkWaitForFences(rig.device, [fence], true, Infinity), vk.VK_SUCCESS);
      await window.createSwapchain({ oldSwapchain: chain.handle }).show(2);
      expect(window.shown).to.deep.equal([2]);
    });
  }

  const FAILURES = {
    vkCreateSwapchainKHR: (info) => info,
    vkCreateSharedSwapchainsKHR: (info) => [info],
  };
  for (const [name, wrap] of Object.entries(FAILURES)) {
    test(`leaves oldSwapchain even when ${name} fails`, async () => {
      const { rig, device, window, chain, enter } = await open();
      const index = vk.vkCheck(await chain.acquire());
      await afterClick(() => enter(chain));
      const info = window.swapchainInfo({ oldSwapchain: chain.handle, minImageCount: 99 });
      rig.expectRefusal(vk[name](device, wrap(info)), /minImageCount is 99/);
      expectResult(chain.present(index), LOST);
      await until(() => !document.fullscreenElement);
    });
  }

  test('passes to a successor that leaves it to the implementation, but not to one that disallows it', async () => {
    const { window, chain, enter } = await open();
    const index = vk.vkCheck(await chain.acquire());
    await afterClick(() => enter(chain));
    const next = window.createSwapchain({ oldSwapchain: chain.handle });
    expectResult(chain.present(index), LOST);
    chain.destroy();
    await next.show(1);
    expect(document.fullscreenElement).to.equal(window.canvas);
    const pNext = [{ ...controlledFullScreen, fullScreenExclusive: vk.VK_FULL_SCREEN_EXCLUSIVE_DISALLOWED_EXT }];
    const last = window.createSwapchain({ pNext, oldSwapchain: next.handle });
    await until(() => !document.fullscreenElement);
    await last.show(2);
  });

  test('is entered after a click, passes on through oldSwapchain, and is left on release', async () => {
    const { device, window, chain, create, enter } = await open();
    expectResult(await afterClick(() => enter(chain)), vk.VK_SUCCESS);
    await until(() => chain.status === vk.VK_SUBOPTIMAL_KHR);
    const next = create(chain);
    chain.destroy();
    await next.show(1);
    await refreshes(5);
    expect(document.fullscreenElement).to.equal(window.canvas);
    expect(window.pictures[0].width).to.be.above(32);
    expectResult(vk.vkReleaseFullScreenExclusiveModeEXT(device, next.handle), vk.VK_SUCCESS);
    await until(() => !document.fullscreenElement);
    await refreshes(2);
    expect(next.status).to.be.at.least(0);
    expectResult(await next.frame(2), LOST);
  });

  describe('on a platform whose swapchains must have the size of their window', () => {
    const createSurface = (instance, window) => vkCreateXcbSurfaceKHR(instance, { window });
    const openXcb = () => open('canvas', { createSurface });

    test('the swapchain goes on presenting, on the way in and out', async () => {
      const { window, chain, enter } = await openXcb();
      expectResult(await afterClick(() => enter(chain)), vk.VK_SUCCESS);
      await until(() => chain.status !== vk.VK_SUCCESS);
      expectResult(chain.status, vk.VK_SUBOPTIMAL_KHR);
      await chain.show(1);
      await document.exitFullscreen();
      await until(() => chain.status !== vk.VK_SUBOPTIMAL_KHR);
      expectResult(chain.status, LOST);
      expectResult(await afterClick(() => enter(chain)), vk.VK_SUCCESS);
      await chain.show(2);
      expect(window.shown).to.deep.equal([1, 2]);
    });

    test('a swapchain that was refused it is still out of date after a resize', async () => {
      const { rig, window, chain, enter } = await openXcb();
      replace(window.canvas, 'requestFullscreen', () => Promise.reject(new TypeError('Not now')));
      expectResult(await enter(chain), vk.VK_ERROR_INITIALIZATION_FAILED);
      rig.expectMessage(/gesture|cannot go/);
      await window.resize(40, 20);
      expectResult(chain.status, vk.VK_ERROR_OUT_OF_DATE_KHR);
    });
  });

  test('is reported lost when the user leaves, and can be acquired again', async () => {
    const { chain, enter } = await open();
    const index = vk.vkCheck(await chain.acquire());
    await afterClick(() => enter(chain));
    const wait = chain.wait(1);
    await document.exitFullscreen();
    expect([await wait, (await chain.acquire())[0], chain.present(index)]).to.deep.equal([LOST, LOST, LOST]);
    expectResult(await afterClick(() => enter(chain)), vk.VK_SUCCESS);
    await chain.show(2);
    chain.destroy();
    await until(() => !document.fullscreenElement);
  });
});
