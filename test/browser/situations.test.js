import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { countUpdates } from '../support/page.js';
import { createRig, expectResult, openWindow } from '../support/rig.js';
import { defer, delay, range, refreshes, replace, spy, test, until } from '../support/scope.js';
import { IMMEDIATE, MAILBOX, signalFence } from '../support/structs.js';
import { runEngine } from '../support/engine.js';

const { vkCheck } = vk;

describe('Situations that break real programs', () => {
  test('an endless MAILBOX loop leaves the page alive, and makes one copy for each refresh', async () => {
    const window = (await createRig()).window('canvas');
    const copies = spy(window.canvas.getContext('webgpu'), 'getCurrentTexture');
    const updates = countUpdates();
    const engine = runEngine(window, { presentMode: MAILBOX });
    await delay(1);
    await until(() => updates.finished >= 40);
    expect(copies.length).to.be.within(10, updates.finished + 1);
    expect(engine.frames).to.be.above(copies.length);
  });

  /** Each never has to wait, or never succeeds. */
  const BUSY_LOOPS = {
    'acquires and releases': async (chain) => chain.release(vkCheck(await chain.acquire())),
    'polls an acquire': (chain) => chain.acquire(0),
    'presents in IMMEDIATE': (chain) => chain.frame(0),
    'waits for a present long past': (chain) => chain.wait(0),
    'waits for a new signalled fence': async ({ rig, device }) => {
      const fence = rig.fence(vk.VK_FENCE_CREATE_SIGNALED_BIT);
      await vk.vkWaitForFences(device, [fence], true, Infinity);
      vk.vkDestroyFence(device, fence);
    },
    'retries a refused call': ({ device }) => vk.vkAcquireNextImageKHR(device, null, 0),
    'calls anti-lag': ({ device }) => vk.vkAntiLagUpdateAMD(device, { mode: vk.VK_ANTI_LAG_MODE_OFF_AMD }),
    'waits for a change that has happened': ({ rig }, window) =>
      vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, 0),
  };
  for (const [title, turn] of Object.entries(BUSY_LOOPS)) {
    test(`a loop that ${title} starves neither timers nor rendering`, async () => {
      const rig = await createRig();
      const window = rig.window('canvas');
      const chain = window.createSwapchain({ presentMode: IMMEDIATE });
      let isAlive = false;
      let turns = 0;
      delay(1)
        .then(() => refreshes(3))
        .then(() => (isAlive = true));
      while (!isAlive && ++turns < 1e6) await turn(chain, window);
      expect(isAlive).to.equal(true);
      rig.expectMessage();
    });
  }

  test('a resize handler recreates the swapchain while the loop awaits an acquire on the old one', async () => {
    const { window } = await openWindow('canvas');
    let chain = window.createSwapchain({ minImageCount: 2 });
    await chain.show(1);
    vkCheck(await chain.acquire());
    const pending = chain.acquire();
    await window.resize(40, 20);
    const old = chain;
    chain = window.createSwapchain({ oldSwapchain: old.handle });
    old.destroy();
    expectResult(await pending, vk.VK_ERROR_OUT_OF_DATE_KHR);
    await chain.show(2);
    expect(window.shown).to.deep.equal([1, 2]);
  });

  test('with one of two canvases hidden, it rests, the other goes on, and its picture comes back', async () => {
    const rig = await createRig();
    const windows = range(2).map(() => rig.window('canvas').watch());
    const [hidden, visible] = windows.map((window) => runEngine(window));
    await until(() => windows.every(({ shown }) => shown.length > 3));
    await windows[0].resize(0, 0);
    await refreshes(5);
    const turns = hidden.turns;
    const shown = windows[0].shown.length;
    const frames = visible.frames;
    await until(() => visible.frames > frames + 20);
    expect([hidden.turns, windows[0].shown.length]).to.deep.equal([turns, shown]);
    await windows[0].resize(32, 16);
    await until(() => windows[0].shown.length > shown + 3);
  });

  test('all canvases share one clock, which stops when they are idle', async () => {
    const rig = await createRig();
    const chains = range(10).map(() => rig.window('canvas').createSwapchain({ minImageCount: 4 }));
    const nextUpdate = (
      (request) => () =>
        new Promise(request)
    )(requestAnimationFrame);
    const requests = spy(globalThis, 'requestAnimationFrame');
    const timers = spy(globalThis, 'setTimeout');
    // When a frame is late, the clock's timer makes the pending requests anew. Those alone are not counted.
    const setTimer = setTimeout;
    replace(globalThis, 'setTimeout', (callback, time) =>
      setTimer(() => {
        const { length } = requests;
        callback();
        requests.length = length;
      }, time),
    );
    // A timer that an earlier case has set rings before this one.
    await delay(100);
    await Promise.all(chains.map((chain) => chain.show(1)));
    await nextUpdate();
    for (let i = 0; i < 30; i++) {
      requests.length = 0;
      if (i < 2) for (const chain of chains) chain.push();
      await nextUpdate();
      expect(requests.length, 'frame requests in one update').to.be.at.most(4);
    }
    requests.length = timers.length = 0;
    for (let i = 0; i < 20; i++) await nextUpdate();
    expect([requests, timers]).to.deep.equal([[], []]);
  });

  test('a failed allocation comes as out of device memory from later acquires and presents', async () => {
    const { rig, window } = await openWindow('canvas');
    const popErrorScope = rig.gpu.popErrorScope.bind(rig.gpu);
    let pops = 0;
    replace(rig.gpu, 'popErrorScope', () =>
      popErrorScope().then((error) => (++pops === 2 ? new GPUOutOfMemoryError('No memory') : error)),
    );
    const chain = window.createSwapchain();
    const index = vkCheck(chain.tryAcquire());
    const OUT_OF_MEMORY = vk.VK_ERROR_OUT_OF_DEVICE_MEMORY;
    expect([await chain.wait(1), (await chain.acquire())[0], chain.present(index)]).to.deep.equal([
      OUT_OF_MEMORY,
      OUT_OF_MEMORY,
      OUT_OF_MEMORY,
    ]);
    await window.createSwapchain({ oldSwapchain: chain.handle }).show(2);
    expect(window.shown).to.deep.equal([2]);
  });

  /** Has WebGPU report `error` for the next images that are allocated. */
  function failAllocation({ gpu }, filter, error) {
    const scopes = [];
    const { pushErrorScope, popErrorScope } = GPUDevice.prototype;
    replace(gpu, 'pushErrorScope', (scope) => (scopes.push(scope), pushErrorScope.call(gpu, scope)));
    replace(gpu, 'popErrorScope', () => {
      const isFailing = scopes.pop() === filter;
      if (isFailing) filter = null;
      return popErrorScope.call(gpu).then((real) => (isFailing ? error : real));
    });
  }

  test('a present that fails for memory leaves its semaphores, fences and images as they were', async () => {
    const { rig, window } = await openWindow('canvas');
    const sound = window.createSwapchain();
    failAllocation(rig, 'out-of-memory', new GPUOutOfMemoryError('No memory'));
    const chains = [sound, rig.window('canvas').createSwapchain()];
    const semaphore = rig.semaphore();
    const fences = [rig.fence(), rig.fence()];
    const pResults = [];
    const pImageIndices = chains.map((chain) => vkCheck(chain.tryAcquire()));
    rig.submitTimeline({ signals: [[semaphore]] });
    await chains[1].wait(1);
    const pSwapchains = chains.map(({ handle }) => handle);
    const info = {
      pNext: [signalFence(...fences)],
      pWaitSemaphores: [semaphore],
      pSwapchains,
      pImageIndices,
      pResults,
    };
    expect([vk.vkQueuePresentKHR(rig.queue, info), ...pResults]).to.deep.equal(
      Array(3).fill(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY),
    );
    await vk.vkQueueWaitIdle(rig.queue);
    await refreshes(3);
    expect([window.shown, fences.map((fence) => rig.isSignaled(fence))]).to.deep.equal([[], [false, false]]);
    expectResult(rig.submitTimeline({ waits: [[semaphore]] }), vk.VK_SUCCESS);
    expectResult(sound.present(pImageIndices[0], 0, signalFence(fences[0])), vk.VK_SUCCESS);
    expectResult(chains[1].release(pImageIndices[1]), vk.VK_SUCCESS);
  });

  test('images that WebGPU finds invalid are not out of memory, and the error has WebGPU’s words', async () => {
    const { rig, window } = await openWindow('canvas');
    failAllocation(rig, 'validation', new GPUValidationError('Not on this device'));
    const chain = window.createSwapchain();
    expectResult(await chain.wait(1), vk.VK_ERROR_UNKNOWN);
    const outcome = await chain.acquire();
    expect(() => vkCheck(outcome)).to.throw(/VK_ERROR_UNKNOWN.*Not on this device/);
    rig.expectMessage(/Not on this device/);
  });

  const ABSENCES = {
    'no WebGPU': [{ gpu: undefined }, true, /has no WebGPU. Use a current browser/],
    'an insecure page': [{ gpu: undefined }, false, /insecure.*HTTPS or from localhost/],
    'no adapter': [{ gpu: { requestAdapter: async () => null } }, true, /no adapter. Turn on hardware acceleration/],
  };
  for (const [title, [{ gpu }, isSecure, message]] of Object.entries(ABSENCES)) {
    test(`${title} gives a result, and a message that says what to do`, async () => {
      replace(navigator, 'gpu', gpu);
      replace(globalThis, 'isSecureContext', isSecure);
      const printed = [];
      replace(console, 'error', (text) => printed.push(text));
      const instance = vkCheck(vk.vkCreateInstance({}));
      defer(() => vk.vkDestroyInstance(instance));
      await vk.vkEnumeratePhysicalDevices(instance);
      const outcome = await vk.vkEnumeratePhysicalDevices(instance);
      expectResult(outcome, vk.VK_ERROR_INITIALIZATION_FAILED);
      expect(() => vkCheck(outcome)).to.throw(vk.VkError, message);
      expect(printed).to.have.length(1);
      expect(printed[0]).to.match(message);
    });
  }
});
