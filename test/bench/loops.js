/** Many presenters at once, for the cost of their script. */
import { delay } from '../support/scope.js';
import { addCanvas, gpu, LOOPS } from './frame-loops.js';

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
