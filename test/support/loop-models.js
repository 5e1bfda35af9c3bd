/** Frame loops on the stepped clock, in a model of a browser: the pacer's, and the two that people write by hand. */
import { createSteppedClock } from 'webgpu-wsi/testing';
import { Pacer } from '../../dist/pacing/pacer.js';
import { FrameStarter } from '../../dist/pacing/starter.js';
import { FrameClock } from '../../dist/swapchain/frame-clock.js';
import { median } from './scope.js';

/** The share of a refresh after which the compositor has had its turn. Chromium's lies between 0.72 and 0.84. */
const DEADLINE = 0.8;

/**
 * The compositor has one turn in each refresh, and gives them to the frames in order. A picture leaves it once the GPU
 * is done too. The page gets no animation frame while two of its frames wait for a turn, or for the GPU.
 */
class Browser {
  frames = [];
  #uncarried;
  #callbacks = [];
  #lastTurn = 0;

  constructor(refreshRate, costsOf) {
    const clock = (this.clock = createSteppedClock({ refreshRate }));
    Object.assign(this, { costsOf, period: 1e9 / refreshRate, origin: clock.now() });
    this.frameClock = new FrameClock({
      now: () => clock.now(),
      // Timers ring at whole milliseconds.
      at: (time, callback) => clock.at(clock.now() + Math.ceil((time - clock.now()) / 1e6) * 1e6, callback),
      isHidden: () => false,
      requestFrame: (callback) => this.#callbacks.push(callback),
    });
    this.frameClock.estimator.assume(this.period);
    clock.requestFrame(this.#update);
  }

  /** The time in refreshes. */
  get now() {
    return (this.clock.now() - this.origin) / this.period;
  }

  get waitingFrames() {
    return Number(!!this.#uncarried);
  }

  onEachFrame(callback) {
    this.#callbacks.push(() => (this.onEachFrame(callback), callback()));
  }

  /** Does a frame's work on the CPU, and hands the rest to the GPU. */
  draw(onFinished) {
    const { cpu, gpu } = this.costsOf(this.now);
    const frame = { start: this.now };
    this.clock.spend(cpu * this.period);
    frame.finish = Math.max(this.now, this.frames.at(-1)?.finish ?? 0) + gpu;
    this.clock.afterGpu(gpu * this.period, () => onFinished?.());
    this.frames.push((this.#uncarried = frame));
  }

  #update = (time) => {
    this.clock.requestFrame(this.#update);
    const carried = this.frames.slice(-3).filter(({ picture, finish }) => picture && finish > this.now);
    if (this.#lastTurn > this.clock.refresh || carried.length > 1) return;
    for (const callback of this.#callbacks.splice(0)) callback(time);
    if (!this.#uncarried) return;
    this.#lastTurn = Math.max(this.#lastTurn + 1, Math.floor(this.now + 1 - DEADLINE));
    this.#uncarried.picture = Math.max(this.#lastTurn, this.now, this.#uncarried.finish);
    this.#uncarried = undefined;
  };
}

function outputOf(browser, cadence) {
  return {
    clock: browser.frameClock,
    cadence,
    isClosed: () => false,
    waitingFrames: () => browser.waitingFrames,
    afterGpuWork: (callback) => browser.clock.afterGpu(0, callback),
  };
}

const LOOPS = {
  plain: (browser) => browser.onEachFrame(() => browser.draw()),
  careful(browser) {
    let isBusy = false;
    browser.onEachFrame(() => {
      if (isBusy) return;
      isBusy = true;
      browser.draw(() => (isBusy = false));
    });
  },
  /** As the presenter, which may start a frame at any time. */
  free(browser) {
    const starter = new FrameStarter(outputOf(browser, 'refreshes'));
    starter.pacer.configure(true, 0);
    const frame = () => {
      browser.draw(() => starter.pacer.finished());
      starter.pacer.presented();
      queueMicrotask(() => starter.sleep(frame));
    };
    starter.sleep(frame);
  },
  /** As paceCanvas, which can only take an animation frame or leave it. */
  ticks(browser) {
    const { clock, frameClock } = browser;
    const pacer = new Pacer(outputOf(browser, 'ticks'));
    pacer.configure(true, 0);
    const tick = () => {
      if (pacer.startTime(clock.now(), true) > clock.now()) return;
      pacer.started(clock.now(), true);
      browser.draw(() => pacer.finished());
      pacer.presented();
    };
    frameClock.drive({ tick, isActive: () => true, isBehind: () => browser.frames.at(-1)?.finish > browser.now });
  },
};

/**
 * Runs a loop until the refresh `to`. `costsOf` gives the `cpu` and `gpu` of a frame that starts at a time. Of the frames
 * since `from`, it returns the `rate` of pictures, their median `latency`, and the `starts`. The unit is a refresh.
 */
export async function runModel(loop, refreshRate, costsOf, from, to) {
  const browser = new Browser(refreshRate, costsOf);
  LOOPS[loop](browser);
  await browser.clock.step(to);
  const shown = browser.frames.filter(({ start, picture }) => picture && start >= from);
  return {
    rate: (shown.length - 1) / (shown.at(-1).start - shown[0].start),
    latency: median(shown.map(({ start, picture }) => picture - start)),
    starts: shown.map(({ start }) => start),
  };
}
