import { offerCanvas } from 'webgpu-wsi/platforms';
import { control, find, showError } from './shared/page.js';
import { spin } from './shared/scene.js';
import { runEngine } from './worker-engine.js';

const offer = offerCanvas(find('#worker'));
const worker = new Worker(new URL('worker-thread.js', import.meta.url), { type: 'module' });
worker.postMessage(offer.message, offer.transfer);
worker.onerror = ({ message }): void => showError(message);
runEngine(find<HTMLCanvasElement>('#page')).catch(showError);

control('block').onclick = (): void => {
  const from = Date.now();
  spin(2000);
  const until = Date.now();
  let frames = 0;
  worker.onmessage = ({ data: time }: MessageEvent<number>): void => {
    if (time > from && time < until)
      find('#status').textContent = `The worker presented ${++frames} frames while the main thread was blocked.`;
  };
};
