import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createSteppedClock } from 'webgpu-wsi/testing';
import { createRig, expectResult, openStepped } from '../support/rig.js';
import { range, test, track } from '../support/scope.js';
import {
  CONTINUOUS,
  DEMAND,
  FIFO,
  IMMEDIATE,
  inBarrier,
  LATEST_READY,
  MAILBOX,
  RELAXED,
  signalFence,
  switchTo,
  withModes,
} from '../support/structs.js';

const { vkCheck } = vk;

// In the timelines, [id, refresh] means that the present with that id was displayed as that refresh began.
for (const refreshRate of [60, 144]) {
  describe(`The scheduler at ${refreshRate} Hz`, () => {
    const period = 1e9 / refreshRate;
    const open = (presentMode, options, gpuTime) =>
      openStepped({ presentMode, ...options }, { clock: createSteppedClock({ refreshRate, gpuTime }) });

    const BURSTS = [
      [
        'FIFO shows each in turn',
        FIFO,
        [
          [1, 2],
          [2, 3],
          [3, 4],
        ],
      ],
      [
        'FIFO_RELAXED shows each in turn',
        RELAXED,
        [
          [1, 2],
          [2, 3],
          [3, 4],
        ],
      ],
      ['FIFO_LATEST_READY shows the last', LATEST_READY, [[3, 2]]],
      ['MAILBOX shows the last', MAILBOX, [[3, 2]]],
      ['IMMEDIATE shows the last', IMMEDIATE, [[3, 2]]],
    ];
    for (const [title, mode, expected] of BURSTS) {
      test(`of three presents at once, ${title}`, async () => {
        const { chain, clock, timeline, control } = await open(mode);
        for (const id of [1, 2, 3]) chain.push(id);
        await clock.step(8);
        expect(timeline()).to.deep.equal(expected);
        for (const { refresh, time } of control.log) expect(Number(time)).to.be.closeTo(1e9 + refresh * period, 1);
      });
    }

    for (const [name, mode, waitsForTick] of [
      ['FIFO', FIFO, true],
      ['FIFO_LATEST_READY', LATEST_READY, true],
      ['MAILBOX', MAILBOX, true],
      ['FIFO_RELAXED', RELAXED, false],
      ['IMMEDIATE', IMMEDIATE, false],
    ]) {
      test(`a late present in ${name} is latched ${waitsForTick ? 'at the next tick' : 'at once'}`, async () => {
        const { chain, clock, device } = await open(mode, { flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT });
        vk.vkSetSwapchainPresentTimingQueueSizeEXT(device, chain.handle, 1);
        chain.push(1);
        await clock.step(4);
        clock.spend(period / 2);
        const presentedAt = clock.now();
        const pTimingInfos = [{ presentStageQueries: vk.VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT }];
        chain.push(2, { sType: vk.VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, pTimingInfos });
        await clock.step(3);
        const [{ pPresentStages }] = vkCheck(
          vk.vkGetPastPresentationTimingEXT(device, { swapchain: chain.handle }),
        ).pPresentationTimings;
        expect(Number(pPresentStages[0].time)).to.be.closeTo(presentedAt + (waitsForTick ? period / 2 : 0), 2);
      });
    }

    test('demand refresh shows the image once for each present', async () => {
      const { chain, clock, timeline } = await open(DEMAND);
      chain.push(1);
      await clock.step(4);
      chain.present(0, 2);
      await clock.step(30);
      expect(timeline()).to.deep.equal([
        [1, 2],
        [2, 6],
      ]);
      expect(clock.isIdle).to.equal(true);
    });

    test('continuous refresh shows the image at every refresh after its first present', async () => {
      const { chain, clock, timeline } = await open(CONTINUOUS);
      await clock.step(2);
      chain.push(1);
      await clock.step(30);
      expect(timeline()).to.deep.equal(range(29, 4).map((refresh) => [1, refresh]));
      chain.destroy();
      await clock.step(30);
      expect(clock.isIdle).to.equal(true);
    });

    for (const minImageCount of [2, 3, 8]) {
      test(`a FIFO loop on ${minImageCount} images shows every frame, and runs ${minImageCount - 1} ahead`, async () => {
        const { chain, clock, timeline } = await open(FIFO, { minImageCount });
        const startedAt = [];
        (async () => {
          for (const id of range(20, 1)) {
            const index = vkCheck(await chain.acquire());
            startedAt[id] = clock.refresh;
            chain.present(index, id);
          }
        })();
        await clock.step(25);
        expect(timeline()).to.deep.equal(range(20, 1).map((id) => [id, id + 1]));
        expect(21 - startedAt[20]).to.equal(minImageCount - 1);
      });
    }

    test('a loop that waits on its latest id shows a frame at every refresh', async () => {
      const { chain, clock, timeline } = await open(FIFO);
      (async () => {
        for (const id of range(10, 1)) await chain.show(id);
      })();
      await clock.step(12);
      expect(timeline()).to.deep.equal(range(10, 1).map((id) => [id, id + 1]));
    });

    for (const order of ['before', 'after']) {
      test(`MAILBOX from a frame callback that asks for the next ${order} it presents makes the same update`, async () => {
        const { chain, clock, timeline } = await open(MAILBOX);
        clock.requestFrame(function frame() {
          if (order === 'before') clock.requestFrame(frame);
          chain.push(clock.refresh);
          if (order === 'after') clock.requestFrame(frame);
        });
        await clock.step(12);
        expect(timeline().filter(([id]) => id > 1)).to.deep.equal(range(10, 2).map((id) => [id, id + 1]));
      });
    }

    test('a frame is displayed only when its GPU work is done', async () => {
      const { chain, clock, control } = await open(FIFO, {}, 3.5 * period);
      chain.push(1);
      const wait = track(chain.wait(1));
      await clock.step(3);
      expect(wait.done).to.equal(false);
      await clock.step(1);
      expectResult(wait.value, vk.VK_SUCCESS);
      expect(Number(control.log[0].time)).to.be.closeTo(1e9 + 3.5 * period, 1);
    });
  });
}

