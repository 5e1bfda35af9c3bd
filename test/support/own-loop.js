/** An engine at its smallest: its own context and its own `requestAnimationFrame` loop. */
import { clear, colorOf } from './chain.js';
import { median } from './scope.js';

const REFRESH_MS = 1000 / 60;

/**
 * Starts the loop, which asks for its next frame before it draws, unless `asksLast`. The result has the `times` of its
 * frames and the pending `request`. Each frame has the colour of its number. `afterDraw` gets that number.
 */
export function runOwnLoop(canvas, device, { asksLast = false, afterDraw } = {}) {
  const context = canvas.getContext('webgpu');
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
  const loop = { times: [], context, stop: () => cancelAnimationFrame(loop.request) };
  // A new function each time, as many engines make.
  const ask = () => (loop.request = requestAnimationFrame((time) => frame(time)));
  function frame(time) {
    if (!asksLast) ask();
    device.queue.submit([clear(device, context.getCurrentTexture(), colorOf(loop.times.push(time)))]);
    afterDraw?.(loop.times.length);
    if (asksLast) ask();
  }
  ask();
  return loop;
}

/** The median number of refreshes from one of the `times` to the next. */
export function usualGap(times) {
  return median(times.slice(1).map((time, index) => Math.round((time - times[index]) / REFRESH_MS)));
}
