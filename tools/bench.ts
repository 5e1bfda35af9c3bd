/**
 * Runs loops and their baselines in turns, and prints ratios. `latency`, `copy`, `presenter`, `c`, `drawing`,
 * `threads`, `player`, `cliffs` or `scaling` picks one part, and `--profile` adds where the script time goes.
 */
import { cpus } from 'node:os';
import { join } from 'node:path';
import { compareC } from './bench/c-loop.js';
import { compareCliffs, compareScaling } from './bench/costs.js';
import { compareDrawing } from './bench/drawing.js';
import { compareCopy, compareLatency } from './bench/latency.js';
import { comparePlayer } from './bench/player.js';
import { median, print, ROUNDS, TURN_MS } from './bench/table.js';
import { compareThreads } from './bench/threads.js';
import { launchChromium } from './browser/launch.js';
import { profileLibrary } from './browser/profile.js';
import { ROOT, startServer } from './browser/server.js';
import { bundle } from './bundle.js';

type Counts = Record<'frames' | 'callbacks' | 'refreshes', number>;

const REFRESH_MS = 1000 / 60;
const BUNDLES: [what: string, file: string, kilobytes: number][] = [
  ['the plain loop', 'plain-loop.js', 31],
  ['paceCanvas', 'paced-page.js', 6.5],
];

const server = await startServer();
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 320, height: 280 } });
await page.goto(`${server.origin}/test/bench/blank.html`);
await page.evaluate(`import('./loops.js').then((loops) => void (globalThis.loops = loops))`);

const call = <T>(name: string, ...args: unknown[]): Promise<T> =>
  page.evaluate(`loops.${name}(...${JSON.stringify(args)})`);

/** The library's microseconds for each frame of each canvas, and the frame callbacks in each refresh. */
async function scriptCost(canvases: number): Promise<[number, number]> {
  await page.evaluate(`loops.startMany(${canvases}).then((many) => void (globalThis.many = many))`);
  await page.waitForTimeout(2 * TURN_MS);
  const counts: Counts[] = [];
  const times = await profileLibrary(page, await call('webGpuMethods'), async () => {
    counts.push(await page.evaluate('many.counts()'));
    await page.waitForTimeout(2 * TURN_MS);
    counts.push(await page.evaluate('many.counts()'));
  });
  await page.evaluate('many.stop()');
  const during = (key: keyof Counts): number => counts[1][key] - counts[0][key];
  const costs = [...times].map(([name, time]) => [name, time / during('frames')] as const).sort((a, b) => b[1] - a[1]);
  if (process.argv.includes('--profile'))
    for (const [name, cost] of costs.slice(0, 30)) console.log(`${cost.toFixed(1).padStart(8)} µs  ${name}`);
  return [costs.reduce((sum, [, cost]) => sum + cost, 0), during('callbacks') / during('refreshes')];
}

async function comparePresenter(): Promise<void> {
  const CANVAS_COUNTS = [1, 4, 40];
  const costs: [number, number][][] = CANVAS_COUNTS.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, count] of CANVAS_COUNTS.entries()) costs[index].push(await scriptCost(count));
  }
  const [[one], [few, fewCallbacks], [many, manyCallbacks]] = costs.map((rounds) =>
    [0, 1].map((column) => median(rounds.map((round) => round[column]))),
  );
  const share = one / 10 / REFRESH_MS;
  print(
    'Script time for each frame',
    `${share.toFixed(2)} % of a refresh (${one.toFixed(0)} µs)`,
    'at most 0.5 %',
    share <= 0.5,
  );
  print(
    '40 canvases against 4: frame callbacks in a refresh',
    `${manyCallbacks.toFixed(1)} against ${fewCallbacks.toFixed(1)}`,
    'no more',
    Math.round(manyCallbacks) <= Math.round(fewCallbacks),
  );
  print(
    '40 canvases against 4: script time for each',
    `${(many / few).toFixed(2)} × (${many.toFixed(0)} against ${few.toFixed(0)} µs)`,
    'at most 1 ×',
    many <= few,
  );
  for (const [what, file, goal] of BUNDLES) {
    const kilobytes = (await bundle(join(ROOT, 'test/bench', file))).gzippedBytes / 1000;
    print(
      `Bundle of ${what}, minified and gzipped`,
      `${kilobytes.toFixed(1)} kB`,
      `at most ${goal} kB`,
      kilobytes <= goal,
    );
  }
}

const PARTS = {
  latency: (): Promise<void> => compareLatency(page),
  copy: (): Promise<void> => compareCopy(page),
  presenter: comparePresenter,
  c: async (): Promise<void> => compareC(page, await call('webGpuMethods')),
  drawing: (): Promise<void> => compareDrawing(page),
  threads: (): Promise<void> => compareThreads(page),
  player: (): Promise<void> => comparePlayer(page),
  cliffs: (): Promise<void> => compareCliffs(page),
  scaling: (): Promise<void> => compareScaling(page),
};
const chosen = Object.entries(PARTS).filter(([name]) => process.argv.includes(name));
const adapter = await page.evaluate(
  'navigator.gpu.requestAdapter().then(({ info }) => `${info.vendor} ${info.architecture}`)',
);
console.log(`Chromium ${browser.version()}, ${adapter}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Work | Figure | Goal | |\n| --- | --- | --- | --- |');
for (const [, run] of chosen.length ? chosen : Object.entries(PARTS)) await run();

await browser.close();
await server.stop();