describe('Image release', () => {
  test('in FIFO, an image is free once its successor is displayed', async () => {
    const { chain, clock } = await openStepped({ minImageCount: 2 });
    chain.push(1);
    chain.push(2);
    await clock.step(2);
    expectResult(chain.tryAcquire(), vk.VK_NOT_READY);
    await clock.step(1);
    expect(chain.tryAcquire()).to.deep.equal([vk.VK_SUCCESS, 0]);
  });

  test('in MAILBOX, a replaced image is free at once, and the other once it is latched', async () => {
    const { chain, clock } = await openStepped({ presentMode: MAILBOX, minImageCount: 2 });
    chain.push(1);
    chain.push(2);
    await clock.step(0);
    expect(chain.tryAcquire()).to.deep.equal([vk.VK_SUCCESS, 0]);
    expectResult(chain.tryAcquire(), vk.VK_NOT_READY);
    await clock.step(1);
    expect(chain.tryAcquire()).to.deep.equal([vk.VK_SUCCESS, 1]);
  });

  for (const presentMode of [MAILBOX, IMMEDIATE]) {
    test(`in mode ${presentMode}, acquire waits only while as many frames as images are on the GPU`, async () => {
      const { chain, clock } = await openStepped({ presentMode }, { clock: createSteppedClock({ gpuTime: 40e6 }) });
      for (const id of [1, 2, 3]) chain.push(id);
      await clock.step(2);
      expectResult(chain.tryAcquire(), vk.VK_NOT_READY);
      await clock.step(1);
      expectResult(chain.tryAcquire(), vk.VK_SUCCESS);
    });
  }
});

describe('Mode switches', () => {
  const all = withModes(FIFO, RELAXED, LATEST_READY, MAILBOX, IMMEDIATE);
  const TRANSITIONS = [
    [
      'FIFO to MAILBOX lets the queue drain, then replaces',
      FIFO,
      MAILBOX,
      [
        [1, 2],
        [2, 3],
        [4, 4],
      ],
    ],
    [
      'FIFO to IMMEDIATE lets the queue drain, then replaces',
      FIFO,
      IMMEDIATE,
      [
        [1, 2],
        [2, 3],
        [4, 4],
      ],
    ],
    [
      'FIFO to FIFO_LATEST_READY skips only later presents',
      FIFO,
      LATEST_READY,
      [
        [1, 2],
        [2, 3],
        [4, 4],
      ],
    ],
    [
      'MAILBOX to FIFO replaces what waits, then queues',
      MAILBOX,
      FIFO,
      [
        [3, 2],
        [4, 3],
      ],
    ],
    [
      'IMMEDIATE to FIFO queues behind what is latched',
      IMMEDIATE,
      FIFO,
      [
        [2, 2],
        [3, 3],
        [4, 4],
      ],
    ],
  ];
  for (const [title, from, to, expected] of TRANSITIONS) {
    test(title, async () => {
      const { chain, clock, timeline } = await openStepped({ presentMode: from, minImageCount: 5, pNext: [all] });
      chain.push(1);
      chain.push(2);
      chain.push(3, switchTo(to));
      chain.push(4);
      await clock.step(8);
      expect(timeline()).to.deep.equal(expected);
    });
  }
});

