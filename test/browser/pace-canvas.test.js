import { expect } from 'chai';
import { paceCanvas } from 'webgpu-wsi/presenter';
import { clear, colorOf } from '../support/chain.js';
import { runOwnLoop, usualGap } from '../support/own-loop.js';
import { addCanvas, screenshot } from '../support/page.js';
import { getSharedGpu } from '../support/rig.js';
import { defer, delay, refreshes, replace, spy, test, until } from '../support/scope.js';

const patchable = () => [requestAnimationFrame, cancelAnimationFrame, GPUCanvasContext.prototype.getCurrentTexture];
const NATIVE = patchable();

function pace(options, canvas = addCanvas()) {
  const pacing = paceCanvas(canvas, options);
  defer(() => pacing.stop());
  return { canvas, pacing };
}

async function open(options, { device, style, ...loopOptions } = {}) {
  const { canvas, pacing } = pace(options, addCanvas(32, 16, style));
  const loop = runOwnLoop(canvas, device ?? (await getSharedGpu()), loopOptions);
  defer(loop.stop);
  return { canvas, pacing, loop };
}

/** The usual gap between a loop's next frames, in refreshes. */
async function gapOf({ times }, count = 10) {
  const first = times.length;
  await until(() => times.length >= first + count);
  return usualGap(times.slice(first));
}

/** An animation that draws to no paced canvas. Returns the times of its frames. */
function animate(request = (callback) => requestAnimationFrame(callback)) {
  const times = [];
  let isOver = false;
  request(function frame(time) {
    if (isOver) return;
    request(frame);
    times.push(time);
  });
  defer(() => (isOver = true));
  return times;
}

/** Resolves in a task after a frame's request has been held back once, with a cap of 5 for far longer to go. */
async function untilHeld(loop) {
  const { length } = loop.times;
  await until(() => loop.times.length > length);
  await refreshes(2);
}

