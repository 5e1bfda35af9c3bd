import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import 'webgpu-wsi/validation';
import { spin } from '../../demo/shared/scene.js';
import { clear, colorOf } from '../support/chain.js';
import { addCanvas, countUpdates, screenshot, sizeCanvas, watchCanvas } from '../support/page.js';
import { drawFrame, keepDrawing, openQuietly } from '../support/presenter.js';
import { defer, delay, range, refreshes, rejection, spy, test, track, until } from '../support/scope.js';

const open = (options, canvas) => openQuietly({ direct: true, ...options }, canvas);

async function firstPixelOf(url) {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  context.drawImage(await createImageBitmap(await (await fetch(url)).blob()), 0, 0);
  return [...context.getImageData(0, 0, 1, 1).data];
}

describe('A direct presenter', () => {
  for (const options of [{}, { lowLatency: false }, { maxFps: 25 }]) {
    test(`has each frame in toDataURL() straight after present(), with ${JSON.stringify(options)}`, async () => {
      const { canvas, presenter } = await open(options);
      const urls = [];
      while (urls.length < 12) {
        await drawFrame(presenter);
        urls.push(canvas.toDataURL());
      }
      expect(await Promise.all(urls.map(firstPixelOf))).to.deep.equal(range(12, 1).map((id) => [255, id, 0, 255]));
      await until(() => presenter.statistics.displayed === 12);
      expect((await screenshot()).at(5, 5)).to.deep.equal([255, 12, 0, 255]);
    });
  }

  test("hands out the canvas's own texture, and copies nothing", async () => {
    const { canvas, presenter } = await open();
    const encoders = spy(presenter.device, 'createCommandEncoder');
    const textures = spy(presenter.device, 'createTexture');
    for (const id of range(5, 1)) {
      const frame = await drawFrame(presenter);
      expect(frame).to.include({ presentId: BigInt(id), width: 32, height: 16 });
      expect(frame.texture).to.equal(canvas.getContext('webgpu').getCurrentTexture());
      expect(frame.texture.format).to.equal(presenter.format);
    }
    await until(() => presenter.statistics.displayed === 5);
    expect([encoders.length, textures.length]).to.deep.equal([5, 0]);
    expect(presenter.context).to.equal(canvas.getContext('webgpu'));
  });

  test('never draws over a frame that no rendering update has carried, however slow the frames are', async () => {
    const updates = countUpdates();
    const { presenter } = await open();
    const drawnIn = [];
    while (drawnIn.length < 30) {
      const frame = await presenter.nextFrame();
      drawnIn.push(updates.finished);
      spin(20);
      presenter.device.queue.submit([clear(presenter.device, frame.texture, colorOf(1))]);
      frame.present();
    }
    expect(new Set(drawnIn).size).to.equal(30);
  });

  for (const [title, wait] of Object.entries({ 'a timer': () => delay(0), 'a refresh': () => refreshes(2) })) {
    test(`refuses a frame that has waited for ${title}, and goes on with the next`, async () => {
      const { canvas, presenter } = await open();
      const frame = await presenter.nextFrame();
      await wait();
      for (const use of [() => frame.texture, frame.present])
        expect(use).to.throw(DOMException, /in the task in which it began/);
      expect(await frame.displayed).to.equal(null);
      await drawFrame(presenter, 9);
      expect(await firstPixelOf(canvas.toDataURL())).to.deep.equal([255, 9, 0, 255]);
      expect(presenter.statistics.presented).to.equal(1);
    });
  }

  test('lets a frame wait for promises that settle in its task', async () => {
    const { presenter } = await open();
    const frame = await presenter.nextFrame();
    for (const value of range(20)) await value;
    presenter.device.queue.submit([clear(presenter.device, frame.texture, colorOf(1))]);
    frame.present();
    expect(await frame.displayed).to.be.a('number');
  });

  for (const [name, value] of [
    ['presentMode', vk.VK_PRESENT_MODE_MAILBOX_KHR],
    ['imageCount', 3],
    ['whiteLevel', 200],
    ['format', vk.VK_FORMAT_B8G8R8A8_SRGB],
    ['format', vk.VK_FORMAT_A2B10G10R10_UNORM_PACK32],
    ['colorSpace', vk.VK_COLOR_SPACE_HDR10_ST2084_EXT],
    ['colorSpace', vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT],
    ['compositeAlpha', vk.VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR],
    ['usage', vk.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT],
    ['usage', 0],
  ]) {
    test(`refuses ${name} ${value} by name, and leaves the canvas as it was`, async () => {
      const canvas = addCanvas();
      const before = canvas.outerHTML;
      const error = await rejection(createPresenter({ canvas, direct: true, [name]: value }));
      expect(error).to.be.instanceOf(vk.VkError);
      expect(error.message).to.include(`With direct, ${name} is ${value}`);
      expect(canvas.outerHTML).to.equal(before);
      await drawFrame((await open({}, canvas)).presenter);
    });
  }

  test('refuses a direct that is no boolean, and a usage that the format cannot have', async () => {
    const canvas = addCanvas();
    expect(await rejection(createPresenter({ canvas, direct: 'yes' }))).to.be.instanceOf(TypeError);
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    defer(() => device.destroy());
    const storage = { format: vk.VK_FORMAT_B8G8R8A8_UNORM, usage: vk.VK_IMAGE_USAGE_STORAGE_BIT };
    const error = await rejection(createPresenter({ canvas, device, direct: true, ...storage }));
    expect(error.message).to.include('a canvas refuses the options');
  });

  for (const [title, options, color, configuration] of [
    [
      'extended sRGB',
      { colorSpace: vk.VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT },
      [2, 0.5, 0, 1],
      { format: 'rgba16float' },
    ],
    [
      'Display P3',
      { colorSpace: vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT },
      [1, 0, 0, 1],
      { colorSpace: 'display-p3' },
    ],
    [
      'premultiplied alpha',
      { compositeAlpha: vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR },
      [0, 0, 0, 0.2],
      { alphaMode: 'premultiplied' },
    ],
  ]) {
    test(`shows ${title} as it is`, async () => {
      const { canvas, presenter } = await open(options);
      const pictures = watchCanvas(canvas);
      const frame = await presenter.nextFrame();
      presenter.device.queue.submit([clear(presenter.device, frame.texture, color)]);
      frame.present();
      await frame.displayed;
      expect(presenter.context.getConfiguration()).to.include(configuration);
      expect(pictures[0].at(0, 0)).to.deep.equal(color.map((value) => value * (configuration.format ? 1 : 255)));
    });
  }

  test('follows a resize, and waits while the canvas has no size', async () => {
    const { canvas, presenter } = await open();
    const loop = keepDrawing(presenter, 7);
    sizeCanvas(canvas, 64, 40);
    await until(() => loop.latest?.width === 64);
    expect(loop.latest.texture).to.include({ width: 64, height: 40 });
    canvas.style.display = 'none';
    await refreshes(4);
    const { presented } = presenter.statistics;
    await refreshes(6);
    expect(presenter.statistics.presented).to.equal(presented);
    canvas.style.display = 'block';
    await until(() => presenter.statistics.displayed > presented + 1);
    expect((await screenshot()).at(63, 39)).to.deep.equal([255, 7, 0, 255]);
  });

  test('takes a canvas over from a presenter that copies, and hands it back', async () => {
    const canvas = addCanvas();
    const before = canvas.style.cssText;
    for (const [index, direct] of [false, true, false, true].entries()) {
      const { presenter } = await open({ direct }, canvas);
      expect((await rejection(createPresenter({ canvas, direct: !direct }))).result).to.equal(
        vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
      );
      await (
        await drawFrame(presenter, 50 + index)
      ).displayed;
      expect((await screenshot()).at(5, 5)).to.deep.equal([255, 50 + index, 0, 255]);
      presenter.destroy();
      expect(canvas.style.cssText).to.equal(before);
    }
  });

  for (const isMinimised of [false, true]) {
    for (const [title, end, expected] of [
      ['destroy()', (presenter) => presenter.destroy(), { name: 'AbortError' }],
      ['a lost device', (presenter) => presenter.device.destroy(), { result: vk.VK_ERROR_DEVICE_LOST }],
    ]) {
      test(`ends a loop on ${title}${isMinimised ? ', while the canvas has no size' : ''}`, async () => {
        const device = await (await navigator.gpu.requestAdapter()).requestDevice();
        defer(() => device.destroy());
        const canvas = addCanvas();
        const presenter = await createPresenter({ canvas, device, direct: true });
        defer(() => presenter.destroy());
        const loop = keepDrawing(presenter);
        await until(() => loop.latest);
        if (isMinimised) canvas.style.display = 'none';
        await refreshes(4);
        end(presenter);
        await until(() => loop.error);
        expect(loop.error).to.include(expected);
        const last = track(loop.latest.displayed);
        await until(() => last.done);
      });
    }
  }

  test('shows three.js, which draws through the context', async () => {
    const THREE = await import('three/webgpu');
    const { canvas, presenter } = await open();
    const renderer = new THREE.WebGPURenderer({ canvas, device: presenter.device, context: presenter.context });
    await renderer.init();
    defer(() => renderer.dispose());
    const frame = await presenter.nextFrame();
    renderer.setSize(frame.width, frame.height, false);
    renderer.render(
      Object.assign(new THREE.Scene(), { background: new THREE.Color(0x0000ff) }),
      new THREE.PerspectiveCamera(),
    );
    frame.present();
    expect(await firstPixelOf(canvas.toDataURL())).to.deep.equal([0, 0, 255, 255]);
  });
});
