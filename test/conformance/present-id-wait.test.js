import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { countUpdates } from '../support/page.js';
import { createRig, expectResult, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { delay, range, refreshes, test, track } from '../support/scope.js';
import { id2, MAILBOX } from '../support/structs.js';

const SECOND_FORM = {
  flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR | vk.VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR,
};

describe('present id and wait', () => {
  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      test('a wait ends only once its frame has been shown', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        const waits = range(3, 1).map((id) => chain.wait(id).then((result) => [result, window.shown.includes(id)]));
        for (const id of range(3, 1)) await chain.frame(id);
        expect(await Promise.all(waits)).to.deep.equal(Array(3).fill([vk.VK_SUCCESS, true]));
      });

      test('a later id meets an earlier one that was never presented, and zero is no id', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        await chain.show(10);
        await chain.frame(0);
        expectResult(await chain.wait(4, 0), vk.VK_SUCCESS);
        expectResult(await chain.wait(11, 80e6), vk.VK_TIMEOUT);
      });

      test('both forms of id share one sequence, and both waits see both', async () => {
        const { device, window } = await openWindow(kind);
        expect(
          window.capability(vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR).presentId2Supported,
        ).to.equal(true);
        expect(
          window.capability(vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR).presentWait2Supported,
        ).to.equal(true);
        const chain = window.createSwapchain(SECOND_FORM);
        await chain.frame(1);
        expectResult(
          await vk.vkWaitForPresent2KHR(device, chain.handle, { presentId: 1, timeout: vk.UINT64_MAX }),
          vk.VK_SUCCESS,
        );
        await chain.frame(0, id2(2n));
        expectResult(await chain.wait(2), vk.VK_SUCCESS);
      });

      test('ids are exact up to 2^64 − 1', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain();
        await chain.show(vk.UINT64_MAX - 1n);
        expectResult(await chain.wait(vk.UINT64_MAX, 0), vk.VK_TIMEOUT);
        await chain.show(vk.UINT64_MAX);
      });

      test('a wait on a replaced request ends no later than its replacement’s', async () => {
        const { window } = await openWindow(kind);
        const chain = window.createSwapchain({ presentMode: MAILBOX });
        chain.push(1);
        chain.push(2);
        expectResult(await chain.wait(2), vk.VK_SUCCESS);
        expectResult(await chain.wait(1, 0), vk.VK_SUCCESS);
        expect(window.shown).to.have.length(1);
      });
    });
  }

  test('a timeout longer than a timer can hold does not fire early', async () => {
    const { window } = await openWindow('canvas');
    const chain = window.createSwapchain();
    const waits = [2 ** 31 * 1e6 + 1e6, 2 ** 32 * 1e6, vk.UINT64_MAX - 1n].map((timeout) =>
      track(chain.wait(1, timeout)),
    );
    await delay(30);
    expect(waits.filter(({ done }) => done)).to.deep.equal([]);
  });

  describe('no added frame', () => {
    /** Each loop presents the frames 1 to `count`, and calls `presenting` as it presents each. */
    const LOOPS = {
      async 'FIFO with two images'(window, count, presenting) {
        const chain = window.createSwapchain({ minImageCount: 2 });
        for (const id of range(count, 1)) presenting(id, await chain.frame(id));
        await chain.wait(count);
      },
      async 'a loop that waits on its latest id'(window, count, presenting) {
        const chain = window.createSwapchain();
        for (const id of range(count, 1)) {
          presenting(id, await chain.frame(id));
          await chain.wait(id);
        }
      },
      async 'MAILBOX from the application’s own frame callback'(window, count, presenting) {
        const chain = window.createSwapchain({ presentMode: MAILBOX, minImageCount: 8 });
        await new Promise((resolve) => {
          let id = 0;
          requestAnimationFrame(function frame() {
            const [, index] = chain.tryAcquire();
            if (index !== undefined) {
              chain.paint(index, [1, ++id / 255, 0, 1]);
              presenting(id, chain.present(index, id));
            }
            if (id < count) requestAnimationFrame(frame);
            else resolve();
          });
        });
        await chain.wait(count);
      },
    };
    for (const [title, loop] of Object.entries(LOOPS)) {
      test(`${title} reaches the canvas in the rendering update in which it presents`, async () => {
        const updates = countUpdates();
        const window = (await createRig()).window('canvas').watch(() => ({ update: updates.finished }));
        const presentedIn = [];
        await refreshes(2);
        await loop(window, 40, (id) => (presentedIn[id] = updates.finished));
        // The first frames follow an idle spell, and may wait a refresh.
        const settled = window.pictures
          .map((picture) => [picture.at(0, 0)[1], picture.update])
          .filter(([id]) => id > 3);
        expect(settled).to.deep.equal(range(37, 4).map((id) => [id, presentedIn[id]]));
      });
    }

    test('a loop paced by present wait presents on at least 90 % of refreshes', async () => {
      const chain = (await createRig()).window('canvas').createSwapchain();
      const updates = countUpdates();
      for (const id of range(20, 1)) await chain.show(id);
      const first = updates.finished;
      for (const id of range(180, 21)) await chain.show(id);
      expect(180 / (updates.finished - first)).to.be.at.least(0.9);
    });
  });
});
