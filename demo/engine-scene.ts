/** A three.js scene that knows nothing of this library: a turning knot, and a ball that follows the pointer. */
import { color, float, Fn, Loop, mix, screenUV, sin, uniform } from 'three/tsl';
import * as THREE from 'three/webgpu';

/** Half the height of the view. */
const REACH = 2;

/** Draws a frame, at a time in milliseconds. `load` adds work for the GPU. */
export type DrawScene = (time: number, load: number) => void;

/** Builds the scene for a renderer's canvas. */
export function createScene(renderer: THREE.WebGPURenderer): DrawScene {
  const canvas = renderer.domElement;
  const aspect = canvas.clientWidth / canvas.clientHeight;
  renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
  const camera = new THREE.OrthographicCamera(-REACH * aspect, REACH * aspect, REACH, -REACH, -5, 5);

  const turns = uniform(0, 'int');
  const scene = new THREE.Scene();
  scene.backgroundNode = Fn(() => {
    const noise = float(screenUV.x).toVar();
    Loop(turns, () => void noise.assign(sin(noise.mul(1.7).add(1))));
    return mix(color(0x0a0d1c), color(0x241634), screenUV.y).add(noise.mul(1e-4));
  })();
  const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(0.9, 0.28, 64, 8), new THREE.MeshNormalMaterial());
  const ball = new THREE.Mesh(new THREE.CircleGeometry(0.2), new THREE.MeshBasicMaterial({ color: 0xff8a5c }));
  ball.position.set(2.4, 1.2, 3);
  scene.add(knot, ball);

  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    ball.position.x = camera.right * ((2 * offsetX) / canvas.clientWidth - 1);
    ball.position.y = camera.top * (1 - (2 * offsetY) / canvas.clientHeight);
  });
  return (time, load): void => {
    turns.value = load;
    knot.rotation.set(time / 1700, time / 1100, 0);
    renderer.render(scene, camera);
  };
}
