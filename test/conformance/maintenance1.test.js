import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { expectResult, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { range, spy, test } from '../support/scope.js';
import {
  CONTINUOUS,
  DEMAND,
  EXCLUSIVE_MODES,
  FIFO,
  MAILBOX,
  signalFence,
  switchTo,
  withModes,
  withScaling,
} from '../support/structs.js';

const { vkCheck } = vk;
const MODES = Object.values(EXCLUSIVE_MODES);

describe('maintenance 1', () => {
  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      test('reports, for each mode, its image counts, its compatible modes and its scaling', async () => {
        const { window } = await openWindow(kind);
        const COMPATIBILITY = vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT;
        for (const [family, counts] of [
          [MODES, [2, 8]],
          [
            [DEMAND, CONTINUOUS],
            [1, 1],
          ],
        ]) {
          for (const mode of family) {
            expect(window.capability(null, mode)).to.include({ minImageCount: counts[0], maxImageCount: counts[1] });
            expect(window.capability(COMPATIBILITY, mode).pPresentModes).to.have.members(family);
            expect(window.capability(vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_KHR, mode)).to.include({
              supportedPresentScaling: 7,
              supportedPresentGravityX: 7,
            });
          }
        }
        expect(window.capability(COMPATIBILITY)).to.equal(undefined);
      });

      test('switches between every two modes without showing frames out of order', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ pNext: [withModes(...MODES)] });
        let id = 0;
        for (const mode of MODES.flatMap((from) => MODES.flatMap((to) => [from, to])))
          expectResult(await chain.frame(++id, switchTo(mode)), vk.VK_SUCCESS);
        await chain.wait(id);
        expect(window.shown).to.deep.equal([...new Set([...window.shown, id])].sort((a, b) => a - b));
      });

      for (const [name, presentMode] of Object.entries({ FIFO, MAILBOX })) {
        test(`present fences in ${name} signal in order, the last with no present after it`, async () => {
          const { rig, device, window } = await openWindow(kind);
          const chain = window.createSwapchain({ presentMode });
          const fences = range(6).map(() => rig.fence());
          const order = [];
          const waits = fences.map((fence, index) =>
            vk.vkWaitForFences(device, [fence], true, vk.UINT64_MAX).then(() => order.push(index)),
          );
          for (const [index, fence] of fences.entries()) await chain.frame(index + 1, signalFence(fence));
          await Promise.all(waits);
          expect(order).to.deep.equal(range(6));
        });
      }

      test('a present that is out of date still signals its fence', async () => {
        const { rig, device, window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const fence = rig.fence();
        const index = vkCheck(await chain.acquire());
        await window.resize(0, 0);
        expectResult(chain.present(index, 0, signalFence(fence)), vk.VK_ERROR_OUT_OF_DATE_KHR);
        expectResult(await vk.vkWaitForFences(device, [fence], true, vk.UINT64_MAX), vk.VK_SUCCESS);
      });

      test('a released image is acquired again, and is not shown', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ minImageCount: 2 });
        range(2).forEach(() => vkCheck(chain.tryAcquire()));
        const waiting = chain.acquire();
        expectResult(chain.release(1), vk.VK_SUCCESS);
        expect(await waiting).to.deep.equal([vk.VK_SUCCESS, 1]);
        await window.refreshes(3);
        expect(window.shown).to.deep.equal([]);
      });

      test('deferred images are allocated by the first acquire', async () => {
        const { rig, window } = await openWindow(kind);
        const created = spy(rig.gpu, 'createTexture');
        const chain = window.createSwapchain({ flags: vk.VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_EXT });
        expect(created).to.have.length(0);
        await chain.show(1);
        expect([created.length, window.shown]).to.deep.equal([3, [1]]);
      });

      test('a swapchain with a scaling behaviour stays optimal through a resize', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ pNext: [withScaling(vk.VK_PRESENT_SCALING_STRETCH_BIT_KHR)] });
        await window.resize(50, 30);
        expectResult(await chain.frame(1), vk.VK_SUCCESS);
      });
    });
  }
});