describe('Waits', () => {
  test('a wait on a replaced request ends with its replacement', async () => {
    const { chain, clock } = await openStepped({ presentMode: MAILBOX });
    chain.push(1);
    chain.push(0);
    const wait = track(chain.wait(1));
    await clock.step(1);
    expect(wait.done).to.equal(false);
    await clock.step(1);
    expectResult(wait.value, vk.VK_SUCCESS);
  });

  test('a timeout ends neither early nor late', async () => {
    const { chain, clock } = await openStepped();
    const wait = track(chain.wait(1, 55e6));
    await clock.step(3);
    expect(wait.done).to.equal(false);
    await clock.step(1);
    expectResult(wait.value, vk.VK_TIMEOUT);
  });

  test('a present fence never waits for a later present', async () => {
    const { rig, chain, clock } = await openStepped();
    const fence = rig.fence();
    chain.push(1, signalFence(fence));
    await clock.step(1);
    expect(rig.isSignaled(fence)).to.equal(false);
    await clock.step(1);
    expect(rig.isSignaled(fence)).to.equal(true);
  });

  test('the idle waits do not wait for display, and a destroyed swapchain still shows what was queued', async () => {
    const { device, chain, clock, timeline } = await openStepped();
    chain.push(1);
    chain.push(2);
    expectResult(await vk.vkDeviceWaitIdle(device), vk.VK_SUCCESS);
    const waits = [2, 3].map((id) => track(chain.wait(id)));
    chain.destroy();
    await clock.step(4);
    expect(timeline()).to.deep.equal([
      [1, 2],
      [2, 3],
    ]);
    expect(waits.map(({ value }) => value)).to.deep.equal([vk.VK_SUCCESS, vk.VK_ERROR_OUT_OF_DATE_KHR]);
  });

  const ENDINGS = [
    ['out of date', ({ control }) => control.makeOutOfDate(), vk.VK_ERROR_OUT_OF_DATE_KHR],
    ['minimised', ({ control }) => control.minimize(), vk.VK_ERROR_OUT_OF_DATE_KHR],
    [
      'retired',
      ({ window, chain }) => window.createSwapchain({ oldSwapchain: chain.handle }),
      vk.VK_ERROR_OUT_OF_DATE_KHR,
    ],
    ['destroyed', ({ chain }) => chain.destroy(), vk.VK_ERROR_OUT_OF_DATE_KHR],
    ['on a lost surface', ({ control }) => control.lose(), vk.VK_ERROR_SURFACE_LOST_KHR],
  ];
  for (const [title, act, result] of ENDINGS) {
    test(`endless waits end when the swapchain is ${title}`, async () => {
      const context = await openStepped({ minImageCount: 2 });
      const { chain } = context;
      chain.push(1);
      chain.push(2);
      const pending = [chain.acquire(), chain.wait(9)];
      act(context);
      for (const outcome of await Promise.all(pending)) expectResult(outcome, result);
    });
  }
});

