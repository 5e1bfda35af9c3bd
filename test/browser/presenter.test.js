import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import { clear, colorOf } from '../support/chain.js';
import { addCanvas, countUpdates, fakeDynamicRange, sizeCanvas, watchCanvas } from '../support/page.js';
import { getSharedGpu } from '../support/rig.js';
import { defer, range, refreshes, rejection, replace, spy, test, track, until, verify } from '../support/scope.js';

/** The presenter has no messenger, so what the validation layer finds goes to the console. */
function captureErrors() {
  const errors = [];
  replace(console, 'error', (text) => errors.push(text));
  return errors;
}

async function open(options, describe) {
  const errors = captureErrors();
  verify(() => expect(errors).to.deep.equal([]));
  const canvas = addCanvas();
  const pictures = watchCanvas(canvas, describe);
  const presenter = await createPresenter({ canvas, ...options });
  defer(() => presenter.destroy());
  const draw = async () => {
    const frame = await presenter.nextFrame();
    presenter.device.queue.submit([clear(presenter.device, frame.texture, colorOf(frame.presentId))]);
    frame.present();
    return frame;
  };
  return { canvas, presenter, pictures, errors, draw, shown: () => pictures.map((picture) => picture.at(0, 0)[1]) };
}

describe('The presenter', () => {
  test('shows every frame, each in the rendering update in which it was drawn', async () => {
    const updates = countUpdates();
    const { presenter, pictures, draw, shown } = await open({}, () => ({ update: updates.finished }));
    const drawnIn = [];
    for (const id of range(40, 1)) {
      const frame = await draw();
      // After a hitch of the software GPU, the frame before may still be waiting, and has to go first.
      if (pictures.length === id - 1) drawnIn.push([id, updates.finished]);
      expect(frame).to.include({ presentId: BigInt(id), width: 32, height: 16 });
      expect(frame.texture.format).to.equal(presenter.format);
    }
    await until(() => presenter.statistics.displayed === 40);
    expect(shown()).to.deep.equal(range(40, 1));
    expect(drawnIn.map(([id]) => [id, pictures[id - 1].update])).to.deep.equal(drawnIn);
    expect(drawnIn.length, 'frames with none ahead of them').to.be.above(20);
    expect(presenter.statistics).to.include({ presented: 40, dropped: 0 });
    expect(presenter.statistics.framesPerSecond).to.be.above(0);
  });

  test('predicts a display time that lies ahead', async () => {
    const { presenter, draw } = await open();
    for (let i = 0; i < 10; i++) await draw();
    const before = performance.now();
    expect((await presenter.nextFrame()).predictedDisplayTime).to.be.above(before);
  });

  test('follows a resize, rests while minimised, and counts no frame as dropped for a resize', async () => {
    const { canvas, presenter, pictures, draw } = await open();
    await draw();
    sizeCanvas(canvas, 20, 30);
    for (let i = 0; i < 5; i++) await draw();
    expect(await draw()).to.include({ width: 20, height: 30 });
    await until(() => presenter.statistics.displayed === 7);
    canvas.style.display = 'none';
    await refreshes(2);
    const pending = draw();
    const state = track(pending);
    await refreshes(10);
    expect(state.done).to.equal(false);
    canvas.style.display = 'block';
    await pending;
    await until(() => pictures.length === 8);
    expect(pictures[7]).to.include({ width: 20, height: 30 });
  });

  test('counts the frames that were in flight when it was minimised as displayed', async () => {
    const { canvas, presenter, draw } = await open({ lowLatency: false, imageCount: 6 });
    for (let i = 0; i < 5; i++) await draw();
    sizeCanvas(canvas, 0, 0);
    await refreshes(2);
    const pending = draw();
    await until(() => presenter.statistics.displayed === 5);
    sizeCanvas(canvas, 32, 16);
    await pending;
    await until(() => presenter.statistics.displayed === 6);
    expect(presenter.statistics).to.include({ presented: 6, dropped: 0 });
  });

  test('rests while minimised, also after the window has moved to another screen', async () => {
    const screen = fakeDynamicRange(false);
    const { canvas, presenter, draw } = await open({ hdr: 'auto' });
    await draw();
    screen.set(true);
    canvas.style.display = 'none';
    await refreshes(2);
    presenter.nextFrame().catch(() => undefined);
    await refreshes(3);
    const measurements = spy(canvas, 'getClientRects');
    await refreshes(5);
    expect(measurements).to.have.length(0);
  });

  test('is not wedged by frames that are never presented, or presented twice or too late', async () => {
    const { presenter, draw, shown } = await open();
    const abandoned = [];
    for (let i = 0; i < 10; i++) abandoned.push(await presenter.nextFrame());
    abandoned[0].present();
    (await draw()).present();
    await draw();
    await until(() => shown().length === 2);
    expect(shown()).to.deep.equal([11, 12]);
  });

  test('with a cap, starts a frame at fewer refreshes', async () => {
    const { presenter, draw } = await open({ maxFps: 10 });
    const updates = countUpdates();
    for (let i = 0; i < 6; i++) await draw();
    expect(updates.finished).to.be.above(2 * presenter.statistics.presented);
  });

  test('takes a format, a colour space and a mode', async () => {
    const colorSpace = vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
    const { presenter, pictures } = await open({
      colorSpace,
      headroom: 8,
      presentMode: vk.VK_PRESENT_MODE_MAILBOX_KHR,
    });
    const frame = await presenter.nextFrame();
    presenter.device.queue.submit([clear(presenter.device, frame.texture, [1.5, 0, 0, 1])]);
    frame.present();
    await until(() => pictures.length);
    expect(presenter.format).to.equal('rgba16float');
    expect(pictures[0].at(0, 0)[0]).to.be.closeTo(1.5, 0.005);
  });

  for (const isMinimised of [false, true]) {
    test(`reports a lost device${isMinimised ? ' while minimised' : ''}`, async () => {
      const { canvas, presenter, draw } = await open();
      await draw();
      if (isMinimised) canvas.style.display = 'none';
      await refreshes(2);
      const loop = rejection(
        (async () => {
          for (;;) await draw();
        })(),
      );
      await refreshes(3);
      presenter.device.destroy();
      const error = await loop;
      expect(error).to.be.instanceOf(vk.VkError).and.to.include({ result: vk.VK_ERROR_DEVICE_LOST });
      expect(error.message).to.match(/WebGPU lost the device \(destroyed\)/);
    });
  }

  test('destroy ends a pending frame, restores the canvas, and spares a device that it was given', async () => {
    const device = await getSharedGpu();
    const { canvas, presenter, draw } = await open({ device });
    const destroyed = spy(device, 'destroy');
    await draw();
    const pending = rejection(presenter.nextFrame());
    presenter.destroy();
    expect([(await pending).name, (await rejection(presenter.nextFrame())).name]).to.deep.equal([
      'AbortError',
      'AbortError',
    ]);
    expect([canvas.style.contain, destroyed.length]).to.deep.equal(['', 0]);
    (await createPresenter({ canvas, device })).destroy();
  });

  test('refuses bad options clearly, and leaves the canvas free', async () => {
    captureErrors();
    const canvas = addCanvas();
    const BAD = [
      [undefined, /takes an object/],
      [{}, /canvas is undefined/],
      [{ canvas, maxFps: -1 }, /maxFps is -1/],
      [{ canvas, device: 3 }, /device is 3/],
      [{ canvas, format: 999 }, /999 with SRGB_NONLINEAR_KHR/],
      [{ canvas, imageCount: 1 }, /minImageCount is 1/],
      [{ canvas, presentMode: vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR }, /shared mode/],
    ];
    for (const [options, message] of BAD) expect((await rejection(createPresenter(options))).message).to.match(message);
    expect(canvas.style.contain).to.equal('');
    (await createPresenter({ canvas })).destroy();
  });

  test('its context hands out the frame’s texture, and can be configured in the middle of a frame', async () => {
    const { presenter, pictures } = await open();
    const { context, device } = presenter;
    expect(() => context.getCurrentTexture()).to.throw(/No frame is under way/);
    const frame = await presenter.nextFrame();
    expect(() => context.configure({ device, format: 'r8unorm' })).to.throw(TypeError, /no format r8unorm/);
    context.configure({ device, format: 'bgra8unorm', viewFormats: ['bgra8unorm-srgb'] });
    expect(context.getCurrentTexture()).to.equal(frame.texture).and.to.include({ format: 'bgra8unorm' });
    device.queue.submit([clear(device, frame.texture, [0.2159, 0, 1, 1], 'bgra8unorm-srgb')]);
    frame.present();
    await until(() => pictures.length);
    expect(pictures[0].at(0, 0)).to.deep.equal([128, 0, 255, 255]);
  });

  test('an unmodified three.js renders through it, before and after a resize', async () => {
    const THREE = await import('three/webgpu');
    const { canvas, presenter, pictures } = await open();
    const renderer = new THREE.WebGPURenderer({ canvas, device: presenter.device, context: presenter.context });
    await renderer.init();
    defer(() => renderer.dispose());
    const scene = new THREE.Scene();
    scene.background = new THREE.Color(0x0000ff);
    scene.add(
      new THREE.Mesh(
        new THREE.PlaneGeometry(1, 2).translate(-0.5, 0, -1),
        new THREE.MeshBasicMaterial({ color: 0xff8000 }),
      ),
    );
    const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 2);

    for (const [width, height] of [
      [32, 16],
      [64, 40],
    ]) {
      sizeCanvas(canvas, width, height);
      await refreshes(2);
      const frame = await presenter.nextFrame();
      const count = pictures.length;
      renderer.setSize(frame.width, frame.height, false);
      renderer.render(scene, camera);
      frame.present();
      await until(() => pictures.length > count);
      const picture = pictures.at(-1);
      expect(picture).to.include({ width, height });
      expect([picture.at(width / 2 - 2, height - 1), picture.at(width / 2 + 2, 0)]).to.deep.equal([
        [255, 128, 0, 255],
        [0, 0, 255, 255],
      ]);
    }
  });
});
