import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { expectResult, openWindow } from '../support/rig.js';
import { range, test } from '../support/scope.js';
import { size, withScaling } from '../support/structs.js';
import { showTexels } from '../support/texels.js';

const COLORS = { r: [1, 0, 0], g: [0, 1, 0], b: [0, 0, 1], c: [0, 1, 1], m: [1, 0, 1], y: [1, 1, 0], '.': [0, 0, 0] };

/** Shows a picture, written as rows of letters, and reads the canvas back as the letters of the nearest colours. */
async function show(kind, [width, height], picture, options) {
  const { window } = await openWindow(kind, { size: [width, height] });
  const rows = picture.split(' ').map((row) => [...row].map((letter) => COLORS[letter]));
  await showTexels(window.createSwapchain({ imageExtent: size(rows[0].length, rows.length), ...options }), rows);
  const [shown] = window.pictures;
  const letterAt = (x, y) =>
    Object.keys(COLORS).find((letter) =>
      COLORS[letter].every((value, channel) => value === Math.round(shown.at(x, y)[channel] / 255)),
    );
  return range(shown.height)
    .map((y) =>
      range(shown.width)
        .map((x) => letterAt(x, y))
        .join(''),
    )
    .join(' ');
}

describe('geometry', () => {
  test("a swapchain is suboptimal once its surface turns to a transform that is not the swapchain's", async () => {
    const { window } = await openWindow('headless');
    const turn = (currentTransform) => window.control.setCapabilities({ currentTransform });
    const upright = window.createSwapchain();
    expectResult(await upright.frame(1), vk.VK_SUCCESS);
    turn(vk.VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR);
    expectResult(await upright.frame(2), vk.VK_SUBOPTIMAL_KHR);

    const preTransform = vk.VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_BIT_KHR;
    const mirrored = window.createSwapchain({ preTransform, oldSwapchain: upright.handle });
    expectResult(await mirrored.frame(3), vk.VK_SUCCESS);
    turn(preTransform);
    expectResult(await mirrored.frame(4), vk.VK_SUCCESS);
  });

  /** What an application draws, under each transform, so that the window shows "rgb cmy". */
  const TRANSFORMED = {
    IDENTITY: 'rgb cmy',
    INHERIT: 'rgb cmy',
    ROTATE_90: 'cr mg yb',
    ROTATE_180: 'ymc bgr',
    ROTATE_270: 'by gm rc',
    HORIZONTAL_MIRROR: 'bgr ymc',
    HORIZONTAL_MIRROR_ROTATE_90: 'yb mg cr',
    HORIZONTAL_MIRROR_ROTATE_180: 'cmy rgb',
    HORIZONTAL_MIRROR_ROTATE_270: 'rc gm by',
  };
  for (const [name, picture] of Object.entries(TRANSFORMED)) {
    test(`the transform ${name} is undone`, async () => {
      expect(
        await show('canvas', [3, 2], picture, { preTransform: vk[`VK_SURFACE_TRANSFORM_${name}_BIT_KHR`] }),
      ).to.equal('rgb cmy');
    });
  }

  const [MIN, MAX, CENTERED] = ['MIN', 'MAX', 'CENTERED'].map((name) => vk[`VK_PRESENT_GRAVITY_${name}_BIT_KHR`]);
  const ONE_TO_ONE = vk.VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR;
  const ASPECT = vk.VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR;
  const PLACEMENTS = [
    ['one to one, top left', [4, 4], [ONE_TO_ONE, MIN, MIN], 'rg.. by.. .... ....'],
    ['one to one, top right', [4, 4], [ONE_TO_ONE, MAX, MIN], '..rg ..by .... ....'],
    ['one to one, bottom middle', [4, 4], [ONE_TO_ONE, CENTERED, MAX], '.... .... .rg. .by.'],
    ['one to one, middle left', [4, 4], [ONE_TO_ONE, MIN, CENTERED], '.... rg.. by.. ....'],
    ['one to one, cropped at the far corner', [1, 1], [ONE_TO_ONE, MAX, MAX], 'y'],
    ['aspect ratio, left', [6, 4], [ASPECT, MIN, MIN], 'rrgg.. rrgg.. bbyy.. bbyy..'],
    ['aspect ratio, centred', [6, 4], [ASPECT, CENTERED, CENTERED], '.rrgg. .rrgg. .bbyy. .bbyy.'],
    ['aspect ratio, bottom', [4, 5], [ASPECT, MIN, MAX], '.... rrgg rrgg bbyy bbyy'],
  ];
  for (const kind of ['canvas', 'offscreen']) {
    for (const [title, window, scaling, expected] of PLACEMENTS) {
      test(`${kind}: ${title}`, async () => {
        expect(await show(kind, window, 'rg by', { pNext: [withScaling(...scaling)] })).to.equal(expected);
      });
    }

    test(`${kind}: stretch fills the window`, async () => {
      // In the document, the browser does the stretching, from a drawing buffer of the image's size.
      const expected = kind === 'canvas' ? 'rg by' : 'rrgg bbyy';
      expect(
        await show(kind, [4, 2], 'rg by', { pNext: [withScaling(vk.VK_PRESENT_SCALING_STRETCH_BIT_KHR)] }),
      ).to.equal(expected);
    });
  }
});
