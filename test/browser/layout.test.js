import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { addHtml, screenshot, setPixelRatio } from '../support/page.js';
import { createRig, expectResult } from '../support/rig.js';
import { range, refreshes, test } from '../support/scope.js';
import { size } from '../support/structs.js';

/** Markup, and the canvas's content box in CSS pixels. */
const LAYOUTS = {
  'no CSS size': ['<canvas></canvas>', 300, 150],
  'no CSS size and attributes': ['<canvas width="80" height="20"></canvas>', 80, 20],
  'a CSS width only': ['<canvas style="width: 100px"></canvas>', 100, 50],
  'a CSS height only': ['<canvas width="40" height="10" style="height: 20px"></canvas>', 80, 20],
  'a percentage width': ['<div style="width: 120px"><canvas style="width: 50%"></canvas></div>', 60, 30],
  'a maximum width': ['<canvas style="max-width: 80px"></canvas>', 80, 40],
  'padding and a border': [
    '<canvas style="width: 60px; height: 40px; padding: 6px; border: 2px solid"></canvas>',
    60,
    40,
  ],
  'padding in a border box': [
    '<canvas style="box-sizing: border-box; width: 60px; height: 40px; padding: 6px"></canvas>',
    48,
    28,
  ],
  'a place in a flex row': [
    '<div style="display: flex; width: 200px; height: 40px"><canvas width="20" height="20" style="flex: 1"></canvas><div style="width: 60px"></div></div>',
    140,
    40,
  ],
  'a place in a flex row that it overflows': [
    '<div style="display: flex; width: 200px"><canvas></canvas><div style="flex: 0 0 60px"></div></div>',
    300,
    150,
  ],
  'a grid cell': [
    '<div style="display: grid; grid-template-columns: 1fr 1fr; width: 160px"><canvas width="20" height="10" style="width: 100%"></canvas></div>',
    80,
    40,
  ],
  'a transform': ['<canvas style="width: 40px; height: 20px; transform: scale(2)"></canvas>', 40, 20],
};

