import type { Page } from 'playwright-core';
import { profileLibrary } from '../browser/profile.js';
import { median, print, ratioOf, ROUNDS, TURN_MS } from './table.js';

type Counts = Record<'frames' | 'late' | 'time', number>;
type Figures = Record<'rate' | 'late' | 'script', number>;

async function countTurn(page: Page, turns: number): Promise<Counts> {
  const before: Counts = await page.evaluate('loop.counts()');
  await page.waitForTimeout(turns * TURN_MS);
  const { frames, late, time }: Counts = await page.evaluate('loop.counts()');
  return { frames: frames - before.frames, late: late - before.late, time: time - before.time };
}

/** Script time is all of it here: the program's, the host's and the library's. */
async function measure(page: Page, loop: string, webGpuMethods: string[]): Promise<Figures> {
  await page.evaluate(
    `import('./c-loops.js').then(async ({ start }) => void (globalThis.loop = await start('${loop}')))`,
  );
  await page.waitForTimeout(TURN_MS);
  // Starting the profiler costs a frame, so the frames are counted before it.
  const { frames: counted, late, time } = await countTurn(page, 1);
  let frames = 0;
  const times = await profileLibrary(page, webGpuMethods, async () => ({ frames } = await countTurn(page, 3)), '');
  await page.evaluate('loop.stop()');
  if (process.argv.includes('--profile'))
    for (const [name, cost] of [...times].sort((a, b) => b[1] - a[1]).slice(0, 12))
      console.log(`${(cost / frames).toFixed(1).padStart(8)} µs  ${loop}: ${name}`);
  return {
    rate: (1000 * counted) / time,
    late: late / counted,
    script: [...times.values()].reduce((a, b) => a + b) / frames,
  };
}

/** Runs one loop in C and in JavaScript in turns, and prints the ratios. */
export async function compareC(page: Page, webGpuMethods: string[]): Promise<void> {
  const loops = ['JavaScript', 'JSPI', 'Asyncify'];
  const rounds: Figures[][] = loops.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, loop] of loops.entries()) rounds[index].push(await measure(page, loop, webGpuMethods));

  const [baseline, ...others] = rounds;
  const lateShare = (figures: Figures[]): number => 100 * median(figures.map(({ late }) => late));
  others.forEach((figures, index) => {
    const work = `C loop with ${loops[index + 1]}`;
    const ratio = (key: keyof Figures, unit: string): [number, string] =>
      ratioOf(
        figures.map((ours, round) => [ours[key], baseline[round][key]]),
        unit,
      );
    const [rate, rateText] = ratio('rate', 'a second');
    const [script, scriptText] = ratio('script', 'µs');
    const [late, lateBaseline] = [figures, baseline].map(lateShare);
    print(`${work}: frame rate`, rateText, 'at least 0.98 ×', rate >= 0.98);
    print(
      `${work}: frames with an added refresh`,
      `${late.toFixed(1)} % against ${lateBaseline.toFixed(1)} %`,
      'no more',
      late <= lateBaseline,
    );
    print(`${work}: script time`, scriptText, 'at most 1.5 ×', script <= 1.5);
  });
}
