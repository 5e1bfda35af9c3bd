import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import { addCanvas, addHtml, screenshot } from '../support/page.js';
import { drawFrame, expectQuietConsole, keepDrawing } from '../support/presenter.js';
import { createRig, expectResult, getSharedGpu } from '../support/rig.js';
import { defer, range, refreshes, rejection, replace, spy, test, until } from '../support/scope.js';
import { inBarrier } from '../support/structs.js';

async function open(options) {
  const presenter = await createPresenter(options);
  defer(() => presenter.destroy());
  return presenter;
}

/** Asserts that the presenter's next frames reach the top left of the screen. */
async function expectShown(presenter, id) {
  const before = presenter.statistics.displayed;
  for (let i = 0; i < 3; i++) await drawFrame(presenter, id);
  await until(() => presenter.statistics.displayed >= before + 3);
  expect((await screenshot()).at(4, 4)).to.deep.equal([255, id, 0, 255]);
}

function addFrame() {
  const frame = addHtml('<iframe style="border: 0; width: 100px; height: 60px"></iframe>').firstChild;
  frame.contentDocument.body.style.margin = '0';
  return frame;
}

describe('A canvas outlives its first window', () => {
  const MARKUP = '<canvas style="display: block; width: 40px; height: 20px"></canvas>';
  const ORIGINS = {
    'a template': () =>
      Object.assign(document.createElement('template'), { innerHTML: MARKUP }).content.cloneNode(true).firstChild,
    'a parsed document': () => new DOMParser().parseFromString(MARKUP, 'text/html').querySelector('canvas'),
    'no document’s tree': () => document.createRange().createContextualFragment(MARKUP).firstChild,
  };
  const HOMES = {
    'the page': () => addHtml(''),
    'a shadow tree': () => addHtml('').attachShadow({ mode: 'closed' }),
    'a frame': () => addFrame().contentDocument.body,
  };
  for (const [origin, create] of Object.entries(ORIGINS)) {
    for (const [home, find] of Object.entries(HOMES)) {
      test(`one from ${origin} shows once it is attached to ${home}`, async () => {
        expectQuietConsole();
        const canvas = create();
        const presenter = await open({ canvas, device: await getSharedGpu() });
        expect(await drawFrame(presenter)).to.include({ width: 300, height: 150 });
        find().append(canvas);
        await expectShown(presenter, 77);
        expect(await drawFrame(presenter)).to.include({ width: 40, height: 20 });
      });
    }
  }

  test('it takes its refreshes, size and layout from a frame, and comes back when that goes', async () => {
    expectQuietConsole();
    const home = addHtml('<canvas width="40" height="20" style="display: block; width: 50%"></canvas>', 'width: 60px');
    const frame = addFrame();
    const canvas = home.firstChild;
    const presenter = await open({ canvas });
    const loop = keepDrawing(presenter, 99);
    await until(() => loop.latest?.width === 30);
    const requests = spy(frame.contentWindow, 'requestAnimationFrame');
    frame.contentDocument.body.append(canvas);
    await until(() => loop.latest.width === 50 && requests.length > 20);
    frame.style.width = '160px';
    await until(() => loop.latest.width === 80);
    expect([loop.latest.height, (await screenshot()).at(78, 38)]).to.deep.equal([40, [255, 99, 0, 255]]);

    home.append(canvas);
    frame.remove();
    const { displayed } = presenter.statistics;
    await until(() => presenter.statistics.displayed > displayed + 10);
    expect([loop.latest.width, loop.error, (await screenshot()).at(28, 13)]).to.deep.equal([
      30,
      undefined,
      [255, 99, 0, 255],
    ]);
  });

  test('one that was made in a frame shows in the page after the frame has gone', async () => {
    const frame = addFrame();
    frame.contentDocument.body.innerHTML = MARKUP;
    const canvas = frame.contentDocument.querySelector('canvas');
    const presenter = await open({ canvas });
    await expectShown(presenter, 1);
    addHtml('').append(canvas);
    frame.remove();
    await expectShown(presenter, 200);
  });

  test('a frame that has loaded another page has a clock that runs', async () => {
    const frame = addFrame();
    for (const id of [50, 150]) {
      await new Promise((resolve) =>
        Object.assign(frame, { onload: resolve, srcdoc: `<body id="${id}" style="margin: 0">${MARKUP}` }),
      );
      const presenter = await open({ canvas: frame.contentDocument.querySelector('canvas') });
      await expectShown(presenter, id);
      keepDrawing(presenter);
    }
  });

  test('what it had queued is shown in the next window, whose barrier it joins', async () => {
    const rig = await createRig();
    const [moved, left] = range(2).map(() => rig.window('canvas').watch());
    const [chain, other] = [moved, left].map((window) => window.createSwapchain({ pNext: [inBarrier] }));
    for (const id of [1, 2]) await chain.frame(id);
    await refreshes(3);
    expect(moved.shown).to.deep.equal([]);
    addFrame().contentDocument.body.append(moved.canvas);
    expectResult(await chain.wait(2), vk.VK_SUCCESS);
    await other.show(3);
    expect([moved.shown, left.shown]).to.deep.equal([[1, 2], [3]]);
  });
});

