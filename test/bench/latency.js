/** Runs a loop whose frames show their numbers as their colours, so that a screencast can tell when each appears. */
import { Scene, spin } from '../../demo/shared/scene.js';
import { delay, median } from '../support/scope.js';
import { addCanvas, gpu, LOOPS } from './frame-loops.js';

/** Each channel has five bits of the number, in the middle of a step of eight, which survives any rounding. */
const NUMBERED = `
fn scene(p: vec2f) -> vec3f {
  let bits = (vec3u(u32(u.time)) >> vec3u(0, 5, 10)) & vec3u(31);
  var noise = p.x;
  for (var i = 0.; i < u.load; i += 1) { noise = sin(noise * 1.7 + i); }
  return (vec3f(bits) * 8 + 4) / 255 + noise * 1e-4;
}`;
/** The page's white reads as the highest number, which no frame gets. */
const NUMBERS = 2 ** 15 - 1;
const SIDE = 256;
/** Long enough for the slowest loop to make ten frames, and for a pile of work to build up. */
const WARM_UP = 900;
/** A hitch comes this long before the frames count. */
const HITCH_LEAD = 300;

const scene = new Scene(gpu, NUMBERED);
let count = 0;

/** How long the GPU takes for what `submit` does with two textures of a size, when it has nothing else to do. */
async function timeOnGpu(size, submit) {
  const { RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
  const format = navigator.gpu.getPreferredCanvasFormat();
  const usage = RENDER_ATTACHMENT | COPY_SRC | COPY_DST;
  const textures = [0, 1].map(() => gpu.createTexture({ size, format, usage }));
  const times = [];
  for (let i = 0; i < 15; i++) {
    const began = performance.now();
    submit(...textures);
    await gpu.queue.onSubmittedWorkDone();
    times.push(performance.now() - began);
  }
  for (const texture of textures) texture.destroy();
  return median(times);
}

const gpuTime = (load, size = [SIDE, SIDE]) => timeOnGpu(size, (target) => scene.draw(target, { time: 0, load }));

/** The GPU's milliseconds for a copy of a frame, and for drawing the light scene. */
export async function copyAndDrawTimes(size) {
  const copy = await timeOnGpu(size, (from, to) => {
    const encoder = gpu.createCommandEncoder();
    encoder.copyTextureToTexture({ texture: from }, { texture: to }, size);
    gpu.queue.submit([encoder.finish()]);
  });
  return [copy, await gpuTime(0, size)];
}

/** The load at which a frame takes the GPU this many milliseconds. */
export async function calibrate(milliseconds) {
  const idle = await gpuTime(0);
  let load = 50;
  for (let round = 0; round < 4; round++) load *= (milliseconds - idle) / Math.max((await gpuTime(load)) - idle, 0.1);
  return load;
}

/** Runs one loop, and gives the number and the start of each frame after the warm-up. */
export async function run(loop, { load = 0, cpu = 0, hitch = 0, size = [SIDE] }, duration) {
  const canvas = addCanvas(...size);
  const starts = [];
  let extra = 0;
  const stop = await LOOPS[loop](canvas, (texture) => {
    const number = count++ % NUMBERS;
    starts.push([number, performance.now()]);
    spin(cpu + extra);
    extra = 0;
    scene.draw(texture(), { time: number, load });
  });
  await delay(WARM_UP - HITCH_LEAD);
  extra = hitch;
  await delay(HITCH_LEAD);
  const first = starts.length;
  await delay(duration);
  const counted = starts.slice(first);
  // The last of them should not have the GPU to themselves.
  await delay(150);
  stop();
  await gpu.queue.onSubmittedWorkDone();
  await delay(100);
  canvas.remove();
  return counted;
}
