import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { decodeSrgb, eetf, encodeSrgb, onCanvas, ORACLES } from '../support/oracle.js';
import { addCanvas, fakeDynamicRange, screenshot } from '../support/page.js';
import { createRig, expectResult, openWindow } from '../support/rig.js';
import { notSupported, range, spy, test } from '../support/scope.js';
import { size } from '../support/structs.js';
import { quantize, showTexels } from '../support/texels.js';

const { vkCheck } = vk;
const FLOAT = vk.VK_FORMAT_R16G16B16A16_SFLOAT;
const SCRGB = { imageFormat: FLOAT, imageColorSpace: vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT };
const HDR_SPACES = /EXTENDED|BT2020|HDR10/;
const isHdrScreen = matchMedia('(dynamic-range: high)').matches;
const clamp = (value) => Math.min(Math.max(value, 0), 1);

const SAMPLES = [
  [0, 0, 0],
  [1, 1, 1],
  [0.5, 0.5, 0.5],
  [0.02, 0.03, 0.04],
  [0.7, 0.4, 0.3],
  [0.3, 0.6, 0.45],
  [0.35, 0.4, 0.75],
  [0.75, 0, 0],
  [0, 0.7, 0],
  [0, 0, 0.7],
];
const BEYOND = [
  [2.5, 1.5, 1.25],
  [-0.15, 0.5, 1.5],
];

/** Shows one row of texels through a new swapchain, and returns the canvas's values, with 1 for white. */
async function convert(window, row, options, metadata) {
  const { device } = window.rig;
  const chain = window.createSwapchain({ imageExtent: size(row.length, 1), ...options });
  if (metadata) vk.vkSetHdrMetadataEXT(device, [chain.handle], [metadata]);
  await showTexels(chain, [row]);
  const configuration = vkCheck(vk.vkGetSwapchainCanvasConfigurationWEB(device, chain.handle));
  chain.destroy();
  const isFloat = configuration.format === 'rgba16float';
  const pixels = range(row.length).map((x) =>
    window.pictures
      .at(-1)
      .at(x, 0)
      .slice(0, 3)
      .map((value) => (isFloat ? value : value / 255)),
  );
  return { pixels, configuration, isFloat };
}

/** Within 1/255 on an 8-bit canvas. On a float one within 0.5 % of the pixel's largest channel. */
function expectPixel(actual, expected, isFloat, what) {
  const tolerance = isFloat ? 0.005 * Math.max(...expected.map(Math.abs), 0.01) : 1 / 255;
  expected.forEach((value, channel) =>
    expect(actual[channel], `${what}, channel ${channel}`).to.be.closeTo(isFloat ? value : clamp(value), tolerance),
  );
}

async function openHdr(options) {
  const { window } = await openWindow('canvas', { hdr: 'always', ...options });
  const { configuration } = await convert(window, [[0, 0, 0]], SCRGB);
  if (configuration.toneMapping !== 'extended') notSupported('The browser has no extended-range canvas');
  return window;
}

