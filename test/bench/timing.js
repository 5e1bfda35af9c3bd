/** The clock of the benchmark's C programs and their baselines. */
import { startWasi } from '../support/c-program.js';

/** Times frames for a while, after as long again to warm up. */
export function createClock(milliseconds) {
  const starts = [];
  const times = [];
  let first;
  return {
    beginFrame: () => void starts.push(performance.now()),
    endFrame() {
      const now = performance.now();
      times.push(now - starts.at(-1));
      first ??= now - starts[0] > milliseconds / 2 && times.length > 3 ? times.length : undefined;
      return Number(!first || now - starts[first - 1] < milliseconds || times.length - first < 5);
    },
    /** The median time of a frame in microseconds, and the frames a second. */
    figures() {
      const counted = times.slice(first).sort((a, b) => a - b);
      return {
        script: 1000 * counted[counted.length >> 1],
        rate: (1000 * (counted.length - 1)) / (starts.at(-1) - starts[first]),
      };
    },
  };
}

/**
 * Two clocks whose frames take turns, since a shared machine's speed drifts within a second. `beginFrame` waits until the
 * other side is at its own.
 */
export function createAlternatingClocks(milliseconds) {
  let wakeOther = undefined;
  let isAlone = false;
  return [0, 1].map(() => {
    const clock = createClock(milliseconds);
    return {
      ...clock,
      async beginFrame() {
        wakeOther?.();
        if (!isAlone) await new Promise((resolve) => (wakeOther = resolve));
        clock.beginFrame();
      },
      endFrame() {
        if (clock.endFrame()) return 1;
        isAlone = true;
        setTimeout(wakeOther);
        return 0;
      },
    };
  });
}

/** Starts some work of a program in `test/scenes/`, on a clock. */
export async function startC(name, work, size, { beginFrame, endFrame }, canvas) {
  const wasm = await (await fetch(`/test/scenes/${name}.wasm`)).arrayBuffer();
  const program = await startWasi(wasm, {
    canvas,
    args: [work, String(size)],
    imports: { bench: { beginFrame: new WebAssembly.Suspending(beginFrame), endFrame } },
  });
  const finished = program.exited.then((code) => {
    program.host.destroy();
    if (code) throw new Error(program.lines.join('\n'));
  });
  return { ...program, finished };
}
