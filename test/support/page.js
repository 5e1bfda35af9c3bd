/** Canvases, and ways to see what is on them. */
import { defer, notSupported, replace, until } from './scope.js';

/** Adds markup to the top left of the page, or of its stage if it has one, until the case ends, and returns its container. */
export function addHtml(html, style = '') {
  const container = document.createElement('div');
  container.style.cssText = `position: fixed; left: 0; top: 0; ${style}`;
  container.innerHTML = html;
  (document.querySelector('#case-stage') ?? document.body).append(container);
  defer(() => container.remove());
  return container;
}

/** Sizes a canvas element in device pixels. */
export function sizeCanvas(canvas, width, height) {
  canvas.style.width = `${width / devicePixelRatio}px`;
  canvas.style.height = `${height / devicePixelRatio}px`;
}

export function addCanvas(width = 32, height = 16, style = '') {
  const canvas = addHtml('<canvas style="display: block"></canvas>', style).firstChild;
  sizeCanvas(canvas, width, height);
  return canvas;
}

/** Pixels that have been read back. */
export class Picture {
  constructor({ width, height, data }) {
    Object.assign(this, { width, height, data });
  }

  at(x, y) {
    const start = 4 * (y * this.width + x);
    return [...this.data.slice(start, start + 4)];
  }
}

function readPixels(source, { colorSpace = 'srgb', format } = {}) {
  const isFloat = format === 'rgba16float';
  const { width, height } = source;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    colorSpace,
    colorType: isFloat ? 'float16' : 'unorm8',
  });
  context.drawImage(source, 0, 0);
  return new Picture(
    context.getImageData(0, 0, width, height, { colorSpace, pixelFormat: isFloat ? 'rgba-float16' : 'rgba-unorm8' }),
  );
}

/**
 * Reads a canvas each time something is drawn to it, in the same task, since later it reads as blank. Each picture
 * is in the canvas's own format and colour space. `describe` adds to it.
 */
export function watchCanvas(canvas, describe = () => ({})) {
  const context = canvas.getContext('webgpu');
  const original = context.getCurrentTexture;
  const pictures = [];
  replace(context, 'getCurrentTexture', () => {
    queueMicrotask(() =>
      pictures.push(Object.assign(readPixels(canvas, context.getConfiguration() ?? {}), describe())),
    );
    return original.call(context);
  });
  return pictures;
}

/** Counts rendering updates at their end. A resize observer runs after every frame callback of its update. */
export function countUpdates() {
  const probe = addHtml('', 'width: 1px; height: 1px; visibility: hidden');
  const counter = { finished: 0 };
  const observer = new ResizeObserver(() => counter.finished++);
  let request = requestAnimationFrame(function nudge() {
    probe.style.width = probe.style.width === '1px' ? '2px' : '1px';
    request = requestAnimationFrame(nudge);
  });
  observer.observe(probe);
  defer(() => {
    cancelAnimationFrame(request);
    observer.disconnect();
  });
  return counter;
}

/** Stands in for the screen's dynamic range until the case ends. `set` moves the window to another screen. */
export function fakeDynamicRange(matches) {
  const original = matchMedia;
  const query = Object.assign(new EventTarget(), { matches });
  replace(globalThis, 'matchMedia', (text) => (text.includes('dynamic-range') ? query : original(text)));
  return { set: (isHdr) => Object.assign(query, { matches: isHdr }).dispatchEvent(new Event('change')) };
}

async function askRunner(command, payload, what) {
  if (!globalThis.__WTR_CONFIG__) notSupported(`It needs ${what}, which only the test runner can provide`);
  const { executeServerCommand } = await import('@web/test-runner-commands');
  return executeServerCommand(command, payload);
}

/** What is on the screen, in device pixels. */
export async function screenshot() {
  const response = await fetch(`data:image/png;base64,${await askRunner('screenshot', {}, 'a screenshot')}`);
  return readPixels(await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' }));
}

/** Runs `action` in the handler of a real click, and returns its result. */
export async function afterClick(action) {
  const button = addHtml('', 'width: 20px; height: 20px; z-index: 1');
  const outcome = new Promise((resolve) => (button.onclick = () => resolve(action())));
  await askRunner('click', { x: 5, y: 5 }, 'a real click');
  button.remove();
  return outcome;
}

/** Changes the pixel ratio until the case ends, as zooming would. */
export async function setPixelRatio(ratio) {
  const before = devicePixelRatio;
  defer(() => askRunner('pixelRatio', { ratio: 0 }).then(() => until(() => devicePixelRatio === before)));
  await askRunner('pixelRatio', { ratio }, 'a change of pixel ratio');
  await until(() => devicePixelRatio === ratio);
}
