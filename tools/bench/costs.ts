/** Compares ordinary patterns of a C program with their cheapest neighbours, and each kind of work with a tenth of it. */
import type { Page } from 'playwright-core';
import { threadClock } from '../browser/profile.js';
import { print, ratioOf, ROUNDS } from './table.js';

type Work = [name: string, size: number];
type Comparison = [title: string, ours: Work, theirs: Work, goal: number];

/** These come in many short turns. */
const TURN_MS = 500;
/** Ten times the work may take a fifth more than ten times as long, as caches hold less of it. */
const LINEAR = 12;

const SHARED_SHADERS: Comparison = [
  '20 pipelines that share their shaders, against a fragment shader each',
  ['sharedShaders', 20],
  ['ownShaders', 20],
  0.4,
];
const CLIFFS: Comparison[] = [
  SHARED_SHADERS,
  ['Two frames in flight in one mapped buffer, against one', ['framesInFlight', 2], ['framesInFlight', 1], 1.5],
  ['Uploading a texture 1000 wide, against 1024', ['uploadTexture', 1000], ['uploadTexture', 1024], 2],
  ['Binding 20,000 buffers in one allocation, against 2,000', ['bindBuffers', 20_000], ['bindBuffers', 2000], LINEAR],
];

/** Each kind of object and command, with a usual count. */
const USUAL_COUNTS: Record<string, number> = {
  ...{ bindAddressed: 2000, allocations: 400, images: 400, views: 1000, samplers: 400, sets: 1000 },
  ...{ fences: 1000, semaphores: 1000, events: 1000, queryPools: 100, secondaries: 200, submits: 100 },
  ...{ uploads: 500, downloads: 500, barriers: 500, passes: 100, dispatches: 200, scissors: 500 },
  ...{ indirectDraws: 500, occlusionQueries: 400 },
};

function call<T>(page: Page, name: string, ...args: unknown[]): Promise<T> {
  return page.evaluate(`import('./costs.js').then((costs) => costs.${name}(...${JSON.stringify(args)}))`);
}

async function compareTimes(
  page: Page,
  [title, ours, theirs, goal]: Comparison,
  count: number,
  clock = 'time',
): Promise<void> {
  const time = (work: Work): Promise<number> => call(page, clock, ...work, TURN_MS);
  const rounds: [number, number][] = [];
  while (rounds.length < count) rounds.push([await time(ours), await time(theirs)]);
  const [ratio, text] = ratioOf(rounds, 'ms');
  print(title, text, `at most ${goal} ×`, ratio <= goal);
}

/** Where each pipeline has a call of its own and one new shader, no task translates more than that shader. */
async function compareFreezes(page: Page): Promise<void> {
  const freezes = (work: string): Promise<number[]> => call(page, 'freezes', work, 200);
  const rounds: number[][][] = [];
  while (rounds.length < ROUNDS) rounds.push([await freezes('oneCall'), await freezes('ownShaders')]);
  for (const [at, what] of ['timer', 'animation frame'].entries()) {
    const [ratio, text] = ratioOf(
      rounds.map(([ours, theirs]) => [ours[at], theirs[at]]),
      'ms',
    );
    const title = `200 pipelines in one call, against a call for each shader: longest time with no ${what}`;
    print(title, text, 'at most 1 ×', ratio <= 1);
  }
}

/** Prints the patterns that are easily made slow. */
export async function compareCliffs(page: Page): Promise<void> {
  for (const row of CLIFFS) await compareTimes(page, row, ROUNDS);
  const threadTime = await threadClock(await page.context().newCDPSession(page));
  await page.exposeFunction('threadTime', async () => (await threadTime()) / 1000);
  const [title, ...rest] = SHARED_SHADERS;
  await compareTimes(page, [`${title}: time on the page's thread`, ...rest], ROUNDS, 'busyTime');
  await compareFreezes(page);
  const mebibytes = (await call<number>(page, 'bytesHeld', 'readBack', 24)) / 2 ** 20;
  print(
    'GPU memory held after 24 read-backs of 8 MiB',
    `${mebibytes.toFixed(0)} MiB`,
    'at most 32 MiB',
    mebibytes <= 32,
  );
}

/** Prints how each kind of work grows. */
export async function compareScaling(page: Page): Promise<void> {
  for (const [name, count] of Object.entries(USUAL_COUNTS))
    await compareTimes(
      page,
      [`${name}: ${10 * count}, against ${count}`, [name, 10 * count], [name, count], LINEAR],
      3,
    );
}
