import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createPresenter } from 'webgpu-wsi/presenter';
import { clear } from '../support/chain.js';
import { addCanvas, screenshot, sizeCanvas, watchCanvas } from '../support/page.js';
import { expectQuietConsole } from '../support/presenter.js';
import { getSharedGpu } from '../support/rig.js';
import { defer, delay, refreshes, spy, test, until } from '../support/scope.js';

const PREFERRED = navigator.gpu.getPreferredCanvasFormat();
const EXTENDED = { format: 'rgba16float', toneMapping: { mode: 'extended' } };
const ORANGE = [0.8, 0.4, 0.2, 1];
const WHITE = [1, 1, 1, 1];
const FAINT = [0.4, 0.2, 0, 0.6];
const WIDTH = 32;
const HEIGHT = 16;

const configure =
  (members) =>
  ({ context, device }) =>
    context.configure({ device, format: PREFERRED, ...members });
const unconfigure = ({ context }) => context.unconfigure();
const paint =
  (color, view) =>
  ({ context, device }) =>
    void device.queue.submit([clear(device, context.getCurrentTexture(), color, view)]);
const write =
  (members) =>
  ({ context }) =>
    void Object.assign(context.canvas, members);
const restyle =
  (width, height) =>
  ({ context }) =>
    sizeCanvas(context.canvas, width, height);
const destroyTexture = ({ context }) => context.getCurrentTexture().destroy();
const isSameTexture = ({ context }) => context.getCurrentTexture() === context.getCurrentTexture();
function texture({ context }) {
  const { width, height, format, mipLevelCount, sampleCount, usage } = context.getCurrentTexture();
  const asked = context.getConfiguration().usage;
  return { width, height, format, mipLevelCount, sampleCount, hasUsage: (usage & asked) === asked };
}
function scribble({ context }) {
  const copy = context.getConfiguration();
  copy.viewFormats.push('r8unorm');
  copy.toneMapping.mode = 'extended';
}

/** Each case is a list of frames, and each frame a list of calls. */
const CASES = {
  'the defaults': [[configure(), texture, isSameTexture, paint(ORANGE)]],
  'extended range, and then the preferred format': [
    [configure(EXTENDED), texture, paint(ORANGE)],
    [configure({ toneMapping: { mode: 'standard' } }), texture, paint(ORANGE)],
  ],
  'white and brighter in extended range': [[configure(EXTENDED), paint(WHITE)], [paint([2.5, 0.5, -0.1, 1])]],
  'extended range in Display P3': [
    [configure({ ...EXTENDED, colorSpace: 'display-p3' }), paint(WHITE)],
    [paint([1.5, 0.7, 0.6, 1])],
  ],
  'extended range in 8 bits': [[configure({ toneMapping: { mode: 'extended' } }), paint(ORANGE)]],
  'a float canvas in standard range': [[configure({ format: 'rgba16float' }), paint(ORANGE)]],
  'members that a later configuration leaves out': [
    [configure({ colorSpace: 'display-p3', alphaMode: 'premultiplied' }), paint(FAINT)],
    [configure(), paint(FAINT)],
  ],
  'a usage that the next format lacks': [
    [configure({ format: 'rgba8unorm', usage: 0x18 }), texture, paint(ORANGE)],
    [configure({ format: 'bgra8unorm' }), texture, paint(ORANGE)],
  ],
  'an sRGB view': [[configure({ viewFormats: new Set([`${PREFERRED}-srgb`]) }), paint(ORANGE, `${PREFERRED}-srgb`)]],
  'bad members, which change nothing': [
    [configure(), paint(ORANGE)],
    ...[
      { format: 'r8unorm' },
      { format: undefined },
      { device: undefined },
      { colorSpace: 'cmyk' },
      { alphaMode: 'none' },
      { toneMapping: { mode: 'vivid' } },
      { viewFormats: ['sepia'] },
    ].map((members) => [configure(members), paint(WHITE)]),
    [({ context }) => context.configure(), scribble],
  ],
  'a texture that starts clear': [...Array(5).fill([configure(), paint(ORANGE)]), [paint(ORANGE)], [texture]],
  'configuring over what is drawn': [[configure(), paint(ORANGE), configure(), texture]],
  'configuring with nothing drawn': [
    [configure(), paint(ORANGE)],
    [configure()],
    [paint(WHITE)],
    [paint(ORANGE), configure({ alphaMode: 'premultiplied' })],
    [],
  ],
  'a texture that is destroyed after drawing': [
    [configure()],
    ...Array(3)
      .fill([
        [paint(ORANGE), destroyTexture],
        [paint(WHITE), destroyTexture],
      ])
      .flat(),
  ],
  'frames with no drawing': [[configure(), paint(ORANGE)], [paint(WHITE)], [], [], [], []],
  unconfiguring: [
    [configure(), paint(ORANGE)],
    [paint(WHITE), unconfigure, paint(WHITE)],
    [],
    [configure(), paint(ORANGE)],
    [unconfigure],
  ],
  'a size written to the canvas': [
    [configure(), paint(ORANGE)],
    [write({ width: 64, height: 40 }), texture, paint(WHITE)],
    [texture, write({ width: 10 }), texture, paint(ORANGE)],
  ],
  'a box that changes under a written size': [
    [configure(), write({ width: WIDTH, height: HEIGHT }), paint(ORANGE), restyle(20, 12)],
    [texture, paint(WHITE)],
  ],
  'its type': [
    [
      configure(),
      paint(ORANGE),
      ({ context }) => [context instanceof GPUCanvasContext, String(context), context.canvas.tagName],
    ],
  ],
};

