/** What real pages do around their frame loops, and must be able to do with the library too. */
import { expect } from 'chai';
import { paceCanvas } from 'webgpu-wsi/presenter';
import { PredictingHistory } from '../../dist/presenter/predicting-history.js';
import { clear, colorOf } from '../support/chain.js';
import { runOwnLoop, usualGap } from '../support/own-loop.js';
import { addCanvas } from '../support/page.js';
import { drawFrame, keepDrawing, openQuietly } from '../support/presenter.js';
import { getSharedGpu } from '../support/rig.js';
import { defer, delay, range, refreshes, replace, test, track, until } from '../support/scope.js';

const format = navigator.gpu.getPreferredCanvasFormat();

function pace(options, canvas = addCanvas()) {
  const pacing = paceCanvas(canvas, options);
  defer(() => refreshes(2));
  defer(() => pacing.stop());
  return canvas;
}

/** Runs `step` again and again until the case ends. */
function repeat(step) {
  let isOver = false;
  const running = (async () => {
    while (!isOver) await step();
  })();
  defer(() => ((isOver = true), running));
}

/** Wraps the page's frame requests and timers as zone.js does: a callback runs in the zone in which it was asked for. */
function installZones() {
  const zone = { isInside: false, checks: 0 };
  zone.run = (isInside, action) => {
    const outer = zone.isInside;
    zone.isInside = isInside;
    try {
      return action();
    } finally {
      zone.isInside = outer;
    }
  };
  for (const name of ['requestAnimationFrame', 'setTimeout']) {
    const original = globalThis[name];
    replace(globalThis, name, (callback, ...rest) => {
      const { isInside } = zone;
      return original((time) => ((zone.checks += isInside), zone.run(isInside, () => callback(time))), ...rest);
    });
  }
  return zone;
}

function cancelEveryRequest() {
  for (let id = requestAnimationFrame(() => {}), last = id - 5000; id > Math.max(last, 0); id--)
    cancelAnimationFrame(id);
}

describe('A paced canvas', () => {
  const CLEARINGS = {
    'a new width': (canvas) => canvas.width++,
    'the width that it has': (canvas) => Object.assign(canvas, { width: canvas.width }),
    'a height attribute': (canvas) => canvas.setAttribute('height', canvas.height + 1),
    'a configuration': (canvas, device) => canvas.getContext('webgpu').configure({ device, format }),
    'a new width, offscreen': (canvas) => canvas.width++,
  };
  for (const [title, clearCanvas] of Object.entries(CLEARINGS)) {
    test(`is drawn in the very next refresh after ${title}, and then keeps its cap`, async () => {
      const device = await getSharedGpu();
      const canvas = pace({ maxFps: 7 }, /offscreen/.test(title) ? new OffscreenCanvas(8, 8) : undefined);
      const loop = runOwnLoop(canvas, device);
      defer(loop.stop);
      await until(() => loop.times.length > 2);
      for (const round of range(20)) {
        await delay(0);
        clearCanvas(canvas, device);
        const time = await new Promise(requestAnimationFrame);
        expect(loop.times.at(-1), `round ${round}`).to.equal(time);
      }
      const { length } = loop.times;
      await until(() => loop.times.length > length, 20);
      await until(() => loop.times.length > length + 3);
      expect(usualGap(loop.times.slice(length))).to.be.within(8, 9);
    });
  }

  test('keeps its cap under an engine that writes the size in every frame', async () => {
    const canvas = pace({ maxFps: 20 });
    const { context, times, stop } = runOwnLoop(canvas, await getSharedGpu());
    defer(stop);
    replace(context, 'getCurrentTexture', () => {
      canvas.width = 32;
      return GPUCanvasContext.prototype.getCurrentTexture.call(context);
    });
    await until(() => times.length > 10);
    expect(usualGap(times)).to.equal(3);
  });

  test('caps a loop that awaits the GPU between its frames, and no other loop of that form', async () => {
    const device = await getSharedGpu();
    const context = pace({ maxFps: 5 }).getContext('webgpu');
    context.configure({ device, format });
    const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));
    const drawn = [];
    const others = [];
    repeat(async () => {
      const id = drawn.push(await nextFrame());
      device.queue.submit([clear(device, context.getCurrentTexture(), colorOf(id))]);
      await device.queue.onSubmittedWorkDone();
    });
    repeat(async () => {
      others.push(await nextFrame());
      await delay(0);
    });
    await until(() => drawn.length > 7);
    expect([usualGap(drawn), usualGap(others)]).to.deep.equal([12, 1]);
  });

  test('cancels a held request by an id that has become text', async () => {
    const loop = runOwnLoop(pace({ maxFps: 5 }), await getSharedGpu());
    await until(() => loop.times.length === 2);
    await refreshes(2);
    cancelAnimationFrame(String(loop.request));
    const { length } = loop.times;
    await refreshes(20);
    loop.stop();
    expect(loop.times).to.have.length(length);
  });

  for (const options of [{}, { maxFps: 10 }]) {
    test(`keeps out of a zone that its loop has left, with ${JSON.stringify(options)}`, async () => {
      const device = await getSharedGpu();
      // The clock of an earlier case has to come to rest, so that this one starts it inside the zone.
      await refreshes(15);
      const zone = installZones();
      const context = zone.run(true, () => pace(options)).getContext('webgpu');
      context.configure({ device, format });
      let frames = 0;
      let request = 0;
      const frame = () => {
        request = zone.run(false, () => requestAnimationFrame(frame));
        device.queue.submit([clear(device, context.getCurrentTexture(), colorOf(++frames))]);
      };
      zone.run(true, () => requestAnimationFrame(frame));
      defer(() => cancelAnimationFrame(request));
      await until(() => frames > 3);
      zone.checks = 0;
      await refreshes(30);
      expect(zone.checks).to.equal(0);
      zone.run(true, () => requestAnimationFrame(() => {}));
      await refreshes(30);
      // The page's request, and the one that marks the end of its callback.
      expect(zone.checks).to.equal(2);
    });
  }

  test('paces a new loop after the page has cancelled every request', async () => {
    const device = await getSharedGpu();
    const canvas = pace({ maxFps: 20 });
    const first = runOwnLoop(canvas, device, { afterDraw: (count) => count === 3 && cancelEveryRequest() });
    while (first.times.length < 3) await delay(20);
    await refreshes(10);
    const { times, stop } = runOwnLoop(canvas, device);
    defer(stop);
    await until(() => times.length > 10);
    expect([first.times.length, usualGap(times)]).to.deep.equal([3, 3]);
  });
});

