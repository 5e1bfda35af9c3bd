import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { colorOf } from '../support/chain.js';
import { expectResult, openStepped, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { test, until } from '../support/scope.js';
import { CONTINUOUS, DEMAND, IMMEDIATE } from '../support/structs.js';

describe('shared image', () => {
  test('a refresh of a retired image is not displayed when a present overwrites it in the same update', async () => {
    const { window, chain, clock } = await openStepped({ presentMode: CONTINUOUS });
    chain.push(1);
    await clock.step(3);
    const next = window.createSwapchain({ presentMode: IMMEDIATE, oldSwapchain: chain.handle });
    clock.requestFrame(() => next.push(2));
    await clock.step(4);
    expect(window.shown).to.deep.equal([1, 1, 1, 2]);
  });

  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      test('on demand, the one image stays acquired and is shown only when presented', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ presentMode: DEMAND });
        expect(chain.images).to.have.length(1);
        await chain.show(1);
        expectResult(await chain.acquire(0), vk.VK_NOT_READY);
        chain.paint(0, colorOf(2));
        await window.refreshes(4);
        expect(window.shown).to.deep.equal([1]);
        chain.present(0, 2);
        await chain.wait(2);
        expect(window.shown).to.deep.equal([1, 2]);
      });

      for (const [name, presentMode] of Object.entries({ DEMAND, CONTINUOUS })) {
        test(`${name} has one image although two are asked for, and only the layer objects`, async () => {
          const { rig, window } = await openWindow(kind);
          const chain = window.createSwapchain({ presentMode, minImageCount: 2 });
          expect(rig.messages.splice(0).map(({ pMessageIdName }) => pMessageIdName)).to.deep.equal([
            'VUID-VkSwapchainCreateInfoKHR-minImageCount-01383',
          ]);
          expect(chain.images).to.have.length(1);
          await chain.show(1);
          expect(window.shown[0]).to.equal(1);
        });
      }

      test('continuous refresh goes on after one present, and picks up new drawing', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ presentMode: CONTINUOUS });
        await chain.show(1);
        chain.paint(0, colorOf(2));
        const count = window.shown.length;
        await until(() => window.shown.length > count + 3);
        // A log has ids, not pixels.
        expect(window.shown.at(-1)).to.equal(kind === 'headless' ? 1 : 2);
      });

      test('a retired image is refreshed until the first acquire from the next swapchain', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ presentMode: CONTINUOUS });
        await chain.show(1);
        const next = window.createSwapchain({ oldSwapchain: chain.handle });
        chain.paint(0, colorOf(2));
        const count = window.shown.length;
        await until(() => window.shown.length > count + 3);
        expect(window.shown.at(-1)).to.equal(kind === 'headless' ? 1 : 2);
        expect([chain.status, chain.present(0)]).to.deep.equal([vk.VK_SUCCESS, vk.VK_SUCCESS]);

        await next.show(3);
        await window.refreshes(4);
        expect(window.shown.at(-1)).to.equal(3);
        expect([chain.status, chain.present(0)]).to.deep.equal(Array(2).fill(vk.VK_ERROR_OUT_OF_DATE_KHR));
      });

      test('continuous refresh takes up again after a minimised spell that no call has seen', async () => {
        const { rig, window } = await openWindow(kind);
        // Firefox raises an error of its own when a page gives a configured OffscreenCanvas a side of zero.
        const resize = (width, height) => {
          rig.gpu.pushErrorScope('validation');
          return Promise.all([window.resize(width, height), rig.gpu.popErrorScope()]);
        };
        const chain = window.createSwapchain({ presentMode: CONTINUOUS });
        await chain.show(1);
        await resize(0, 0);
        await window.refreshes(15);
        await resize(32, 16);
        if (kind === 'offscreen') expectResult(chain.status, vk.VK_SUCCESS);
        const count = window.shown.length;
        await until(() => window.shown.length > count + 3);
      });

      test('the status query tells of a resize and of minimising', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ presentMode: DEMAND });
        expectResult(chain.status, vk.VK_SUCCESS);
        await window.resize(10, 10);
        expectResult(chain.status, vk.VK_SUBOPTIMAL_KHR);
        await window.resize(0, 0);
        expectResult(chain.status, vk.VK_ERROR_OUT_OF_DATE_KHR);
      });
    });
  }
});