describe('When frames stop', () => {
  for (const [title, most, minimumIntervalUs] of [
    ['a loop', 3, 0],
    ['a paced loop', 1, 1],
  ]) {
    test(`${title} piles no work on a GPU that is far behind`, async () => {
      const { rig, device, chain, clock, control } = await openStepped();
      const signalSemaphore = rig.timeline();
      vkCheck(vk.vkSetLatencySleepModeNV(device, chain.handle, { minimumIntervalUs }));
      clock.gpuTime = 10e9;
      let frames = 0;
      (async () => {
        for (let value = 1; ; value++, frames++) {
          vk.vkLatencySleepNV(device, chain.handle, { signalSemaphore, value });
          await vk.vkWaitSemaphores(device, { pSemaphores: [signalSemaphore], pValues: [value] }, Infinity);
          const [result, index] = await chain.acquire();
          if (result) return;
          chain.present(index);
        }
      })();
      await clock.stall(120);
      expect(frames).to.equal(most);
      control.lose();
      await clock.step(1);
    });
  }

  for (const [name, presentMode] of [
    ['FIFO', FIFO],
    ['MAILBOX', MAILBOX],
    ['IMMEDIATE', IMMEDIATE],
  ]) {
    test(`a ${name} loop goes on slowly, displays nothing, and comes back`, async () => {
      const { chain, clock, control } = await openStepped(
        { presentMode },
        { clock: createSteppedClock({ gpuTime: 4e6 }) },
      );
      let id = 0;
      (async () => {
        for (let index; ([, index] = await chain.acquire()), index !== undefined;) chain.present(index, ++id);
      })();
      await clock.step(5);
      await clock.stall(12);
      const idBefore = id;
      const logged = control.log.length;
      await clock.stall(120);
      expect(id - idBefore, 'frames in two seconds').to.be.within(20, 60);
      expect(control.log).to.have.length(logged);
      const idAtReturn = id;
      await clock.step(5);
      expect(Number(control.log.at(-1).presentId)).to.be.at.least(idAtReturn);
      control.lose();
    });
  }

  test('a present wait still ends', async () => {
    const { chain, clock } = await openStepped();
    chain.push(1);
    const wait = track(chain.wait(1));
    await clock.stall(7);
    expectResult(wait.value, vk.VK_SUCCESS);
  });

  test('with nothing queued, no frame and no timer is asked for', async () => {
    const { chain, clock } = await openStepped();
    expect(clock.isIdle).to.equal(true);
    chain.push(1);
    expect(clock.isIdle).to.equal(false);
    await clock.step(15);
    expect(clock.isIdle).to.equal(true);
  });
});

describe('The present barrier', () => {
  async function openPair() {
    const rig = await createRig();
    const clock = createSteppedClock();
    const windows = range(2).map(() => rig.window('headless', { clock }));
    const refreshesOf = () => windows.map(({ control }) => control.log.map(({ refresh }) => refresh));
    return {
      clock,
      windows,
      refreshesOf,
      chains: windows.map((window) => window.createSwapchain({ pNext: [inBarrier] })),
    };
  }

  test('holds each member until all have presented', async () => {
    const {
      clock,
      chains: [fast, slow],
      refreshesOf,
    } = await openPair();
    fast.push(1);
    fast.push(2);
    await clock.step(3);
    slow.push(1);
    await clock.step(3);
    slow.push(2);
    await clock.step(3);
    expect(refreshesOf()).to.deep.equal([
      [5, 8],
      [5, 8],
    ]);
  });

  const DEPARTURES = {
    destroyed: ({ chains }) => chains[1].destroy(),
    lost: ({ windows }) => windows[1].control.lose(),
    minimised: ({ windows }) => windows[1].control.minimize(),
  };
  for (const [how, depart] of Object.entries(DEPARTURES)) {
    test(`is not stalled by a member that is ${how}`, async () => {
      const pair = await openPair();
      pair.chains[0].push(1);
      await pair.clock.step(3);
      depart(pair);
      await pair.clock.step(3);
      expect(pair.refreshesOf()).to.deep.equal([[5], []]);
    });
  }
});

describe("The stepped clock's log", () => {
  test('goes into JSON, with its swapchain as a type and a name', async () => {
    const { device, chain, clock, control } = await openStepped({ presentMode: FIFO });
    vk.vkSetDebugUtilsObjectNameEXT(device, {
      objectType: vk.VK_OBJECT_TYPE_SWAPCHAIN_KHR,
      objectHandle: chain.handle,
      pObjectName: 'main',
    });
    for (const id of [1, 2, 3]) chain.push(id);
    await clock.step(4);
    const text = JSON.stringify(control.log);
    expect(JSON.parse(text).map(({ swapchain, presentId }) => [swapchain, presentId])).to.deep.equal(
      ['1', '2', '3'].map((id) => ['VkSwapchainKHR "main"', id]),
    );
    expect(text.length).to.be.below(1000);
  });
});
