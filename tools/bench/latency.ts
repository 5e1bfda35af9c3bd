/** The library's loops against the two hand-written ones, from a frame's start to its picture. */
import type { Page } from 'playwright-core';
import { callPage, watchPictures, type Figures, type Work } from './pictures.js';
import { print, ratioOf, ROUNDS } from './table.js';

/** The most latency and the least rate, as multiples of a baseline's. */
type Goal = Figures & { baseline: string };

const AS_CAREFUL: Goal = { baseline: 'careful', latency: 1, rate: 1 };
const BELOW_PLAIN: Goal = { baseline: 'plain', latency: 0.85, rate: 0.95 };
/** `gpu` is in milliseconds. */
const LOADS: [title: string, work: Work & { gpu?: number }, goal: Goal][] = [
  ['Light', {}, AS_CAREFUL],
  ['Light, after a hitch', { hitch: 30 }, AS_CAREFUL],
  ['GPU 22 ms', { gpu: 22 }, AS_CAREFUL],
  ['GPU 40 ms', { gpu: 40 }, AS_CAREFUL],
  ['CPU and GPU 10 ms', { cpu: 10, gpu: 10 }, BELOW_PLAIN],
  ['CPU and GPU 20 ms', { cpu: 20, gpu: 20 }, BELOW_PLAIN],
];
const OURS = ['presenter', 'direct', 'paceCanvas'];

/** Runs loops in turns, starting each round with another. The result has each loop's figures in each round. */
async function inTurns(page: Page, loops: string[], work: Work): Promise<Figures[][]> {
  const pictures = await watchPictures(page);
  const figures = loops.map((): Figures[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const turn of loops.keys()) {
      const index = (round + turn) % loops.length;
      figures[index].push(await pictures.measure(loops[index], work));
    }
  }
  await pictures.stop();
  return figures;
}

/** The ratios of one loop's figures to another's, to the two places at which they are printed. */
function compare(ours: Figures[], theirs: Figures[]): Figures & { text: string } {
  const ratio = (key: keyof Figures, unit: string): [number, string] =>
    ratioOf(
      ours.map((figures, round) => [figures[key], theirs[round][key]]),
      unit,
    );
  const [latency, latencyText] = ratio('latency', 'ms');
  const [rate, rateText] = ratio('rate', 'a second');
  return { latency: +latency.toFixed(2), rate: +rate.toFixed(2), text: `latency ${latencyText}, rate ${rateText}` };
}

/** Prints each loop against each baseline. The goal's baseline runs twice, which shows what noise alone does. */
export async function compareLatency(page: Page): Promise<void> {
  for (const [title, { gpu, ...work }, goal] of LOADS) {
    const load = gpu && (await callPage<number>(page, 'calibrate', gpu));
    const other = goal.baseline === 'plain' ? 'careful' : 'plain';
    const loops = [goal.baseline, other, goal.baseline, ...OURS];
    const [baseline, otherBaseline, again, ...ours] = await inTurns(page, loops, { ...work, load });
    for (const [index, loop] of OURS.entries()) {
      const { latency, rate, text } = compare(ours[index], baseline);
      const wanted = `latency at most ${goal.latency} ×, rate at least ${goal.rate} ×`;
      print(`${title}: ${loop} against ${goal.baseline}`, text, wanted, latency <= goal.latency && rate >= goal.rate);
      print(`${title}: ${loop} against ${other}`, compare(ours[index], otherBaseline).text);
    }
    print(`${title}: ${goal.baseline} against itself`, compare(again, baseline).text);
  }
}

/** Prints what the presenter's copy costs on a large canvas. */
export async function compareCopy(page: Page): Promise<void> {
  const viewport = page.viewportSize()!;
  const width = 1920;
  const height = 1080;
  // Only the part in view is composited, so the small viewport leaves more of the frame to the copy.
  for (const [title, size] of [
    ['all in view', { width, height }],
    ['a corner in view', viewport],
  ] as const) {
    await page.setViewportSize(size);
    const [copy, direct] = await inTurns(page, ['presenter', 'direct'], { size: [width, height] });
    print(`${width} × ${height}, ${title}: the copy against direct`, compare(copy, direct).text);
  }
  // Software compositing takes far longer than the copy, and its noise can hide it.
  const rounds: [number, number][] = [];
  while (rounds.length < ROUNDS) rounds.push(await callPage(page, 'copyAndDrawTimes', [width, height]));
  print(`${width} × ${height}, on an idle GPU: the copy against drawing the light scene`, ratioOf(rounds, 'ms')[1]);
}
