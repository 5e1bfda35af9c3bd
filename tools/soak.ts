/** Runs two long loads, and fails unless each ends where it was after its first tenth. */
import { launchChromium } from './browser/launch.js';
import { startServer } from './browser/server.js';

const LOADS = { presents: 1_000_000, recreations: 2_000 };
/** Each figure, and how much it may have grown. The last swapchain may or may not have a buffer, and time is noisy. */
const ALLOWANCES: Record<string, (first: number) => number> = {
  'heap, kB': (first) => first * 0.03,
  'textures and buffers': () => 1,
  listeners: () => 0,
  'µs each': (first) => first * 0.3,
};

const server = await startServer();
// Compiled code counts as heap, and would go on growing as more functions get hot.
const browser = await launchChromium(['--js-flags=--jitless --no-lazy-feedback-allocation']);
for (const [name, total] of Object.entries(LOADS)) {
  const page = await browser.newPage({ viewport: { width: 200, height: 200 } });
  const session = await page.context().newCDPSession(page);
  await page.goto(`${server.origin}/test/bench/blank.html`);
  await page.evaluate(
    `import('./soak.js').then(async (soak) => void Object.assign(globalThis, { soak, run: await soak.${name}() }))`,
  );

  const tenths: number[][] = [];
  while (tenths.length < 10) {
    const began = performance.now();
    await page.evaluate(`run(${total / 10})`);
    const microseconds = ((performance.now() - began) * 1e4) / total;
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize } = await session.send('Runtime.getHeapUsage');
    const { jsEventListeners } = await session.send('Memory.getDOMCounters');
    tenths.push(
      [usedSize / 1000, await page.evaluate<number>('soak.live.resources'), jsEventListeners, microseconds].map(
        Math.round,
      ),
    );
  }
  console.log(`${total} ${name}, after each tenth:`);
  Object.entries(ALLOWANCES).forEach(([figure, allowance], column) => {
    const values = tenths.map((tenth) => tenth[column]);
    const hasGrown = values[9] > values[0] + allowance(values[0]);
    console.log(`  ${figure}: ${values.join(' ')}${hasGrown ? '  GREW' : ''}`);
    if (hasGrown) process.exitCode = 1;
  });
  await page.close();
}
await browser.close();
await server.stop();
