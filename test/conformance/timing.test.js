import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { colorOf } from '../support/chain.js';
import { countUpdates } from '../support/page.js';
import { createRig, expectResult, openStepped, openWindow, SURFACE_KINDS } from '../support/rig.js';
import { range, replace, test } from '../support/scope.js';
import { FIFO, googleTime, IMMEDIATE, inBarrier, link, MAILBOX, timing } from '../support/structs.js';

const { vkCheck } = vk;
const RENDERED = vk.VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT;
const DEQUEUED = vk.VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT;
const PIXEL_OUT = vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT;
const VISIBLE = vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT;
const RELATIVE = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
const QUEUE_FULL = vk.VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
const ALL_STAGES = RENDERED | DEQUEUED | PIXEL_OUT;

async function openTimed(kind, queueSize, options) {
  const context = await openWindow(kind);
  const { device, window } = context;
  const chain = window.createSwapchain({ flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT, ...options });
  const swapchain = chain.handle;
  const local = {
    timeDomain: vk.VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT,
    pNext: [link('SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT', { swapchain, timeDomainId: 1 })],
  };
  vkCheck(vk.vkSetSwapchainPresentTimingQueueSizeEXT(device, swapchain, queueSize));
  return {
    ...context,
    chain,
    now: () => vkCheck(vk.vkGetCalibratedTimestampsKHR(device, [local]))[0][0],
    results: (flags) => vkCheck(vk.vkGetPastPresentationTimingEXT(device, { swapchain, flags })).pPresentationTimings,
  };
}

function expectAscending(times) {
  expect(times).to.deep.equal([...times].sort((a, b) => Number(a - b)));
}