function attempt(call, side) {
  try {
    return call(side);
  } catch (error) {
    return error.name;
  }
}

/** Runs the calls of one frame, and gives all that they and the context have said. */
function runFrame(calls, side) {
  const outcomes = calls.map((call) => attempt(call, side));
  const configuration = side.context.getConfiguration();
  return {
    outcomes,
    configuration: configuration && { ...configuration, device: configuration.device === side.device },
  };
}

async function openPresenter(options, left = 0) {
  expectQuietConsole();
  const canvas = Object.assign(addCanvas(WIDTH, HEIGHT, `left: ${left}px; background: blue`), {
    width: WIDTH,
    height: HEIGHT,
  });
  const pictures = watchCanvas(canvas);
  const presenter = await createPresenter({ canvas, device: await getSharedGpu(), ...options });
  defer(() => presenter.destroy());
  const { context, device } = presenter;
  const run = async (calls) => {
    const frame = await presenter.nextFrame();
    const said = runFrame(calls, presenter);
    frame.present();
    await until(() => presenter.statistics.displayed === presenter.statistics.presented);
    return said;
  };
  return { canvas, presenter, context, device, pictures, run };
}

describe('presenter.context beside a real context', () => {
  for (const [title, frames] of Object.entries(CASES)) {
    test(title, async () => {
      const ours = await openPresenter();
      const canvas = Object.assign(addCanvas(WIDTH, HEIGHT, 'left: 40px; background: blue'), {
        width: WIDTH,
        height: HEIGHT,
      });
      const real = { pictures: watchCanvas(canvas), context: canvas.getContext('webgpu'), device: ours.device };
      for (const [index, calls] of frames.entries()) {
        expect(await ours.run(calls), `frame ${index}`).to.deep.equal(runFrame(calls, real));
        await refreshes(2);
        const screen = await screenshot();
        expect(screen.at(8, 8), `the screen after frame ${index}`).to.deep.equal(screen.at(48, 8));
      }
      // A screenshot cannot show values above white.
      if (/extended range/.test(title))
        expect(ours.pictures.at(-1).at(0, 0)).to.deep.equal(real.pictures.at(-1).at(0, 0));
    });
  }
});