describe('A canvas outlives its first owner', () => {
  for (const isShared of [true, false]) {
    const options = async () => ({ canvas: addCanvas(), device: isShared ? await getSharedGpu() : undefined });
    const devices = isShared ? 'a shared device' : 'their own devices';

    test(`of presenters with ${devices}, the last works when the others are destroyed on arrival`, async () => {
      expectQuietConsole();
      const same = await options();
      const doomed = range(2).map(async () => (await createPresenter(same)).destroy());
      await expectShown(await open(same), 33);
      await Promise.all(doomed);
    });

    for (const display of ['block', 'none']) {
      test(`of two with ${devices} that stay alive, on a canvas with display: ${display}, the second is refused`, async () => {
        const same = await options();
        same.canvas.style.display = display;
        const [first, error] = await Promise.all([open(same), rejection(createPresenter(same))]);
        expect(error).to.be.instanceOf(vk.VkError).and.to.include({ result: vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR });
        same.canvas.style.display = 'block';
        await expectShown(first, 44);
      });
    }

    test(`a signal ends a creation with ${devices}, and later destroys the presenter`, async () => {
      expectQuietConsole();
      const same = await options();
      const early = new AbortController();
      const late = new AbortController();
      const reason = new Error('Unmounted');
      const first = rejection(createPresenter({ ...same, signal: early.signal }));
      early.abort(reason);
      const second = await open({ ...same, signal: late.signal });
      expect([await first, await rejection(createPresenter({ ...same, signal: early.signal }))]).to.deep.equal([
        reason,
        reason,
      ]);
      await expectShown(second, 55);
      const pending = rejection(second.nextFrame());
      late.abort();
      expect((await pending).name).to.equal('AbortError');
      await expectShown(await open(same), 66);
    });
  }

  test('an aborted creation destroys the devices that it has made', async () => {
    // Only these devices count: on a busy machine, that of the case before is destroyed late.
    const { requestDevice } = GPUAdapter.prototype;
    const requested = [];
    const destroyed = [];
    replace(GPUAdapter.prototype, 'requestDevice', async function (descriptor) {
      const device = await requestDevice.call(this, descriptor);
      requested.push(device);
      void device.lost.then(({ reason }) => reason === 'destroyed' && destroyed.push(device));
      return device;
    });
    const controller = new AbortController();
    const creation = rejection(createPresenter({ canvas: addCanvas(), signal: controller.signal }));
    controller.abort();
    expect((await creation).name).to.equal('AbortError');
    await until(() => requested.length === 2 && destroyed.length === 2);
    expect((await rejection(createPresenter({ canvas: addCanvas(), signal: {} }))).message).to.match(
      /signal is no AbortSignal/,
    );
  });

  test('a presenter whose device is lost makes way for the next', async () => {
    const canvas = addCanvas();
    const { device } = await open({ canvas });
    device.destroy();
    await device.lost;
    await expectShown(await open({ canvas }), 88);
  });

  const INTRUSIONS = {
    'configures it for another device': (context, other) => context.configure({ device: other, format: 'rgba8unorm' }),
    'changes only its device': (context, other) => context.configure({ ...context.getConfiguration(), device: other }),
    'changes its format': (context) => context.configure({ ...context.getConfiguration(), format: 'rgba16float' }),
    'changes its colour space': (context) =>
      context.configure({ ...context.getConfiguration(), colorSpace: 'display-p3' }),
    'unconfigures it': (context) => context.unconfigure(),
  };
  for (const [title, intrude] of Object.entries(INTRUSIONS)) {
    test(`the picture returns after other code ${title}`, async () => {
      expectQuietConsole();
      const canvas = addCanvas();
      const presenter = await open({ canvas });
      await expectShown(presenter, 1);
      intrude(canvas.getContext('webgpu'), await getSharedGpu());
      await expectShown(presenter, 128);
    });
  }

  test('the picture also returns in a browser that cannot tell a context’s configuration', async () => {
    const canvas = addCanvas();
    replace(canvas.getContext('webgpu'), 'getConfiguration', undefined);
    const presenter = await open({ canvas });
    await expectShown(presenter, 1);
    INTRUSIONS['configures it for another device'](canvas.getContext('webgpu'), await getSharedGpu());
    await expectShown(presenter, 128);
  });

  test('code that configures it in every frame draws a message', async () => {
    const rig = await createRig();
    const window = rig.window('canvas');
    const chain = window.createSwapchain();
    for (const id of range(40, 1)) {
      await chain.show(id);
      window.canvas.getContext('webgpu').configure({ device: rig.gpu, format: 'rgba8unorm' });
    }
    expect(rig.messages).to.have.length(1);
    rig.expectMessage(/Other code configures the canvas in every frame/);
  });

  test('the size that the page writes is told apart from that of a latch', async () => {
    const rig = await createRig();
    const window = rig.window('canvas');
    const requested = () => Object.values(vk.vkCheck(vk.vkGetCanvasRequestedExtentWEB(rig.instance, window.surface)));
    const chain = window.createSwapchain();
    await chain.show(1);
    expect(requested()).to.deep.equal([0, 0]);
    window.canvas.width = 70;
    await chain.show(2);
    expect([requested(), window.canvas.width]).to.deep.equal([[70, 16], 32]);
  });
});