describe('A presenter', () => {
  /** How many of the next frames were displayed in the refresh after the one before. */
  async function usualDisplayGap(presenter) {
    const frames = [];
    while (frames.length < 20) frames.push(await drawFrame(presenter));
    return usualGap(await Promise.all(frames.map(({ displayed }) => displayed)));
  }

  for (const direct of [false, true]) {
    describe(direct ? 'with no copy' : 'with a swapchain', () => {
      test('has the full rate after the page has cancelled every request and timer of the last', async () => {
        const timers = [];
        const original = setTimeout;
        replace(globalThis, 'setTimeout', (...args) => (timers.push(original(...args)), timers.at(-1)));
        const first = await openQuietly({ direct });
        const state = keepDrawing(first.presenter);
        await until(() => state.latest?.presentId > 5);
        await delay(0);
        first.presenter.destroy();
        cancelEveryRequest();
        timers.forEach(clearTimeout);
        expect(await usualDisplayGap((await openQuietly({ direct })).presenter)).to.equal(1);
      });

      test('goes on after the page has cancelled every request', async () => {
        const { presenter } = await openQuietly({ direct });
        await drawFrame(presenter);
        cancelEveryRequest();
        expect(await usualDisplayGap(presenter)).to.equal(1);
      });

      test('without lowLatency, starts no two frames without a frame callback of the page between them', async () => {
        const { presenter } = await openQuietly({ direct, lowLatency: false });
        await drawFrame(presenter);
        let count = 0;
        repeat(async () => (await refreshes(), count++));
        // The GPU's news comes late for every third frame, so that images come free between refreshes.
        const { queue } = presenter.device;
        const done = queue.onSubmittedWorkDone.bind(queue);
        let news;
        replace(queue, 'onSubmittedWorkDone', () => (news = Promise.all([news, done(), count % 3 || delay(40)])));
        const seen = [];
        while (seen.length < 60) seen.push((await drawFrame(presenter), count));
        expect(new Set(seen).size).to.equal(seen.length);
      });
    });
  }

  for (const lowLatency of [false, true]) {
    test(`runs a frame callback that a slow first frame asks for before the second, with lowLatency ${lowLatency}`, async () => {
      const { presenter } = await openQuietly({ lowLatency });
      const frame = await presenter.nextFrame();
      const asked = track(refreshes());
      for (const end = performance.now() + 200; performance.now() < end;);
      frame.present();
      await presenter.nextFrame();
      expect(asked.done).to.equal(true);
    });
  }

  it('predicts times that only rise while the latency falls, and then are right again', () => {
    const history = new PredictingHistory();
    const refresh = 1000 / 60;
    const errors = [];
    let last = 0;
    for (const id of range(90, 1)) {
      const startedAt = id * refresh;
      const predicted = history.predict(startedAt);
      const displayedAt = startedAt + (id < 40 ? 4 : 1) * refresh;
      expect(predicted, `frame ${id}`).to.be.above(last);
      errors.push((last = predicted) - displayedAt);
      history.notePresent(id, { startedAt });
      history.noteDisplay(id, displayedAt);
    }
    for (const error of [errors[30], errors[89]]) expect(error).to.be.closeTo(0, 1e-6);
  });
});
