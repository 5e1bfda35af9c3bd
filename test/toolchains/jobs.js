/** Runs the programs that `jobs.json` lists, and says what each did. */
import * as vk from 'webgpu-wsi';
import 'webgpu-wsi/validation';
import { runToEnding } from './c-cases.js';
import { startEmscripten, startWasi } from './c-program.js';

/** A canvas whose `pixel` is the latest colour drawn to it, which can be read only in the task that drew it. */
function addWatchedCanvas() {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 32, height: 16 }));
  const context = canvas.getContext('webgpu');
  const original = context.getCurrentTexture.bind(context);
  const reader = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  let count = 0;
  context.getCurrentTexture = () => {
    // Reading is slow, so only the sixtieth picture is.
    if (++count === 60) {
      queueMicrotask(() => {
        reader.drawImage(canvas, 0, 0);
        canvas.pixel = [...reader.getImageData(0, 0, 1, 1).data];
      });
    }
    return original();
  };
  return canvas;
}

function pressKey([word]) {
  const init = { keyCode: 65, bubbles: true };
  if (word === 'press') setTimeout(() => document.body.dispatchEvent(new KeyboardEvent('keydown', init)), 50);
}

async function run({ file, args, ending }) {
  const canvas = addWatchedCanvas();
  const start = async (options) =>
    file.endsWith('js')
      ? startEmscripten((await import(`./${file}`)).default, { canvas, ...options })
      : startWasi(await (await fetch(file)).arrayBuffer(), { canvas, ...options });
  try {
    if (ending) return await runToEnding(start, vk, ending);
    const { exited, lines } = await start({ args, onLine: pressKey });
    return { outcome: await exited.catch(({ message }) => message), lines, pixel: canvas.pixel };
  } finally {
    canvas.remove();
  }
}

export async function runAll() {
  const results = [];
  for (const job of await (await fetch('jobs.json')).json()) {
    const timeout = new Promise((resolve) => setTimeout(resolve, 120_000, { outcome: 'It has not ended' }));
    results.push(await Promise.race([run(job).catch(({ stack }) => ({ outcome: stack })), timeout]));
  }
  return results;
}