describe('paceCanvas', () => {
  afterEach(async () => {
    await refreshes(2);
    expect(patchable()).to.have.ordered.members(NATIVE);
  });

  test('leaves a light engine its full rate and its own context, and counts its frames', async () => {
    const encoders = spy(await getSharedGpu(), 'createCommandEncoder');
    const { canvas, pacing, loop } = await open();
    expect(await gapOf(loop, 30)).to.equal(1);
    loop.stop();
    const frames = loop.times.length;
    await until(() => pacing.statistics.displayed === frames);
    expect(pacing.statistics).to.include({ presented: frames, dropped: 0 });
    expect(pacing.statistics.latency).to.be.above(0);
    expect(encoders).to.have.length(frames);
    expect(loop.context).to.be.instanceOf(GPUCanvasContext).and.to.equal(canvas.getContext('webgpu'));
    expect((await screenshot()).at(5, 5)).to.deep.equal([255, frames, 0, 255]);
  });

  for (const options of [{ maxFps: 20 }, { maxFps: 20, lowLatency: false }]) {
    for (const asksLast of [false, true]) {
      const title = `${JSON.stringify(options)} caps an engine that asks ${asksLast ? 'after' : 'before'} it draws`;
      test(`${title}, and no other animation`, async () => {
        const { loop } = await open(options, { asksLast });
        const other = animate();
        const native = animate((callback) => NATIVE[0].call(globalThis, callback));
        expect(await gapOf(loop)).to.equal(3);
        await delay(0);
        expect(other).to.deep.equal(native);
        expect(native).to.include.members(loop.times);
      });
    }
  }

  test('caps a loop that awaits each frame, and draws in a microtask', async () => {
    const device = await getSharedGpu();
    const context = pace({ maxFps: 20 }).canvas.getContext('webgpu');
    context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
    const times = [];
    while (times.length < 10) {
      times.push(await new Promise(requestAnimationFrame));
      device.queue.submit([clear(device, context.getCurrentTexture(), colorOf(1))]);
    }
    expect(usualGap(times)).to.equal(3);
  });

  test('lets no work pile up on a GPU that is behind, unless lowLatency is off', async () => {
    const device = await getSharedGpu();
    const unanswered = [];
    replace(device.queue, 'onSubmittedWorkDone', () => new Promise((resolve) => unanswered.push(resolve)));
    defer(() => unanswered.forEach((answer) => answer()));
    const paced = await open();
    const unpaced = await open({ lowLatency: false });
    await until(() => unpaced.loop.times.length >= 10);
    const { length } = paced.loop.times;
    expect(length).to.be.within(1, 2);
    unanswered.splice(0).forEach((answer) => answer());
    await until(() => paced.loop.times.length > length, 10);
  });

  describe('stop()', () => {
    test('lets the engine run free, and gives the browser its functions back', async () => {
      const { pacing, loop } = await open({ maxFps: 5 });
      await untilHeld(loop);
      pacing.stop();
      expect(requestAnimationFrame).to.equal(NATIVE[0]);
      expect(GPUCanvasContext.prototype.getCurrentTexture).to.equal(NATIVE[2]);
      const { length } = loop.times;
      await refreshes(2);
      expect(loop.times.length).to.be.above(length);
      expect(patchable()).to.have.ordered.members(NATIVE);
      expect(await gapOf(loop)).to.equal(1);
    });

    test('can be called twice, and the canvas can be paced anew while its engine runs', async () => {
      const { canvas, pacing, loop } = await open({ maxFps: 20 });
      expect(await gapOf(loop)).to.equal(3);
      pacing.stop();
      pace({ maxFps: 30 }, canvas);
      pacing.stop();
      expect(await gapOf(loop)).to.equal(2);
    });

    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      test(`frees each of two canvases alone, in the order ${order}`, async () => {
        const engines = [await open({ maxFps: 20 }), await open({ maxFps: 30 }, { style: 'left: 40px' })];
        const gaps = () => Promise.all(engines.map(({ loop }) => gapOf(loop)));
        const expected = [3, 2];
        expect(await gaps()).to.deep.equal(expected);
        for (const index of order) {
          engines[index].pacing.stop();
          expected[index] = 1;
          expect(await gaps()).to.deep.equal(expected);
        }
        expect(patchable()).to.have.ordered.members(NATIVE);
      });
    }

    test('keeps a wrapper that the page has put in front', async () => {
      const { pacing, loop } = await open({ maxFps: 20 });
      const inner = requestAnimationFrame;
      const wrapper = (globalThis.requestAnimationFrame = (callback) => inner(callback));
      defer(() => (globalThis.requestAnimationFrame = NATIVE[0]));
      expect(await gapOf(loop)).to.equal(3);
      pacing.stop();
      expect(requestAnimationFrame).to.equal(wrapper);
      expect(await gapOf(loop)).to.equal(1);
    });
  });

  for (const stopsFirst of [false, true]) {
    test(`cancels a request that is held back${stopsFirst ? ', also after stop()' : ''}`, async () => {
      const { pacing, loop } = await open({ maxFps: 5 });
      await untilHeld(loop);
      const { length } = loop.times;
      if (stopsFirst) pacing.stop();
      loop.stop();
      await refreshes(20);
      expect(loop.times).to.have.length(length);
    });
  }

  test('works in a worker', async () => {
    const worker = new Worker(new URL('../support/paced-worker.js', import.meta.url), { type: 'module' });
    defer(() => worker.terminate());
    const canvas = addCanvas().transferControlToOffscreen();
    worker.postMessage(canvas, [canvas]);
    const { frames, ...report } = await new Promise((resolve, reject) =>
      Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }),
    );
    expect(report).to.deep.equal({ gaps: [3, 1], isNative: true });
    await refreshes(3);
    expect((await screenshot()).at(5, 5)).to.deep.equal([255, frames, 0, 255]);
  });

  describe('does not hang an engine', () => {
    test('whose device is lost, and paces its next one', async () => {
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      const { canvas, pacing, loop } = await open({ maxFps: 30 }, { device });
      await gapOf(loop);
      device.destroy();
      expect(await gapOf(loop)).to.equal(2);
      expect(pacing.statistics.dropped).to.be.above(0);
      loop.stop();
      const { displayed } = pacing.statistics;
      const next = runOwnLoop(canvas, await getSharedGpu());
      defer(next.stop);
      expect(await gapOf(next)).to.equal(2);
      expect(pacing.statistics.displayed).to.be.above(displayed);
    });

    test('whose GPU never answers', async () => {
      replace((await getSharedGpu()).queue, 'onSubmittedWorkDone', () => new Promise(() => undefined));
      const { loop } = await open();
      await until(() => loop.times.length > 3);
    });

    test('whose callback throws, and reports each exception as the browser would', async () => {
      const errors = [];
      const { onerror } = globalThis;
      globalThis.onerror = (...details) => !!errors.push(details.at(-1));
      defer(() => (globalThis.onerror = onerror));
      // The test runner logs them too.
      replace(console, 'error', () => undefined);
      const { loop } = await open({ maxFps: 20 }, { afterDraw: (number) => expect.fail(`Frame ${number}`) });
      const other = { times: animate() };
      expect(await Promise.all([gapOf(loop), gapOf(other)])).to.deep.equal([3, 1]);
      expect(errors.map(({ message }) => message)).to.deep.equal(loop.times.map((_, index) => `Frame ${index + 1}`));
    });

    test('that never configures the canvas, or takes it for WebGL', async () => {
      const unconfigured = pace({ maxFps: 5 });
      const other = pace({ maxFps: 5 });
      const context = unconfigured.canvas.getContext('webgpu');
      const request = (callback) =>
        requestAnimationFrame((time) => {
          callback(time);
          expect(() => context.getCurrentTexture()).to.throw(DOMException);
        });
      expect(await gapOf({ times: animate(request) })).to.equal(1);
      expect(unconfigured.pacing.statistics.presented).to.equal(0);
      expect(other.canvas.getContext('webgl2') ?? other.canvas.getContext('2d')).to.not.equal(null);
    });

    test('that unconfigures the canvas, or takes it out of the page', async () => {
      const device = await getSharedGpu();
      const configuration = { device, format: navigator.gpu.getPreferredCanvasFormat() };
      const { canvas, loop } = await open({}, { afterDraw: (number) => number % 2 && loop.context.unconfigure() });
      replace(loop.context, 'getCurrentTexture', function () {
        this.configure(configuration);
        return GPUCanvasContext.prototype.getCurrentTexture.call(this);
      });
      expect(await gapOf(loop)).to.equal(1);
      canvas.remove();
      expect(await gapOf(loop)).to.equal(1);
    });
  });

  test('refuses bad input with a clear error, and patches nothing', () => {
    const canvas = addCanvas();
    for (const [args, type, message] of [
      [[], TypeError, /takes a canvas/],
      [[{ canvas }], TypeError, /takes a canvas/],
      [[canvas, 20], TypeError, /options/],
      [[canvas, { maxFps: -1 }], RangeError, /maxFps is -1/],
      [[canvas, { maxFps: '20' }], RangeError, /maxFps is 20/],
      [[canvas, { maxFps: NaN }], RangeError, /maxFps is NaN/],
    ])
      expect(() => paceCanvas(...args)).to.throw(type, message);
    expect(patchable()).to.have.ordered.members(NATIVE);
    pace({}, canvas);
    expect(() => paceCanvas(canvas)).to.throw(DOMException, /paced already/);
    expect(() => requestAnimationFrame(null)).to.throw(TypeError);
  });
});
