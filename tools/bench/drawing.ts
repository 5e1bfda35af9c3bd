import type { Page } from 'playwright-core';
import { launchChromium } from '../browser/launch.js';
import { print, ratioOf, ROUNDS, TURN_MS } from './table.js';

type Work = [side: 'C' | 'TypeScript' | 'WebGPU', work: string, size: number];
type Sizes = Record<'heap' | 'wasm' | 'objects', number>;

/** The steps of the heavy shader, with which a software GPU takes several refreshes for a frame. */
const HEAVY_STEPS = 2000;
/** The frames before the first look, by which time every cache is full, and those after it. */
const WARM_UP = 5000;
const FRAMES = 10_000;
/** What the heap moves by with no leak. A leak of one small object in each frame is several times as much. */
const HEAP_NOISE = 20_000;

const COMPARISONS: [title: string, ours: Work, theirs: Work, figure: 'script' | 'rate', goal: number][] = [
  ['5,000 objects of 16 kinds', ['C', 'objects', 5000], ['WebGPU', 'objects', 5000], 'script', 1.5],
  ['The same, in another order in each frame', ['C', 'reordered', 5000], ['WebGPU', 'reordered', 5000], 'script', 1.5],
  ['5,000 draws with a push constant alone', ['C', 'draws', 5000], ['WebGPU', 'draws', 5000], 'script', 1.25],
  ['5,000 objects from TypeScript, against C', ['TypeScript', 'objects', 5000], ['C', 'objects', 5000], 'script', 1],
  ['5,000 draws from TypeScript, against C', ['TypeScript', 'draws', 5000], ['C', 'draws', 5000], 'script', 1],
  ['10 objects from TypeScript, against C', ['TypeScript', 'objects', 10], ['C', 'objects', 10], 'script', 1],
  ['50,000 draws, against 5,000', ['C', 'draws', 50_000], ['C', 'draws', 5000], 'script', 11],
  ['The same buffer again, against encoding again', ['C', 'again', 5000], ['WebGPU', 'again', 5000], 'script', 1],
  ['The same buffer again, against a render bundle', ['C', 'again', 5000], ['WebGPU', 'bundle', 5000], 'script', 1],
  ['Uniforms in 256 MB, against 4 kB', ['C', 'uniforms', 2 ** 28], ['C', 'uniforms', 4096], 'script', 1.2],
  ['GPU-bound scene', ['C', 'heavy', HEAVY_STEPS], ['WebGPU', 'heavy', HEAVY_STEPS], 'rate', 0.95],
  [
    '100,000 large points, against instances',
    ['C', 'points', 100_000],
    ['WebGPU', 'instanced points', 100_000],
    'rate',
    0.95,
  ],
  [
    '100,000 large points, against a storage buffer',
    ['C', 'points', 100_000],
    ['WebGPU', 'fetched points', 100_000],
    'rate',
    0.95,
  ],
  ['A border sampler', ['C', 'border', 8], ['WebGPU', 'border', 8], 'rate', 0.95],
];

async function compareGrowth(url: string): Promise<void> {
  // Code that runs once in a frame is still being compiled after thousands, and would count as growth.
  const browser = await launchChromium(['--js-flags=--no-opt --no-maglev --no-sparkplug']);
  const page = await browser.newPage();
  await page.goto(url);
  const session = await page.context().newCDPSession(page);
  const sizesAfter = async (frames: number): Promise<Sizes> => {
    await page.evaluate(`churn.until(${frames})`);
    // What the GPU still has in hand goes first, and finalizers run a task after each collection.
    for (let pass = 0; pass < 4; pass++) {
      await page.waitForTimeout(200);
      await session.send('HeapProfiler.collectGarbage');
    }
    const heap = (await session.send('Runtime.getHeapUsage')).usedSize;
    return { ...(await page.evaluate<Sizes>('churn.sizes()')), heap };
  };
  await page.evaluate(
    `import('./drawing.js').then(async ({ startChurn }) => void (globalThis.churn = await startChurn()))`,
  );
  const before = await sizesAfter(WARM_UP);
  const after = await sizesAfter(WARM_UP + FRAMES);
  await page.evaluate('churn.stop()');
  await browser.close();
  const [heap, wasm, objects] = (['heap', 'wasm', 'objects'] as const).map((key) => after[key] - before[key]);
  const figure = `${(heap / 1000).toFixed(0)} kB of heap, ${wasm} bytes of wasm memory, ${objects} GPU objects`;
  print('Growth over 10,000 frames', figure, 'none', heap < HEAP_NOISE && wasm <= 0 && objects <= 0);
}

/** Draws from C, from TypeScript and by hand in turns, and prints the ratios. */
export async function compareDrawing(page: Page): Promise<void> {
  await page.evaluate(`import('./drawing.js').then((drawing) => void (globalThis.drawing = drawing))`);
  for (const [title, ours, theirs, figure, goal] of COMPARISONS) {
    const isRate = figure === 'rate';
    const compare = `drawing.${isRate ? 'compareRates' : 'compareScriptTimes'}(...${JSON.stringify([ours, theirs, TURN_MS])})`;
    const rounds: [number, number][] = [];
    while (rounds.length < ROUNDS) rounds.push(await page.evaluate(compare));
    const [ratio, text] = ratioOf(rounds, isRate ? 'a second' : 'µs');
    const [what, bound] = isRate ? ['frame rate', 'least'] : ['script time', 'most'];
    print(`${title}: ${what}`, text, `at ${bound} ${goal} ×`, isRate ? ratio >= goal : ratio <= goal);
  }
  await compareGrowth(page.url());
}
