/** Runs an engine's own loop on the canvas that it is sent, paced and then free, and reports on both. */
import { paceCanvas } from 'webgpu-wsi/presenter';
import { runOwnLoop, usualGap } from './own-loop.js';
import { until } from './scope.js';

onmessage = async ({ data: canvas }) => {
  const native = requestAnimationFrame;
  const pacing = paceCanvas(canvas, { maxFps: 20 });
  const { times, stop } = runOwnLoop(canvas, await (await navigator.gpu.requestAdapter()).requestDevice());
  await until(() => pacing.statistics.displayed >= 12);
  const paced = times.length;
  pacing.stop();
  await until(() => times.length >= paced + 12);
  stop();
  const gaps = [times.slice(0, paced), times.slice(paced)].map((part) => usualGap(part));
  postMessage({ gaps, isNative: requestAnimationFrame === native, frames: times.length });
};
