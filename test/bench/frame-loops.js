/** The frame loops that the benchmark compares, on one device. */
import { createPresenter, paceCanvas } from 'webgpu-wsi/presenter';

export const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();

export function addCanvas(width, height = width) {
  return document.body.appendChild(Object.assign(document.createElement('canvas'), { width, height }));
}

/** Draws in every animation frame or, if it is careful, in those at which the GPU has finished the last frame. */
function handWritten(canvas, frame, isCareful) {
  const context = canvas.getContext('webgpu');
  context.configure({ device: gpu, format: navigator.gpu.getPreferredCanvasFormat() });
  let isBusy = false;
  let request = requestAnimationFrame(function tick() {
    request = requestAnimationFrame(tick);
    if (isBusy) return;
    frame(() => context.getCurrentTexture());
    if (!isCareful) return;
    isBusy = true;
    gpu.queue.onSubmittedWorkDone().then(() => (isBusy = false));
  });
  return () => cancelAnimationFrame(request);
}

async function presented(canvas, frame, options) {
  const presenter = await createPresenter({ canvas, device: gpu, ...options });
  (async () => {
    for (;;) {
      const next = await presenter.nextFrame();
      frame(() => next.texture);
      next.present();
    }
  })().catch((error) => error.name === 'AbortError' || reportError(error));
  return () => presenter.destroy();
}

/** Each starts a loop that calls `frame` with a way to get the texture, and returns the function that stops it. */
export const LOOPS = {
  plain: (canvas, frame) => handWritten(canvas, frame, false),
  careful: (canvas, frame) => handWritten(canvas, frame, true),
  presenter: (canvas, frame) => presented(canvas, frame),
  direct: (canvas, frame) => presented(canvas, frame, { direct: true }),
  paceCanvas(canvas, frame) {
    const pacing = paceCanvas(canvas);
    const stop = handWritten(canvas, frame, false);
    return () => (stop(), pacing.stop());
  },
};
