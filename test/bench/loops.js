/** The two loops of the benchmark, on one device and one scene. */
import { createPresenter } from 'webgpu-wsi/presenter';
import { Scene, spin } from '../../demo/shared/scene.js';

const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
const scene = new Scene(gpu);
const WARM_UP = 700;
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const delay = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function addCanvas(side) {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  return document.body.appendChild(canvas);
}

/** Each starts a loop that calls `frame` with a texture, and returns the function that stops it. */
const LOOPS = {
  plain(canvas, frame) {
    const context = canvas.getContext('webgpu');
    context.configure({ device: gpu, format: navigator.gpu.getPreferredCanvasFormat() });
    let request = requestAnimationFrame(function tick() {
      request = requestAnimationFrame(tick);
      frame(() => context.getCurrentTexture());
    });
    return () => cancelAnimationFrame(request);
  },
  async presenter(canvas, frame) {
    const presenter = await createPresenter({ canvas, device: gpu });
    (async () => {
      for (;;) {
        const next = await presenter.nextFrame();
        frame(() => next.texture);
        next.present();
      }
    })().catch((error) => error.name === 'AbortError' || reportError(error));
    return () => presenter.destroy();
  },
};

/** How long the GPU takes for a frame with this load, when it has nothing else to do. */
async function gpuTime(load) {
  const target = gpu.createTexture({
    size: [256, 256],
    format: navigator.gpu.getPreferredCanvasFormat(),
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const times = [];
  for (let i = 0; i < 15; i++) {
    const began = performance.now();
    scene.draw(target, { time: 0, load });
    await gpu.queue.onSubmittedWorkDone();
    times.push(performance.now() - began);
  }
  target.destroy();
  return median(times);
}

/** The load at which a frame takes the GPU this many milliseconds. */
export async function calibrate(milliseconds) {
  const idle = await gpuTime(0);
  let load = 50;
  for (let round = 0; round < 4; round++) load *= (milliseconds - idle) / Math.max((await gpuTime(load)) - idle, 0.1);
  return load;
}

/**
 * Runs one loop. Gives its frames a second, and the share of its frames that reached the canvas in a later rendering
 * update than the one that drew them.
 */
export async function measure(loop, { load = 0, cpu = 0 }, duration) {
  const canvas = addCanvas(256);
  const context = canvas.getContext('webgpu');
  const [starts, drawnIn, writtenIn] = [[], [], []];
  const getCurrentTexture = context.getCurrentTexture.bind(context);
  context.getCurrentTexture = () => (writtenIn.push(document.timeline.currentTime), getCurrentTexture());
  const stop = await LOOPS[loop](canvas, (texture) => {
    const started = performance.now();
    starts.push(started);
    drawnIn.push(document.timeline.currentTime);
    spin(cpu);
    scene.draw(texture(), { time: started / 1000, load });
  });
  await delay(WARM_UP);
  const first = starts.length;
  await delay(duration);
  stop();
  await delay(100);
  await gpu.queue.onSubmittedWorkDone();
  canvas.remove();
  const counted = starts.slice(first);
  return {
    rate: (1000 * (counted.length - 1)) / (counted.at(-1) - counted[0]),
    late: drawnIn.slice(first).filter((update, index) => update !== writtenIn[first + index]).length / counted.length,
  };
}

/** Starts presenters that clear small canvases. `counts` gives their frames and the frame callbacks so far. */
export async function startMany(count) {
  const totals = { frames: 0, callbacks: 0, refreshes: 0 };
  const request = requestAnimationFrame;
  let latest = 0;
  globalThis.requestAnimationFrame = (callback) =>
    request((time) => {
      totals.callbacks++;
      totals.refreshes += Number(time !== latest);
      callback((latest = time));
    });
  const canvases = Array.from({ length: count }, () => addCanvas(16));
  const stops = [];
  for (const canvas of canvases) {
    const frame = (texture) => {
      const encoder = gpu.createCommandEncoder();
      encoder
        .beginRenderPass({ colorAttachments: [{ view: texture().createView(), loadOp: 'clear', storeOp: 'store' }] })
        .end();
      gpu.queue.submit([encoder.finish()]);
      totals.frames++;
    };
    stops.push(await LOOPS.presenter(canvas, frame));
  }
  return {
    counts: () => ({ ...totals }),
    async stop() {
      for (const stop of stops) stop();
      for (const canvas of canvases) canvas.remove();
      globalThis.requestAnimationFrame = request;
      await delay(400);
    },
  };
}

/** The names of WebGPU's methods, whose time is not the library's. */
export function webGpuMethods() {
  return [GPUDevice, GPUQueue, GPUCommandEncoder, GPUCanvasContext, GPUTexture, GPURenderPassEncoder].flatMap(
    ({ prototype }) => Object.getOwnPropertyNames(prototype),
  );
}
