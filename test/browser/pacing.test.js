import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createSteppedClock } from 'webgpu-wsi/testing';
import { RefreshEstimator } from '../../dist/swapchain/refresh-estimator.js';
import { openStepped } from '../support/rig.js';
import { range, test } from '../support/scope.js';
import { FIFO, googleTime, MAILBOX, timing } from '../support/structs.js';

const { vkCheck } = vk;
const PERIOD = 1e9 / 60;
const gaps = (values) => values.slice(1).map((value, index) => value - values[index]);
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

describe('The refresh estimate', () => {
  function random(seed) {
    return () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  }

  /** Feeds the timestamps of `seconds` of frames, spoilt in the ways given. */
  function feed(
    estimator,
    rate,
    seconds,
    { grain = 1, jitter = 0, missed = 0, every = 1, busy = false, seed = 1 } = {},
  ) {
    const next = random(seed);
    const frames = range(Math.ceil(rate * seconds) + 1).filter((frame) => frame % every === 0 && next() >= missed);
    const times = frames.map(
      (frame) => Math.floor((seed * 1e5 + (frame * 1e9) / rate + (next() - 0.5) * 2 * jitter) / grain) * grain,
    );
    for (const gap of gaps(times)) estimator.add(gap, busy);
    return 1e9 / estimator.duration;
  }

  const CONDITIONS = {
    'exact timestamps': {},
    'timers of 1 ms': { grain: 1e6 },
    'jitter of 0.3 ms': { jitter: 3e5 },
    'a fifth of the frames missed': { missed: 0.2 },
    'coarse timers, jitter and missed frames': { grain: 1e5, jitter: 3e5, missed: 0.1 },
  };
  for (const rate of [60, 59.94, 120, 144, 240]) {
    for (const [title, conditions] of Object.entries(CONDITIONS)) {
      it(`is within 0.5 % of ${rate} Hz after a second, with ${title}`, () => {
        for (const seed of range(20, 1))
          expect(feed(new RefreshEstimator(), rate, 1, { ...conditions, seed }) / rate, `seed ${seed}`).to.be.closeTo(
            1,
            0.005,
          );
      });
    }
  }

  for (const [from, to] of [
    [60, 144],
    [144, 60],
    [120, 60],
    [60, 120],
    [60, 59.94],
    [240, 144],
  ]) {
    it(`follows a change from ${from} to ${to} Hz`, () => {
      const estimator = new RefreshEstimator();
      feed(estimator, from, 1);
      expect(feed(estimator, to, 1.2, { jitter: 1e5 }) / to).to.be.closeTo(1, 0.0005);
    });
  }

  it('does not take a slow application for a slow display', () => {
    const estimator = new RefreshEstimator();
    feed(estimator, 120, 1);
    expect(feed(estimator, 120, 3, { every: 3, busy: true })).to.be.closeTo(120, 0.1);
  });
});

