import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { observeCanvas, vkCreateXcbSurfaceKHR } from 'webgpu-wsi/platforms';
import { addHtml, setPixelRatio } from '../support/page.js';
import { createRig, expectResult } from '../support/rig.js';
import { defer, test, until } from '../support/scope.js';
import { size } from '../support/structs.js';

function observe(style = '', onChange = () => undefined) {
  const canvas = addHtml(`<canvas style="display: block; ${style}"></canvas>`, 'width: 100px').firstChild;
  const observer = observeCanvas(canvas, onChange);
  defer(() => observer.close());
  return { canvas, observer };
}

describe('observeCanvas', () => {
  const SIZES = {
    '': [40, 20],
    'width: 100%': [100, 50],
    'width: 7px; height: 9px': [7, 9],
    'max-width: 20px': [20, 10],
  };
  for (const [style, expected] of Object.entries(SIZES)) {
    test(`gives a request what "${style}" leaves open`, () => {
      const { observer } = observe(style);
      observer.requestSize(8, 8);
      observer.requestSize(40, 20);
      expect(observer.measure()).to.deep.equal(size(...expected));
    });
  }

  test('tells of a resize, and keeps a request in CSS pixels', async () => {
    let width;
    const { canvas, observer } = observe('', () => (width = observer.measure().width));
    observer.requestSize(40, 20);
    await setPixelRatio(2);
    expect([observer.pixelRatio, observer.measure()]).to.deep.equal([2, size(80, 40)]);
    canvas.style.width = '10px';
    await until(() => width === 20);
  });

  test('makes a resize suboptimal on XCB, for as long as it is open', async () => {
    const rig = await createRig();
    const { canvas, observer } = observe();
    observer.requestSize(32, 16);
    const chain = rig.adopt(vk.vkCheck(vkCreateXcbSurfaceKHR(rig.instance, { window: canvas }))).createSwapchain();
    observer.requestSize(40, 20);
    expectResult(chain.status, vk.VK_SUBOPTIMAL_KHR);
    observer.close();
    expectResult(chain.status, vk.VK_ERROR_OUT_OF_DATE_KHR);
  });

  test('refuses bad arguments and use after it is closed, and leaves the element as it was', () => {
    const { canvas, observer } = observe();
    expect(() => observeCanvas({}, Object)).to.throw(/takes a canvas/);
    expect(() => observeCanvas(canvas)).to.throw(/onChange/);
    for (const width of [0, NaN, '8']) expect(() => observer.requestSize(width, 8)).to.throw(/above 0/);
    observer.requestSize(40, 20);
    observer.close();
    expect(() => observer.measure()).to.throw(/closed/);
    expect(canvas.outerHTML).to.equal('<canvas style="display: block; "></canvas>');
  });
});
