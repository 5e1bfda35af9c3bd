/** Runs a program with threads in a page of its own, and does what the program's lines ask for. */
import * as vk from 'webgpu-wsi';
import { createGraphics } from 'webgpu-wsi/graphics';
import 'webgpu-wsi/validation';
import { createHost } from 'webgpu-wsi/wasm';

/** The host wakes a thread once for each call. */
let calls = 0;
const { notify } = Atomics;
Atomics.notify = (...args) => (calls++, notify(...args));

/** The page keeps each host, which must not keep its program's memory. */
const hosts = [];
export const memories = [];
WebAssembly.Memory = class extends WebAssembly.Memory {
  constructor(descriptor) {
    super(descriptor);
    memories.push(new WeakRef(this));
  }
};

/** The refresh in which each picture is drawn to a canvas. */
export const latches = [];
const { getCurrentTexture } = GPUCanvasContext.prototype;
let refresh = 0;
requestAnimationFrame(function count() {
  refresh++;
  requestAnimationFrame(count);
});
GPUCanvasContext.prototype.getCurrentTexture = function () {
  latches.push(refresh);
  return getCurrentTexture.call(this);
};

/** The page holds a rendering update for at most 4 ms. On a busy machine no thread can count on that, so those last longer. */
export function slowDownUpdates() {
  const now = performance.now.bind(performance);
  const { port1, port2 } = new MessageChannel();
  let updateStart;
  port1.onmessage = () => (updateStart = undefined);
  requestAnimationFrame(function begin() {
    updateStart = now();
    port2.postMessage(0);
    requestAnimationFrame(begin);
  });
  performance.now = () => (updateStart === undefined ? now() : updateStart + (now() - updateStart) / 50);
}

function attempt(call) {
  try {
    return call();
  } catch ({ message }) {
    return message;
  }
}

export async function run(file, args, options = {}) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 32, height: 16 }));
  const host = await createHost({ canvas, graphics: await createGraphics(), ...options });
  hosts.push(host);
  const gpuOf = (handle) => vk.vkGetGPUDeviceWEB(host.object(Number(handle)));
  const report = { lines: [], endings: [] };
  let module, gpu;
  const actions = {
    device: (handle) => (gpu = gpuOf(handle)),
    destroy: () => setTimeout(() => host.destroy(), 50),
    lose: (handle) => gpuOf(handle).destroy(),
    spoil(handle) {
      gpuOf(handle).createBuffer({ size: 4, usage: 0 });
      gpuOf(handle).queue.submit([]);
    },
    recording: () => (calls = 0),
    recorded: () => (report.calls = calls),
    page: () =>
      setTimeout(() => {
        report.answers = [attempt(module._statusOnPage), attempt(module._waitOnPage), attempt(module._statusOnPage)];
        host.destroy();
      }),
  };
  const print = (line) => {
    const [word, value] = line.split(' ');
    report.lines.push(line);
    actions[word]?.(value);
  };
  const { default: createModule } = await import(`./${file}`);
  await new Promise((resolve) => {
    const end = (ending) => resolve(report.endings.push(ending));
    createModule({ vulkan: host, arguments: args, print, printErr: print, onExit: end, onAbort: end }).then(
      (started) => (module = started),
      ({ message }) => report.endings.length || end(message),
    );
  });
  report.isFreed = (await gpu?.lost)?.reason === 'destroyed';
  // A second ending would come in this time.
  await new Promise((resolve) => setTimeout(resolve, 100));
  return report;
}