describe('colour space', () => {
  test('every pair that a surface lists is valid, whichever extensions the device has', async () => {
    const rig = await createRig({ features: false, deviceExtensions: ['VK_KHR_swapchain'] });
    const window = rig.window('offscreen', { hdr: 'always' });
    expect(window.formats.map(({ colorSpace }) => colorSpace)).to.include(vk.VK_COLOR_SPACE_DISPLAY_NATIVE_AMD);
    for (const { format, colorSpace } of window.formats)
      window.createSwapchain({ imageFormat: format, imageColorSpace: colorSpace }).destroy();
    expect(rig.messages).to.deep.equal([]);
  });

  if (globalThis.expectedScreen)
    it('runs on the display that the runner asked for', () =>
      expect(isHdrScreen).to.equal(globalThis.expectedScreen.hdr));

  for (const [name, oracle] of Object.entries(ORACLES)) {
    test(`${name} matches the oracle in every format that is listed with it`, async () => {
      const rig = await createRig();
      // A canvas for each pair: once Chromium has read one back at 8 bits, it goes on doing so after reconfiguration.
      const open = () => rig.window('canvas', { hdr: 'always' }).watch();
      const pairs = open().formats.filter(({ colorSpace }) => colorSpace === vk[`VK_COLOR_SPACE_${name}`]);
      expect(pairs).to.not.be.empty;
      for (const { format, colorSpace } of pairs) {
        const texture = vk.vkGetGPUTextureFormatWEB(format);
        const row = [...SAMPLES, ...(/EXTENDED|BT2020/.test(name) ? BEYOND : [])].map((rgb) =>
          rgb.map((value) => quantize(texture, value)),
        );
        const { pixels, configuration, isFloat } = await convert(open(), row, {
          imageFormat: format,
          imageColorSpace: colorSpace,
        });
        const canvasSpace = configuration.colorSpace === 'srgb' ? 'srgb' : 'p3';
        const keepsRange = !HDR_SPACES.test(name) || (isHdrScreen && configuration.toneMapping === 'extended');
        row.forEach((stored, x) => {
          // In a linear space, an _SRGB format's curve is only how the values are stored.
          const values = texture.endsWith('-srgb') && /_LINEAR/.test(name) ? stored.map(decodeSrgb) : stored;
          expectPixel(
            pixels[x],
            onCanvas(oracle(values, canvasSpace), canvasSpace, keepsRange ? Infinity : 1),
            isFloat,
            `${texture} [${stored}]`,
          );
        });
      }
    });
  }

  for (const kind of ['canvas', 'offscreen']) {
    test(`${kind}: sRGB in either channel order is bit-exact, and the preferred one is a copy`, async () => {
      const { window } = await openWindow(kind, { size: [256, 1] });
      const levels = range(256).map((level) => [level, 255 - level, (level * 7) % 256]);
      for (const { format } of window.formats.slice(0, 4)) {
        const { pixels, configuration } = await convert(
          window,
          levels.map((rgb) => rgb.map((level) => level / 255)),
          { imageFormat: format },
        );
        const preferred = navigator.gpu.getPreferredCanvasFormat();
        expect(pixels.map((rgb) => rgb.map((value) => Math.round(value * 255)))).to.deep.equal(levels);
        expect(configuration).to.include({
          format: preferred,
          path: vk.vkGetGPUTextureFormatWEB(format).startsWith(preferred) ? 'copy' : 'pass',
        });
      }
    });
  }

  test('HDR spaces are listed as the hdr option says', async () => {
    const rig = await createRig();
    const count = (hdr) => new Set(rig.window('canvas', { hdr }).formats.map(({ colorSpace }) => colorSpace)).size;
    const { configuration } = await convert(rig.window('canvas', { hdr: 'always' }).watch(), [[0, 0, 0]], SCRGB);
    expect(['never', 'auto', 'always'].map(count)).to.deep.equal([
      10,
      isHdrScreen && configuration.toneMapping === 'extended' ? 15 : 10,
      15,
    ]);
  });

  test('a pair that is not listed is refused, with the pairs that are', async () => {
    const { rig, device, window } = await openWindow('canvas', { hdr: 'always' });
    const info = window.swapchainInfo({
      imageFormat: vk.VK_FORMAT_B8G8R8A8_UNORM,
      imageColorSpace: vk.VK_COLOR_SPACE_HDR10_ST2084_EXT,
    });
    rig.expectRefusal(
      vk.vkCreateSwapchainKHR(device, info),
      /B8G8R8A8_UNORM with HDR10_ST2084_EXT/,
      /HDR10_ST2084_EXT with A2B10G10R10_UNORM_PACK32, R16G16B16A16_SFLOAT/,
    );
  });

  test('SDR white is 58 % of ST 2084 and 75 % of HLG, as BT.2408 has it', async () => {
    const window = await openHdr({ headroom: 100 });
    for (const [imageColorSpace, signal] of [
      [vk.VK_COLOR_SPACE_HDR10_ST2084_EXT, 0.5807],
      [vk.VK_COLOR_SPACE_HDR10_HLG_EXT, 0.75],
    ]) {
      const { pixels } = await convert(window, [[signal, signal, signal]], { imageFormat: FLOAT, imageColorSpace });
      expectPixel(pixels[0], [1, 1, 1], true, `signal ${signal}`);
    }
  });

  test('the white level and the scRGB convention scale the picture', async () => {
    const scRgb = await convert(await openHdr({ headroom: 100, scRgbWhiteLevel: 80 }), [[1, 1, 1]], SCRGB);
    expectPixel(scRgb.pixels[0], Array(3).fill(encodeSrgb(80 / 203)), true, 'scRGB');
    const pq = await convert(await openHdr({ headroom: 100, whiteLevel: 100 }), [[0.5081, 0.5081, 0.5081]], {
      imageFormat: FLOAT,
      imageColorSpace: vk.VK_COLOR_SPACE_HDR10_ST2084_EXT,
    });
    expectPixel(pq.pixels[0], [1, 1, 1], true, '100 nits');
  });

  test('metadata sets the source peak, the curve keeps hue, and content within the headroom is left alone', async () => {
    const window = await openHdr({ headroom: 2 });
    const row = [
      [0.2, 0.1, 0.05],
      [3, 1.5, 0.75],
      [12, 6, 3],
    ];
    const METADATA = [
      [{ maxContentLightLevel: 4000, maxLuminance: 600 }, 4000],
      [{ maxLuminance: 2000 }, 2000],
      [{ maxContentLightLevel: 400 }, 400],
      [{}, 1000],
      [{ maxContentLightLevel: NaN, maxLuminance: Infinity }, 1000],
      [{ maxLuminance: 300, minLuminance: 500 }, 1000],
    ];
    for (const [metadata, peak] of METADATA) {
      const { pixels } = await convert(window, row, SCRGB, metadata);
      row.forEach(([red], x) => {
        const mapped = peak > 406 ? eetf(203 * red, peak, 406) / 203 : red;
        expectPixel(pixels[x], [mapped, mapped / 2, mapped / 4].map(encodeSrgb), true, `peak ${peak}, red ${red}`);
      });
    }
  });

  test('metadata applies from the next present on', async () => {
    const window = await openHdr({ headroom: 2 });
    const chain = window.createSwapchain({ ...SCRGB, imageExtent: size(1, 1) });
    const [first, second] = range(2).map(() => vkCheck(chain.tryAcquire()));
    for (const index of [first, second]) chain.paint(index, [1.9, 1.9, 1.9, 1]);
    chain.present(first, 1);
    vk.vkSetHdrMetadataEXT(chain.device, [chain.handle], [{ maxContentLightLevel: 400 }]);
    chain.present(second, 2);
    await chain.wait(2);
    const [before, after] = window.pictures.slice(-2).map((picture) => decodeSrgb(picture.at(0, 0)[0]));
    expect(before).to.be.closeTo(eetf(1.9 * 203, 1000, 406) / 203, 0.01);
    expect(after).to.be.closeTo(1.9, 0.01);
  });

  test('NaN, infinities and negative values give finite pixels, and leave their neighbours alone', async () => {
    const { window } = await openWindow('canvas', { hdr: 'always' });
    const gray = [0.25, 0.25, 0.25];
    const row = [gray, [NaN, NaN, NaN, NaN], gray, [Infinity, 0, -Infinity], gray, [-60000, -1, 60000], gray];
    for (const { colorSpace } of window.formats.filter(({ format }) => format === FLOAT)) {
      const options = { imageFormat: FLOAT, imageColorSpace: colorSpace };
      const { pixels } = await convert(window, row, options);
      const [clean] = (await convert(window, [gray], options)).pixels;
      expect(pixels.flat().every(Number.isFinite), `space ${colorSpace}: ${pixels}`).to.equal(true);
      expect(pixels.filter((_, x) => x % 2 === 0)).to.deep.equal(Array(4).fill(clean));
    }
  });

  test('when the window moves to another screen, the list follows and an HDR swapchain turns suboptimal', async () => {
    await openHdr();
    const screen = fakeDynamicRange(true);
    const { rig, window } = await openWindow('canvas');
    const chain = window.createSwapchain(SCRGB);
    const sdr = rig.window('canvas').createSwapchain();
    const change = vk.vkWaitForSurfaceChangeWEB(rig.instance, window.surface, vk.UINT64_MAX);
    screen.set(false);
    expectResult(await change, vk.VK_SUCCESS);
    expect(window.formats.map(({ colorSpace }) => colorSpace)).to.not.include(SCRGB.imageColorSpace);
    expect([chain.status, sdr.status]).to.deep.equal([vk.VK_SUBOPTIMAL_KHR, vk.VK_SUCCESS]);
  });

  test('recreating a swapchain at another size compiles nothing', async () => {
    const { rig, window } = await openWindow('canvas', { hdr: 'always' });
    await convert(window, [[0, 0, 0]], SCRGB);
    const compiled = [spy(rig.gpu, 'createShaderModule'), spy(rig.gpu, 'createRenderPipeline')];
    await convert(window, SAMPLES, SCRGB);
    expect(compiled.flat()).to.deep.equal([]);
  });

  describe('composite alpha over a blue page', () => {
    const straight = [0.8, 0.4, 0];
    const alpha = 0.6;
    const page = [0, 0, 1];
    const over = straight.map((value, channel) => value * alpha + page[channel] * (1 - alpha));
    /** How each kind of image stores the colour, and where it has been multiplied by alpha. */
    const IMAGES = {
      'sRGB, UNORM': [{}, (weight) => straight.map((value) => value * weight)],
      'sRGB, the other channel order': [
        { imageFormat: vk.VK_FORMAT_B8G8R8A8_UNORM },
        (weight) => straight.map((value) => value * weight),
      ],
      'sRGB, an SRGB format': [
        { imageFormat: vk.VK_FORMAT_R8G8B8A8_SRGB },
        (weight) => straight.map((value) => encodeSrgb(decodeSrgb(value) * weight)),
      ],
      'linear, float': [
        { imageFormat: FLOAT, imageColorSpace: vk.VK_COLOR_SPACE_BT709_LINEAR_EXT },
        (weight) => straight.map((value) => decodeSrgb(value) * weight),
      ],
    };
    const MODES = {
      opaque: [vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, 1, straight],
      'pre-multiplied': [vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR, alpha, over],
      'post-multiplied': [vk.VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR, 1, over],
      inherit: [vk.VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR, alpha, over],
    };
    for (const [mode, [compositeAlpha, weight, expected]] of Object.entries(MODES)) {
      test(mode, async () => {
        if (isHdrScreen) notSupported('An HDR display blends in another space than the page’s');
        const rig = await createRig();
        for (const [index, [options, store]] of Object.values(IMAGES).entries()) {
          const window = rig.window('canvas', { canvas: addCanvas(16, 16, `left: ${20 * index}px; background: blue`) });
          await showTexels(window.createSwapchain({ ...options, compositeAlpha, imageExtent: size(1, 1) }), [
            [[...store(weight), alpha]],
          ]);
        }
        const picture = await screenshot();
        Object.keys(IMAGES).forEach((name, index) => {
          expected.forEach((value, channel) =>
            expect(picture.at(20 * index + 8, 8)[channel], name).to.be.closeTo(255 * value, 2),
          );
        });
      });
    }
  });
});
