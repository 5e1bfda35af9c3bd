/** Well-known engines under paceCanvas, each with its own device, context and loop. */
import { expect } from 'chai';
import { paceCanvas } from 'webgpu-wsi/presenter';
import { usualGap } from '../support/own-loop.js';
import { addCanvas, screenshot } from '../support/page.js';
import { defer, refreshes, replace, test, until } from '../support/scope.js';

const WIDTH = 64;
const HEIGHT = 32;

/**
 * Each starts an engine that draws a red square over the left half of a blue canvas, and calls `onFrame` from its
 * loop. It returns how to `move` the square to the right half, and how to `end` the engine.
 */
const ENGINES = {
  async 'three.js'(canvas, onFrame) {
    const THREE = await import('three/webgpu');
    const renderer = new THREE.WebGPURenderer({ canvas });
    renderer.setSize(WIDTH, HEIGHT);
    const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color(0x0000ff) });
    const square = new THREE.Mesh(new THREE.PlaneGeometry(1, 2), new THREE.MeshBasicMaterial({ color: 0xff0000 }));
    square.position.set(-0.5, 0, -1);
    scene.add(square);
    const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 2);
    await renderer.setAnimationLoop(() => (onFrame(), renderer.render(scene, camera)));
    return { move: () => (square.position.x = 0.5), end: () => renderer.dispose() };
  },

  async 'Babylon.js'(canvas, onFrame) {
    // It prints a greeting.
    replace(console, 'log', () => undefined);
    const [{ WebGPUEngine }, { Scene }, { TargetCamera }, { CreatePlane }, { StandardMaterial }, math] =
      await Promise.all([
        import('@babylonjs/core/Engines/webgpuEngine.js'),
        import('@babylonjs/core/scene.js'),
        import('@babylonjs/core/Cameras/targetCamera.js'),
        import('@babylonjs/core/Meshes/Builders/planeBuilder.js'),
        import('@babylonjs/core/Materials/standardMaterial.js'),
        import('@babylonjs/core/Maths/math.js'),
      ]);
    const engine = new WebGPUEngine(canvas, { antialias: false });
    await engine.initAsync();
    const scene = Object.assign(new Scene(engine), { clearColor: new math.Color4(0, 0, 1, 1) });
    new TargetCamera('camera', new math.Vector3(0, 0, -2), scene);
    const square = CreatePlane('square', { size: 2 }, scene);
    square.position.x = -1;
    square.material = Object.assign(new StandardMaterial('red', scene), { emissiveColor: math.Color3.Red() });
    engine.runRenderLoop(() => (onFrame(), scene.render()));
    return { move: () => (square.position.x = 1), end: () => engine.dispose() };
  },

  async PlayCanvas(canvas, onFrame) {
    const pc = await import('../../node_modules/playcanvas/build/playcanvas.min.mjs');
    const graphicsDevice = await pc.createGraphicsDevice(canvas, { deviceTypes: ['webgpu'], antialias: false });
    const app = new pc.Application(canvas, { graphicsDevice });
    const camera = new pc.Entity();
    const square = new pc.Entity();
    camera.addComponent('camera', {
      clearColor: pc.Color.BLUE,
      projection: pc.PROJECTION_ORTHOGRAPHIC,
      orthoHeight: 0.5,
    });
    const material = Object.assign(new pc.StandardMaterial(), { diffuse: pc.Color.BLACK, emissive: pc.Color.RED });
    square.addComponent('render', { type: 'box', material });
    square.setPosition(-0.5, 0, -2);
    for (const entity of [camera, square]) app.root.addChild(entity);
    app.on('update', onFrame);
    app.start();
    return { move: () => square.setPosition(0.5, 0, -2), end: () => app.destroy() };
  },

  async PixiJS(canvas, onFrame) {
    const { Application, Graphics } = await import('../../node_modules/pixi.js/dist/pixi.min.mjs');
    const app = new Application();
    await app.init({ canvas, preference: 'webgpu', width: WIDTH, height: HEIGHT, background: 0x0000ff });
    const square = app.stage.addChild(new Graphics().rect(0, 0, WIDTH / 2, HEIGHT).fill(0xff0000));
    app.ticker.add(onFrame);
    return { move: () => (square.x = WIDTH / 2), end: () => app.destroy() };
  },
};

const RED = [255, 0, 0, 255];
const BLUE = [0, 0, 255, 255];

/** Asserts the colours of the two halves, once the engine has its shaders. */
async function expectHalves(expected) {
  let halves;
  for (let tries = 0; tries < 60 && String(halves) !== String(expected); tries++) {
    await refreshes(6);
    const picture = await screenshot();
    halves = [1, 3].map((quarter) => picture.at((quarter * WIDTH) / 4, HEIGHT / 2));
  }
  expect(halves).to.deep.equal(expected);
}

describe('paceCanvas', () => {
  for (const [name, start] of Object.entries(ENGINES)) {
    for (const [maxFps, gap] of [
      [undefined, 1],
      [20, 3],
    ]) {
      test(`shows ${name} ${maxFps ? `at ${maxFps} frames a second` : 'at the full rate'}, and lets it go`, async () => {
        const canvas = Object.assign(addCanvas(WIDTH, HEIGHT), { width: WIDTH, height: HEIGHT });
        const native = requestAnimationFrame;
        const pacing = paceCanvas(canvas, { maxFps });
        defer(() => pacing.stop());
        const times = [];
        const engine = await start(canvas, () => times.push(document.timeline.currentTime));
        defer(engine.end);
        /** The usual gaps of the engine and of another animation, in refreshes. */
        const gaps = async () => {
          const first = times.length;
          const others = [];
          await until(() => others.push(document.timeline.currentTime) && times.length > first + 15);
          return [times.slice(first), others].map((part) => usualGap(part));
        };

        await expectHalves([RED, BLUE]);
        expect(canvas.getContext('webgpu'), 'no fallback to WebGL').to.be.instanceOf(GPUCanvasContext);
        expect(await gaps()).to.deep.equal([gap, 1]);
        expect(pacing.statistics.displayed).to.be.above(10);
        engine.move();
        await expectHalves([BLUE, RED]);

        pacing.stop();
        expect(requestAnimationFrame).to.equal(native);
        expect(await gaps()).to.deep.equal([1, 1]);
      });
    }
  }
});
