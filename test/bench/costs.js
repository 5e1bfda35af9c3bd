/** Measures the work of `test/scenes/bench-costs.c`. */
import { createClock, startC } from './timing.js';

const run = async (work, size, clock) => (await startC('bench-costs', work, size, clock)).finished;

/** The median time of some work in milliseconds, its waits included. */
export async function time(work, size, milliseconds) {
  const clock = createClock(milliseconds);
  await run(work, size, clock);
  return clock.figures().script / 1000;
}

/** The milliseconds for which the page's thread works on it, in the median of five times. The tool gives `threadTime`. */
export async function busyTime(work, size) {
  const times = [];
  let start;
  await run(work, size, {
    beginFrame: async () => void (start = await globalThis.threadTime()),
    endFrame: new WebAssembly.Suspending(async () => Number(times.push((await globalThis.threadTime()) - start) < 5)),
  });
  return times.sort((a, b) => a - b)[2];
}

/** The longest time in which the page ran no timer, and the longest with no animation frame, while the work ran once. */
export async function freezes(work, size) {
  const watches = [setTimeout, requestAnimationFrame].map((request) => {
    const watch = { isOn: true, latest: 0, longest: 0 };
    watch.note = () => {
      const now = performance.now();
      watch.longest = Math.max(watch.longest, now - watch.latest);
      watch.latest = now;
    };
    const tick = () => watch.isOn && (watch.note(), request(tick));
    tick();
    return watch;
  });
  await run(work, size, {
    beginFrame: () => watches.forEach((watch) => Object.assign(watch, { latest: performance.now(), longest: 0 })),
    endFrame: () => watches.forEach((watch) => (watch.note(), (watch.isOn = false))),
  });
  return watches.map(({ longest }) => longest);
}

/** The bytes of the GPU buffers that the work has created, and not destroyed by its end. */
export async function bytesHeld(work, size) {
  const { createBuffer } = GPUDevice.prototype;
  const { destroy } = GPUBuffer.prototype;
  const live = new Set();
  let bytes;
  GPUDevice.prototype.createBuffer = function (descriptor) {
    const buffer = createBuffer.call(this, descriptor);
    live.add(buffer);
    return buffer;
  };
  GPUBuffer.prototype.destroy = function () {
    live.delete(this);
    destroy.call(this);
  };
  try {
    const endFrame = () => void (bytes = [...live].reduce((sum, { size }) => sum + size, 0));
    await run(work, size, { beginFrame: () => live.clear(), endFrame });
  } finally {
    GPUDevice.prototype.createBuffer = createBuffer;
    GPUBuffer.prototype.destroy = destroy;
  }
  return bytes;
}
