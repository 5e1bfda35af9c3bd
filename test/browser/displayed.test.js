import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import 'webgpu-wsi/validation';
import { addCanvas, screenshot, sizeCanvas } from '../support/page.js';
import { drawFrame, openQuietly } from '../support/presenter.js';
import { defer, range, refreshes, test } from '../support/scope.js';

async function drawFrames(presenter, count) {
  const frames = [];
  while (frames.length < count) frames.push(await drawFrame(presenter));
  return frames;
}

const outcomesOf = (frames) => Promise.all(frames.map(({ displayed }) => displayed));

for (const direct of [false, true]) {
  describe(`frame.displayed${direct ? ', with direct' : ''}`, () => {
    test('is a time between the start of the frame and now, by which the frame is on the screen', async () => {
      const { presenter } = await openQuietly({ direct });
      for (const id of range(3, 1)) {
        const began = performance.now();
        const frame = await drawFrame(presenter);
        expect(frame.displayed).to.equal(frame.displayed);
        expect(await frame.displayed).to.be.within(began, performance.now());
        expect(presenter.statistics.displayed).to.equal(id);
        expect((await screenshot()).at(5, 5)).to.deep.equal([255, id, 0, 255]);
      }
    });

    test('can be read before the present, and long after it', async () => {
      const { presenter } = await openQuietly({ direct });
      const first = await presenter.nextFrame();
      const early = first.displayed;
      void first.texture;
      first.present();
      const times = [await early, ...(await outcomesOf(await drawFrames(presenter, 80)))];
      for (const time of times) expect(time).to.be.a('number');
      expect(times).to.deep.equal(times.toSorted((a, b) => a - b));
    });

    test('agrees with the statistics across resizes and a spell with no size', async () => {
      const { canvas, presenter } = await openQuietly({ direct });
      const outcomes = [];
      for (const width of [40, 48, 0, 56]) {
        for (let count = 0; count < 3; count++) outcomes.push((await drawFrame(presenter)).displayed);
        sizeCanvas(canvas, width, 16);
        if (width) continue;
        await Promise.all(outcomes);
        await refreshes(3);
        sizeCanvas(canvas, 20, 16);
      }
      const shown = (await Promise.all(outcomes)).filter((time) => time !== null);
      expect(shown).to.have.length(presenter.statistics.displayed).and.to.have.length.above(7);
    });

    test('is null for a frame that is given up, or that the presenter does not outlive', async () => {
      const { presenter } = await openQuietly({ direct });
      const frames = [await presenter.nextFrame(), await drawFrame(presenter)];
      presenter.destroy();
      expect(await outcomesOf(frames)).to.deep.equal([null, null]);
    });

    test('is null, and does not reject, when the device is lost', async () => {
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      const presenter = await createPresenter({ canvas: addCanvas(), device, direct });
      defer(() => presenter.destroy());
      const frame = await presenter.nextFrame();
      void frame.texture;
      device.destroy();
      frame.present();
      expect(await frame.displayed).to.equal(null);
    });

    test('makes no promise until it is read', async () => {
      const { presenter } = await openQuietly({ direct });
      const frame = await drawFrame(presenter);
      const promises = () => Object.values(frame.outcome).filter((value) => value instanceof Promise);
      expect(promises()).to.be.empty;
      const { displayed } = frame;
      expect(promises()).to.have.members([displayed]);
    });
  });
}

describe('frame.displayed, with MAILBOX', () => {
  test('is null for just those frames that a later one replaced', async () => {
    const { presenter } = await openQuietly({ presentMode: vk.VK_PRESENT_MODE_MAILBOX_KHR, lowLatency: false });
    const outcomes = [];
    while (outcomes.length < 200) outcomes.push((await drawFrame(presenter)).displayed);
    const times = await Promise.all(outcomes);
    const { displayed, dropped } = presenter.statistics;
    expect(dropped).to.be.above(0);
    expect(times.filter((time) => time === null)).to.have.length(dropped);
    expect(displayed + dropped).to.equal(200);
    expect(times.at(-1)).to.be.a('number');
  });
});