describe('Target times', () => {
  const TIMED = { flags: vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT };
  const RELATIVE = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
  const NEAREST = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT;

  /** The refreshes at which 12 frames are displayed. */
  async function refreshesOf(target) {
    const { chain, clock, timeline } = await openStepped(TIMED);
    (async () => {
      for (const id of range(12, 1)) chain.present(vkCheck(await chain.acquire()), id, target(id));
    })();
    await clock.step(60);
    return timeline().map(([, refresh]) => refresh);
  }

  const at24 = (id) => 1e9 + 10 * PERIOD + (id * 1e9) / 24;
  for (const [extension, target] of Object.entries({
    EXT: (id) => timing({ targetTime: at24(id) }),
    GOOGLE: (id) => googleTime(id, at24(id)),
  })) {
    test(`24 frames a second on 60 Hz make an exact 3:2 cadence, through ${extension}`, async () => {
      expect(await refreshesOf(target)).to.deep.equal([13, 15, 18, 20, 23, 25, 28, 30, 33, 35, 38, 40]);
    });
  }

  for (const [refreshes, flags, expected] of [
    [2, 0, 2],
    [2.1, 0, 3],
    [2.4, NEAREST, 2],
    [2.6, NEAREST, 3],
  ]) {
    test(`a relative target of ${refreshes} refreshes${flags ? ', to the nearest,' : ''} gives ${expected}`, async () => {
      const shown = await refreshesOf(() => timing({ targetTime: refreshes * PERIOD, flags: RELATIVE | flags }));
      expect(gaps(shown)).to.deep.equal(Array(11).fill(expected));
    });
  }

  test('a relative target counts from the display of a frame that the GPU has made late', async () => {
    const { chain, clock, control } = await openStepped(TIMED);
    await clock.step(1);
    clock.gpuTime = 3.5 * PERIOD;
    chain.push(1);
    clock.gpuTime = 0;
    chain.push(2, timing({ targetTime: 2 * PERIOD, flags: RELATIVE }));
    await clock.step(10);
    const [first, second] = control.log.map(({ time }) => Number(time));
    expect((second - first) / PERIOD).to.be.within(2, 3);
  });

  test('a relative target passes in a hidden tab too', async () => {
    const { chain, clock } = await openStepped(TIMED);
    chain.push(1);
    await clock.stall(10);
    chain.push(2, timing({ targetTime: PERIOD, flags: RELATIVE }));
    await clock.stall(30);
    expect(await chain.wait(2, 0)).to.equal(vk.VK_SUCCESS);
  });

  test('latest ready skips to the newest frame whose time has come', async () => {
    const { chain, clock, timeline } = await openStepped({
      ...TIMED,
      presentMode: vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
    });
    [4.2, 4.8, 7].forEach((refresh, index) => chain.push(index + 1, timing({ targetTime: 1e9 + refresh * PERIOD })));
    await clock.step(9);
    expect(timeline()).to.deep.equal([
      [2, 5],
      [3, 7],
    ]);
  });

  test('histories are bounded', async () => {
    const { device, chain, clock } = await openStepped();
    for (const id of range(100, 1)) {
      vk.vkSetLatencyMarkerNV(device, chain.handle, { presentID: id });
      chain.push(id, googleTime(id));
      await clock.step(1);
    }
    await clock.step(2);
    expect(
      vkCheck(vk.vkGetPastPresentationTimingGOOGLE(device, chain.handle)).map(({ presentID }) => presentID),
    ).to.deep.equal(range(64, 37));
    expect(vk.vkGetLatencyTimingsNV(device, chain.handle).pTimings).to.have.length(64);
  });

  test('the timing counter rises when the rate changes, and only then', async () => {
    const { device, chain, clock } = await openStepped(TIMED);
    const properties = () => vkCheck(vk.vkGetSwapchainTimingPropertiesEXT(device, chain.handle));
    const [, counter] = properties();
    chain.push(1);
    await clock.step(10);
    expect(properties()[1]).to.equal(counter);
    clock.refreshRate = 100;
    expect([properties()[0].refreshDuration, properties()[1]]).to.deep.equal([10_000_000n, counter + 1n]);
  });
});