describe(`Layout at pixel ratio ${devicePixelRatio}`, () => {
  it('has the ratio that the runner asked for', () =>
    expect(devicePixelRatio).to.equal(globalThis.expectedScreen.pixelRatio));

  for (const [title, [html, width, height]] of Object.entries(LAYOUTS)) {
    test(`a canvas with ${title} keeps its layout, gets the right extent, and needs one swapchain`, async () => {
      const rig = await createRig();
      const container = addHtml(html, 'line-height: 0');
      const canvas = container.querySelector('canvas');
      const boxes = () => [container, canvas].map((element) => element.getBoundingClientRect().toJSON());
      const before = boxes();
      const markup = container.innerHTML;
      const window = rig.window('canvas', { canvas }).watch();
      const extent = size(width * devicePixelRatio, height * devicePixelRatio);
      expect(window.capabilities.currentExtent).to.deep.equal(extent);

      const chain = window.createSwapchain();
      for (const id of range(4, 1)) {
        expectResult(await chain.frame(id), vk.VK_SUCCESS);
        await chain.wait(id);
      }
      expect(window.pictures.at(-1)).to.include(extent);
      expect(window.capabilities.currentExtent).to.deep.equal(extent);
      expect(boxes()).to.deep.equal(before);
      chain.destroy();
      vk.vkDestroySurfaceKHR(rig.instance, window.surface);
      expect(container.innerHTML).to.equal(markup);
    });
  }

  test('no mix of container and canvas style changes the layout, whatever the drawing buffer', async () => {
    const rig = await createRig();
    const flex = [
      '',
      'height: 40px',
      'align-items: start',
      'flex-direction: column',
      'flex-flow: column; height: 90px',
      'flex-flow: column; align-items: center; height: 90px',
    ];
    const containers = [
      '',
      'display: table',
      'display: grid',
      'display: grid; grid-template-columns: 1fr 1fr',
      'position: relative; height: 100px',
      ...flex.map((style) => `display: flex; ${style}`),
    ];
    const styles = [
      '',
      'flex: 1',
      'width: 100%',
      'width: 250px',
      'height: 100%',
      'height: 30px',
      'width: 100%; height: 100%',
      'max-width: 100%',
      'max-height: 60px',
      'min-width: 0',
      'position: absolute; inset: 0',
      'aspect-ratio: 1',
    ];
    for (const [container, style] of containers.flatMap((outer) => styles.map((inner) => [outer, inner]))) {
      const canvas = addHtml(
        `<div style="width: 200px; ${container}"><canvas style="${style}"></canvas><div style="flex: 0 0 60px"></div></div>`,
      ).querySelector('canvas');
      const before = canvas.getBoundingClientRect().toJSON();
      const { surface } = rig.window('canvas', { canvas });
      Object.assign(canvas, size(777, 33));
      expect(canvas.getBoundingClientRect().toJSON(), `${container} around ${style}`).to.deep.equal(before);
      vk.vkDestroySurfaceKHR(rig.instance, surface);
    }
  });

  test('a flex item follows a change of its style', async () => {
    const canvas = addHtml(
      '<canvas style="width: 100px; height: 20px"></canvas>',
      'display: flex; width: 200px',
    ).firstChild;
    (await createRig()).window('canvas', { canvas });
    await refreshes(2);
    canvas.style.width = '40px';
    await refreshes();
    expect(canvas.clientWidth).to.equal(40);
  });

  test('a canvas of fractional size and position is right from the first query', async () => {
    const rig = await createRig();
    const canvas = addHtml(
      '<canvas style="display: block; width: 33.4px; height: 20.7px"></canvas>',
      'left: 0.3px; top: 0.6px',
    ).firstChild;
    const window = rig.window('canvas', { canvas });
    const first = window.capabilities.currentExtent;
    const [
      {
        devicePixelContentBoxSize: [box],
      },
    ] = await new Promise((resolve) => new ResizeObserver(resolve).observe(canvas));
    expect(first).to.deep.equal(size(box.inlineSize, box.blockSize));
    // The clean-up must not change layout from inside the observer's callback.
    await refreshes();
  });

  test('the picture stays on the screen while idle, through a resize, and through recreation', async () => {
    const rig = await createRig();
    const window = rig.window('canvas');
    const pixel = async () => (await screenshot()).at(4, 4);
    const chain = window.createSwapchain();
    await chain.show(64);
    await refreshes(15);
    expect(await pixel()).to.deep.equal([255, 64, 0, 255]);
    await window.resize(50, 30);
    const next = window.createSwapchain({ oldSwapchain: chain.handle });
    chain.destroy();
    expect(await pixel()).to.deep.equal([255, 64, 0, 255]);
    await next.show(128);
    expect(await pixel()).to.deep.equal([255, 128, 0, 255]);
  });

  test('a change of pixel ratio makes the swapchain suboptimal, and keeps the layout', async () => {
    const canvas = addHtml('<canvas width="40" height="20"></canvas>').firstChild;
    const window = (await createRig()).window('canvas', { canvas });
    const chain = window.createSwapchain();
    await chain.show(1);
    await setPixelRatio(3);
    expectResult(chain.status, vk.VK_SUBOPTIMAL_KHR);
    const next = window.createSwapchain({ oldSwapchain: chain.handle });
    await next.show(1);
    expect([canvas.width, canvas.clientWidth, next.status]).to.deep.equal([120, 40, vk.VK_SUCCESS]);
  });

  test('writing width on a canvas in the document is no resize', async () => {
    const window = (await createRig()).window('canvas').watch();
    const chain = window.createSwapchain();
    await chain.show(1);
    window.canvas.width = 500;
    await refreshes(2);
    expectResult(chain.status, vk.VK_SUCCESS);
    await chain.show(2);
    expect([window.shown, window.pictures[1].width]).to.deep.equal([[1, 2], 32]);
  });
});
