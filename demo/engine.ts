/** Turns the pacing of a three.js page on and off, and measures it from outside. */
import { WebGPURenderer } from 'three/webgpu';
import { paceCanvas, type CanvasPacing, type PacingOptions } from 'webgpu-wsi/presenter';
import { createScene } from './engine-scene.js';
import { control, find, medianText, setOptions, setRows, setting, showError } from './shared/page.js';
import { spin } from './shared/scene.js';

const CHOICES: [label: string, options?: PacingOptions][] = [['on', {}], ['off'], ['on, 20 a second', { maxFps: 20 }]];

const canvas = find<HTMLCanvasElement>('canvas');
const gpuLoad = (): number => Math.round(2 ** setting('gpu')) - 1;
let pacing: CanvasPacing | undefined;
let rows: string[][] = [];
/** What has happened since the figures were last shown. */
let tally = { since: 0, animationFrames: 0, latencies: [] as number[] };

function restartTally(): void {
  tally = { since: performance.now(), animationFrames: 0, latencies: [] };
}

function choosePacing(): void {
  const [, options] = CHOICES[setting('pacing')];
  pacing?.stop();
  pacing = options && paceCanvas(canvas, options);
  restartTally();
}

function changeLoad(): void {
  control('gpuShown').value = String(gpuLoad());
  control('cpuShown').value = control('cpu').value;
  setRows('#figures', (rows = CHOICES.map(([label]) => [label, '–', '–', '–'])));
  restartTally();
}

/** An animation of the page's own, which also shows the figures once a second. */
function animate(): void {
  requestAnimationFrame(animate);
  const { since, latencies } = tally;
  const seconds = (performance.now() - since) / 1000;
  tally.animationFrames++;
  if (seconds < 1 || !latencies.length) return;
  rows[setting('pacing')].splice(
    1,
    3,
    (latencies.length / seconds).toFixed(0),
    medianText(latencies),
    `${(tally.animationFrames / seconds).toFixed(0)} a second`,
  );
  setRows('#figures', rows);
  restartTally();
}

async function startEngine(): Promise<void> {
  const renderer = await new WebGPURenderer({ canvas }).init();
  const { device } = renderer.backend as { device?: GPUDevice };
  if (!device) throw new Error('This browser has no WebGPU, so there is nothing to pace.');
  const draw = createScene(renderer);
  await renderer.setAnimationLoop((time) => {
    const startedAt = performance.now();
    spin(setting('cpu'));
    draw(time, gpuLoad());
    void device.queue.onSubmittedWorkDone().then(() => tally.latencies.push(performance.now() - startedAt));
  });
}

setOptions(
  'pacing',
  CHOICES.map(([label], index) => [label, index]),
);
control('pacing').onchange = choosePacing;
control('gpu').oninput = control('cpu').oninput = changeLoad;
choosePacing();
changeLoad();
animate();
startEngine().catch(showError);