describe('The pacer', () => {
  /** Each returns the function that waits for a frame's start. */
  const INTERFACES = {
    'NV low latency'({ rig, device, chain }, isOn, maxFps) {
      const signalSemaphore = rig.timeline();
      vk.vkSetLatencySleepModeNV(device, chain.handle, {
        lowLatencyMode: isOn,
        minimumIntervalUs: maxFps && Math.round(1e6 / maxFps),
      });
      return (value) => {
        vk.vkLatencySleepNV(device, chain.handle, { signalSemaphore, value });
        return vk.vkWaitSemaphores(device, { pSemaphores: [signalSemaphore], pValues: [value] }, Infinity);
      };
    },
    'AMD anti-lag':
      ({ device }, isOn, maxFPS) =>
      () =>
        vk.vkAntiLagUpdateAMD(device, {
          mode: isOn ? vk.VK_ANTI_LAG_MODE_ON_AMD : vk.VK_ANTI_LAG_MODE_OFF_AMD,
          maxFPS,
        }),
  };

  for (const [name, connect] of Object.entries(INTERFACES)) {
    /** Runs a loop whose costs are in refreshes. Returns, for its last 60 frames, their gaps and their latency. */
    async function run({ cpu = 0, gpu = 0, isOn = true, maxFps = 0, presentMode = FIFO }) {
      const context = await openStepped({ presentMode }, { clock: createSteppedClock({ gpuTime: gpu * PERIOD }) });
      const { chain, clock, control } = context;
      const sleep = connect(context, isOn, maxFps);
      const startedAt = [];
      (async () => {
        for (const id of range(90, 1)) {
          await sleep(id);
          startedAt[id] = clock.now();
          const index = vkCheck(await chain.acquire());
          clock.spend(cpu * PERIOD);
          chain.present(index, id);
        }
      })();
      await clock.step(300);
      const log = control.log.slice(-61);
      expect(log.at(-1).presentId).to.equal(90n);
      return {
        gaps: gaps(log.map(({ refresh }) => refresh)),
        interval: Number(log[60].time - log[0].time) / 60 / PERIOD,
        latency: median(log.map(({ presentId, time }) => (Number(time) - startedAt[presentId]) / PERIOD)),
      };
    }

    describe(name, () => {
      test('shows a light frame one refresh after it starts, where an unpaced loop takes three', async () => {
        const paced = await run({ cpu: 0.1, gpu: 0.1 });
        const unpaced = await run({ cpu: 0.1, gpu: 0.1, isOn: false });
        expect(paced.gaps).to.deep.equal(Array(60).fill(1));
        expect(paced.latency).to.be.closeTo(1, 0.01);
        expect(unpaced.latency).to.be.closeTo(2.9, 0.11);
      });

      for (const presentMode of [FIFO, MAILBOX]) {
        test(`keeps a slow GPU fed with no frame waiting for it, in mode ${presentMode}`, async () => {
          const { interval, latency } = await run({ cpu: 0.3, gpu: 2.2, presentMode });
          expect(interval).to.be.closeTo(2.2, 0.02);
          expect(latency).to.be.within(2.5, 2.7);
        });
      }

      test('does not serialise a CPU and a GPU that each take most of a refresh', async () => {
        const { gaps, latency } = await run({ cpu: 0.6, gpu: 0.6 });
        expect(gaps).to.deep.equal(Array(60).fill(1));
        // The GPU is done at 1.2, but the thread hears of it only when it has submitted the next frame.
        expect(latency).to.be.closeTo(1.6, 0.01);
      });

      test('still starts frames at the tick after a slow first frame', async () => {
        const context = await openStepped({}, { clock: createSteppedClock({ gpuTime: 1.5 * PERIOD }) });
        const { chain, clock } = context;
        const sleep = connect(context, true, 0);
        const phases = [];
        (async () => {
          for (const id of range(6, 1)) {
            await sleep(id);
            phases.push(Math.round((100 * (clock.now() - 1e9)) / PERIOD) % 100);
            chain.push(id);
            clock.gpuTime = 0.1 * PERIOD;
            await chain.wait(id);
          }
        })();
        await clock.step(20);
        expect(phases).to.deep.equal(Array(6).fill(0));
      });

      test('with a cap of 30 shows a frame at every second refresh', async () => {
        expect((await run({ cpu: 0.1, maxFps: 30 })).gaps).to.deep.equal(Array(60).fill(2));
      });

      test('with a cap of 24 makes a 3:2 cadence', async () => {
        expect((await run({ maxFps: 24 })).gaps.join('')).to.match(/^(23){30}$|^(32){30}$/);
      });
    });
  }
});