describe('timing', () => {
  for (const kind of SURFACE_KINDS) {
    describe(kind, () => {
      const seesPixels = kind === 'headless';

      test('reports each stage that it offers, in order, once', async () => {
        const { window, chain, now, results } = await openTimed(kind, 8);
        expect(
          window.capability(vk.VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT).presentStageQueries,
        ).to.equal(ALL_STAGES | (seesPixels ? VISIBLE : 0));
        const before = now();
        for (const id of [1, 2, 3]) await chain.show(id, timing({ presentStageQueries: ALL_STAGES }));
        const timings = results();
        expect(
          timings.map(({ presentId, reportComplete, timeDomain }) => [presentId, reportComplete, timeDomain]),
        ).to.deep.equal([1n, 2n, 3n].map((id) => [id, true, vk.VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT]));
        for (const { pPresentStages } of timings) {
          expect(pPresentStages.map(({ stage }) => stage)).to.deep.equal([RENDERED, DEQUEUED, PIXEL_OUT]);
          expectAscending([before, ...pPresentStages.map(({ time }) => time)]);
        }
        expect(results()).to.deep.equal([]);
      });

      for (const [name, presentMode] of Object.entries({ FIFO, IMMEDIATE })) {
        test(`in ${name}, each stage's times rise strictly, however coarse the clock`, async () => {
          const exact = performance.now.bind(performance);
          replace(performance, 'now', () => Math.ceil(exact() / 100) * 100);
          const { chain, results } = await openTimed(kind, 9, { presentMode });
          for (const id of range(9, 1)) await chain.frame(id, timing({ presentStageQueries: ALL_STAGES }));
          await chain.wait(9);
          const times = results().map(({ pPresentStages }) => pPresentStages.map(({ time }) => time));
          expect(times).to.have.length(9);
          for (const ofPresent of times) expectAscending(ofPresent.filter(Boolean));
          for (const stage of range(3)) {
            const ofStage = times.map((ofPresent) => ofPresent[stage]).filter(Boolean);
            expectAscending(ofStage);
            expect(new Set(ofStage).size).to.equal(ofStage.length);
          }
        });
      }

      test('never shows a frame before its absolute target', async () => {
        const { chain, now, results } = await openTimed(kind, 8);
        for (const id of range(6, 1))
          await chain.show(id, timing({ presentStageQueries: PIXEL_OUT, targetTime: now() + BigInt(id * 13e6) }));
        const timings = results();
        expect(timings).to.have.length(6);
        for (const { targetTime, pPresentStages } of timings) expectAscending([targetTime, pPresentStages[0].time]);
      });

      test('never shows a frame sooner after the last than its relative target', async () => {
        const { chain, results } = await openTimed(kind, 8);
        const stage = seesPixels ? VISIBLE : PIXEL_OUT;
        const query = timing({ presentStageQueries: stage, targetTime: 33_333_333n, flags: RELATIVE });
        for (const id of range(8, 1)) await chain.frame(id, query);
        await chain.wait(8);
        const times = results().map(({ pPresentStages }) => pPresentStages[0].time);
        expect(times).to.have.length(8);
        for (const id of range(7, 1)) expectAscending([times[id - 1] + 33_333_332n, times[id]]);
      });

      test('a full queue turns a present away, and cannot shrink below what is outstanding', async () => {
        const { device, chain, results } = await openTimed(kind, 1);
        const query = timing({ presentStageQueries: PIXEL_OUT });
        await chain.show(1, query);
        expectResult(await chain.frame(2, query), vk.VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT);
        expectResult(vk.vkSetSwapchainPresentTimingQueueSizeEXT(device, chain.handle, 0), vk.VK_NOT_READY);
        expect(results().map(({ presentId }) => presentId)).to.deep.equal([1n]);
        await chain.show(3, query);
      });

      test('takes a query for all four stages, and gives time 0 for one that it cannot measure', async () => {
        const { chain, results } = await openTimed(kind, 2);
        await chain.show(1, timing({ presentStageQueries: ALL_STAGES | VISIBLE }));
        await chain.show(2, timing({ presentStageQueries: VISIBLE }));
        const measured = ({ pPresentStages }) => pPresentStages.map(({ stage, time }) => `${stage} ${time > 0n}`);
        expect(results().map(measured)).to.deep.equal([
          ['1 true', '2 true', '4 true', `8 ${seesPixels}`],
          [`8 ${seesPixels}`],
        ]);
      });

      for (const refreshes of [0, 3]) {
        test(`an image that a full queue has turned away can be presented again, ${refreshes} refreshes later`, async () => {
          const { rig, window, chain } = await openTimed(kind, 0);
          const index = vkCheck(await chain.acquire());
          chain.paint(index, colorOf(1));
          expectResult(chain.present(index, 1, timing({ presentStageQueries: PIXEL_OUT })), QUEUE_FULL);
          await window.refreshes(refreshes);
          expectResult(chain.present(index, 1, timing({})), vk.VK_SUCCESS);
          await chain.wait(1);
          expect(window.shown).to.deep.equal([1]);
          rig.expectRefusal(chain.present(index), /01430/);
          const others = range(3).map(() => chain.tryAcquire()[1]);
          expect(others).to.have.members([...range(3).filter((other) => other !== index), undefined]);
        });
      }

      test('a program that acquires anew after each full queue never runs out of images', async () => {
        const { window, chain } = await openTimed(kind, 0);
        for (const id of range(10, 1))
          expectResult(await chain.frame(id, timing({ presentStageQueries: PIXEL_OUT })), QUEUE_FULL);
        await chain.show(11);
        expect(window.shown).to.deep.equal([11]);
      });

      test('a second try may name the semaphore of the first', async () => {
        const { rig, chain } = await openTimed(kind, 0);
        const semaphore = rig.semaphore();
        const index = vkCheck(await vk.vkAcquireNextImageKHR(rig.device, chain.handle, Infinity, semaphore));
        const info = { pWaitSemaphores: [semaphore], pSwapchains: [chain.handle], pImageIndices: [index] };
        const pNext = [timing({ presentStageQueries: PIXEL_OUT })];
        expectResult(vk.vkQueuePresentKHR(rig.queue, { ...info, pNext }), QUEUE_FULL);
        expectResult(vk.vkQueuePresentKHR(rig.queue, info), vk.VK_SUCCESS);
      });

      test('in IMMEDIATE, the earliest time is the actual one', async () => {
        const { device, chain, now } = await openTimed(kind, 0, { presentMode: IMMEDIATE });
        await chain.show(1, googleTime(1, now() + 90_000_000n));
        const [past] = vkCheck(vk.vkGetPastPresentationTimingGOOGLE(device, chain.handle));
        expect(past.earliestPresentTime).to.equal(past.actualPresentTime);
      });

      test('a partial result keeps its slot, and a replaced frame has no display time', async () => {
        const { chain, results } = await openTimed(kind, 4, { presentMode: MAILBOX });
        chain.push(1, timing({ presentStageQueries: PIXEL_OUT }));
        expect(results()).to.deep.equal([]);
        expect(results(vk.VK_PAST_PRESENTATION_TIMING_ALLOW_PARTIAL_RESULTS_BIT_EXT)[0]).to.deep.include({
          presentId: 1n,
          reportComplete: false,
          pPresentStages: [{ stage: PIXEL_OUT, time: 0n }],
        });
        chain.push(2, timing({ presentStageQueries: PIXEL_OUT }));
        await chain.wait(2);
        expect(
          results().map(({ presentId, pPresentStages }) => [presentId, pPresentStages[0].time > 0n]),
        ).to.deep.equal([
          [1n, false],
          [2n, true],
        ]);
      });

      test('knows its refresh after some frames, and says so through both extensions', async () => {
        const { device, chain } = await openTimed(kind, 0);
        for (const id of range(30, 1)) await chain.frame(id);
        const [{ refreshDuration, refreshInterval }, counter] = vkCheck(
          vk.vkGetSwapchainTimingPropertiesEXT(device, chain.handle),
        );
        const google = vkCheck(vk.vkGetRefreshCycleDurationGOOGLE(device, chain.handle)).refreshDuration;
        expect([refreshInterval, counter > 0n]).to.deep.equal([refreshDuration, true]);
        expect(Number(google) / Number(refreshDuration)).to.be.closeTo(1, 0.003);
        const [{ pTimeDomains }] = vkCheck(vk.vkGetSwapchainTimeDomainPropertiesEXT(device, chain.handle));
        expect(pTimeDomains).to.include(vk.VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT);
        expect(pTimeDomains.includes(vk.VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR)).to.equal(kind !== 'headless');
      });

      test('display timing honours desired times, and reports each frame once', async () => {
        const { device, chain, now } = await openTimed(kind, 0);
        const desired = now() + 90_000_000n;
        await chain.frame(1, googleTime(11));
        await chain.show(2, googleTime(12, desired));
        const past = () => vkCheck(vk.vkGetPastPresentationTimingGOOGLE(device, chain.handle));
        const [first, second] = past();
        expect([first.presentID, second.presentID, second.desiredPresentTime]).to.deep.equal([11, 12, desired]);
        expectAscending([desired, second.actualPresentTime]);
        expectAscending([first.actualPresentTime, second.earliestPresentTime, second.actualPresentTime]);
        expect(past()).to.deep.equal([]);
      });

      test('low latency wakes each frame, and reports its markers in order', async () => {
        const { rig, device, chain } = await openTimed(kind, 0, {
          pNext: [link('SWAPCHAIN_LATENCY_CREATE_INFO_NV', { latencyModeEnable: true })],
        });
        const signalSemaphore = rig.timeline();
        vkCheck(vk.vkSetLatencySleepModeNV(device, chain.handle, { lowLatencyMode: true }));
        vk.vkQueueNotifyOutOfBandNV(rig.queue, { queueType: vk.VK_OUT_OF_BAND_QUEUE_TYPE_RENDER_NV });
        for (const id of range(5, 1)) {
          const mark = (marker) => vk.vkSetLatencyMarkerNV(device, chain.handle, { presentID: id, marker });
          vkCheck(vk.vkLatencySleepNV(device, chain.handle, { signalSemaphore, value: id }));
          vkCheck(await vk.vkWaitSemaphores(device, { pSemaphores: [signalSemaphore], pValues: [id] }, vk.UINT64_MAX));
          mark(vk.VK_LATENCY_MARKER_SIMULATION_START_NV);
          vkCheck(
            vk.vkQueueSubmit(
              rig.queue,
              [{ pNext: [link('LATENCY_SUBMISSION_PRESENT_ID_NV', { presentID: id })] }],
              null,
            ),
          );
          mark(vk.VK_LATENCY_MARKER_PRESENT_START_NV);
          await chain.frame(id);
        }
        await chain.wait(5);
        const { pTimings } = vk.vkGetLatencyTimingsNV(device, chain.handle);
        expect(pTimings.map(({ presentID }) => Number(presentID))).to.deep.equal(range(5, 1));
        for (const report of pTimings)
          expectAscending([
            1n,
            report.simStartTimeUs,
            report.driverStartTimeUs,
            report.presentStartTimeUs,
            report.gpuRenderEndTimeUs,
          ]);
      });
    });
  }

  test('a relative target is ignored on a swapchain’s first present, and honoured on its second', async () => {
    const flags = vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT;
    const { window, chain, clock, timeline } = await openStepped({ flags });
    const inHalfASecond = timing({
      flags: vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT,
      targetTime: 5e8,
    });
    chain.push(1);
    await clock.step(2);
    const next = window.createSwapchain({ flags, oldSwapchain: chain.handle });
    for (const id of [2, 3]) next.push(id, inHalfASecond);
    await clock.step(40);
    expect(timeline().map(([, refresh]) => refresh)).to.deep.equal([2, 4, 34]);
  });

  describe('the earliest present time', () => {
    const REFRESH = 1e9 / 60;

    /**
     * Presents two frames that render at once, the second with a desired time. The GPU then gets other work, which
     * delays their display. Gives the times of both, in refreshes from the start.
     */
    async function presentTwo({ desired, otherWork }) {
      const { device, chain, clock } = await openStepped({ minImageCount: 3 });
      const start = clock.now();
      chain.push(1, googleTime(1));
      chain.push(2, googleTime(2, BigInt(Math.round(start + desired * REFRESH))));
      clock.gpuTime = otherWork * REFRESH;
      chain.push(3);
      await clock.step(12);
      const inRefreshes = (time) => Math.round(((Number(time) - start) / REFRESH) * 100) / 100;
      return vkCheck(vk.vkGetPastPresentationTimingGOOGLE(device, chain.handle)).map((past) => ({
        earliest: inRefreshes(past.earliestPresentTime),
        actual: inRefreshes(past.actualPresentTime),
      }));
    }

    for (const [title, options, first, earliest, actual] of [
      ['of a frame that is held is the refresh after the previous image’s', { desired: 8, otherWork: 0 }, 2, 3, 8],
      ['does not precede a previous image that was displayed late', { desired: 8, otherWork: 5.5 }, 5.5, 5.5, 8],
      ['is the actual one where the desired time held nothing back', { desired: 1, otherWork: 5.5 }, 5.5, 5.5, 5.5],
    ]) {
      test(title, async () => {
        expect(await presentTwo(options)).to.deep.equal([
          { earliest: first, actual: first },
          { earliest, actual },
        ]);
      });
    }
  });

  test('after a loss, each query gives one of the results that it has', async () => {
    const flags = vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT;
    const { rig, device, chain, control } = await openStepped({ flags }, {}, { ownGpu: true });
    const ask = () => [
      vk.vkGetSwapchainTimingPropertiesEXT(device, chain.handle)[0],
      vk.vkGetSwapchainTimeDomainPropertiesEXT(device, chain.handle)[0],
      vk.vkGetPastPresentationTimingEXT(device, { swapchain: chain.handle })[0],
    ];
    rig.gpu.destroy();
    await rig.gpu.lost;
    expect(ask()).to.deep.equal([vk.VK_SUCCESS, vk.VK_SUCCESS, vk.VK_ERROR_DEVICE_LOST]);
    control.lose();
    expect(ask()).to.deep.equal([vk.VK_ERROR_SURFACE_LOST_KHR, vk.VK_ERROR_SURFACE_LOST_KHR, vk.VK_ERROR_DEVICE_LOST]);
  });

  test('the monotonic domain is the clock of performance.now()', async () => {
    const { device, physicalDevice } = await createRig();
    const timeDomain = vk.VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR;
    expect(vkCheck(vk.vkGetPhysicalDeviceCalibrateableTimeDomainsKHR(physicalDevice))).to.include(timeDomain);
    const before = BigInt(Math.floor(performance.now() * 1e6));
    const [[time]] = vkCheck(vk.vkGetCalibratedTimestampsEXT(device, [{ timeDomain }]));
    expectAscending([before, time, BigInt(Math.ceil(performance.now() * 1e6))]);
  });

  test('the present barrier puts two canvases’ frames into the same rendering updates', async () => {
    const rig = await createRig();
    const updates = countUpdates();
    const windows = range(2).map(() => rig.window('canvas').watch(() => ({ update: updates.finished })));
    await Promise.all(
      windows.map(async (window, slowness) => {
        const chain = window.createSwapchain({ pNext: [inBarrier] });
        for (const id of range(8, 1)) {
          await window.refreshes(3 * slowness);
          await chain.frame(id);
        }
        await chain.wait(8);
      }),
    );
    const [fast, slow] = windows.map(({ pictures }) => pictures.map(({ update }) => update));
    expect(fast).to.have.length(8).and.to.deep.equal(slow);
  });
});