describe('presenter.context', () => {
  const P3 = vk.VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT;
  const LINEAR = vk.VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT;
  const PREMULTIPLIED = vk.VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR;

  test('takes what a configuration leaves out from the presenter’s options', async () => {
    const { canvas, run } = await openPresenter({ colorSpace: P3, compositeAlpha: PREMULTIPLIED });
    await run([configure({ colorSpace: 'srgb', alphaMode: 'opaque' }), paint(FAINT)]);
    const { configuration } = await run([configure(), paint(FAINT)]);
    for (const each of [configuration, canvas.getContext('webgpu').getConfiguration()])
      expect(each).to.include({ colorSpace: 'display-p3', alphaMode: 'premultiplied' });
  });

  test('keeps a linear space of the presenter’s for a format that can hold it, and only then', async () => {
    const { pictures, run } = await openPresenter({ colorSpace: LINEAR, headroom: 8 });
    await run([configure({ format: 'rgba16float' }), paint([0.214, 0, 0, 1])]);
    expect(pictures.at(-1).at(0, 0)[0]).to.be.closeTo(0.5, 0.005);
    await run([configure(), paint([0.2, 0, 0, 1])]);
    expect((await screenshot()).at(8, 8)).to.deep.equal([51, 0, 0, 255]);
  });

  for (const [name, call] of Object.entries({ configure: configure({ alphaMode: 'premultiplied' }), unconfigure })) {
    test(`${name}() clears the canvas of a loop that has stopped, even with frames on their way`, async () => {
      const { presenter, run } = await openPresenter();
      await run([configure(), paint(ORANGE)]);
      await run([]);
      const frame = await presenter.nextFrame();
      paint(WHITE)(presenter);
      await delay(0);
      frame.present();
      call(presenter);
      await frame.displayed;
      await refreshes(2);
      expect((await screenshot()).at(8, 8)).to.deep.equal([0, 0, 255, 255]);
    });
  }

  test('configure() between two frames shows no blank refresh', async () => {
    const { canvas, presenter, run } = await openPresenter({ maxFps: 10 });
    await run([configure(), paint(ORANGE)]);
    await refreshes(2);
    const clears = spy(canvas.getContext('webgpu'), 'unconfigure');
    configure()(presenter);
    await run([paint(WHITE)]);
    expect(clears).to.deep.equal([]);
  });

  test('frees the textures that it would not let an engine destroy', async () => {
    const { presenter, run } = await openPresenter();
    const destroyed = spy(GPUTexture.prototype, 'destroy');
    await run([configure(), paint(ORANGE), destroyTexture]);
    const before = destroyed.length;
    presenter.destroy();
    await until(() => destroyed.length === before + 4);
  });

  test('does not let a loop spin on frames in which nothing is drawn', async () => {
    const { presenter, run } = await openPresenter({ lowLatency: false });
    await run([configure(), paint(ORANGE)]);
    const timers = spy(globalThis, 'setTimeout');
    for (let i = 0; i < 5; i++) (await presenter.nextFrame()).present();
    expect([presenter.statistics.presented, timers.length >= 5]).to.deep.equal([1, true]);
  });

  /** The two usual ways to size a renderer, of which the first is the one in the docs. */
  const SIZINGS = {
    'the frame’s size': (renderer, { width, height }) => renderer.setDrawingBufferSize(width, height, 1),
    'the frame’s size times its ratio': (renderer, { width, height }) => renderer.setSize(width, height, false),
  };
  for (const [title, resize] of Object.entries(SIZINGS)) {
    for (const ratio of [2, 0.5]) {
      test(`shows three.js at pixel ratio ${ratio}, sized by ${title}`, async () => {
        const THREE = await import('three/webgpu');
        const { canvas, presenter, context, device } = await openPresenter();
        const renderer = new THREE.WebGPURenderer({ canvas, device, context });
        await renderer.init();
        defer(() => renderer.dispose());
        renderer.setPixelRatio(ratio);
        const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color(0x00ff00) });
        scene.add(
          new THREE.Mesh(
            new THREE.PlaneGeometry(1, 2).translate(-0.5, 0, -1),
            new THREE.MeshBasicMaterial({ color: 0xff8000 }),
          ),
        );
        const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 2);

        // The second size is the one that the images already have at ratio 2.
        for (const [width, height] of [
          [32, 16],
          [64, 32],
          [40, 24],
        ]) {
          sizeCanvas(canvas, width, height);
          await refreshes(2);
          for (let i = 0; i < 3; i++) {
            const frame = await presenter.nextFrame();
            expect(frame).to.include({ width, height });
            if (renderer.getSize(new THREE.Vector2()).x !== width) resize(renderer, frame);
            renderer.render(scene, camera);
            frame.present();
          }
          await until(() => presenter.statistics.displayed === presenter.statistics.presented);
          const screen = await screenshot();
          expect([screen.at(width / 2 - 4, height - 1), screen.at(width / 2 + 4, 0)]).to.deep.equal([
            [255, 128, 0, 255],
            [0, 255, 0, 255],
          ]);
        }
      });
    }
  }
});
