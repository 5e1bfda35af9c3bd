/** Builds programs with the `emcc` on the path, with `--threads` and with `--jspi`, and runs them in turns. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Page } from 'playwright-core';
import { buildFlags } from '../../cli/toolchains.js';
import { threadClock } from '../browser/profile.js';
import { ROOT } from '../browser/server.js';
import { vulkanHeader } from '../c/header.js';
import { shaderHeader } from '../c/shaders.js';
import { print, ratioOf, ROUNDS } from './table.js';

type Figures = Record<string, number>;

const FOLDER = 'build/bench';

function build(source: string, option: 'threads' | 'jspi'): string {
  const output = `${FOLDER}/${basename(source, '.c')}-${option}.mjs`;
  const flags = [
    '-O2',
    `-I${FOLDER}`,
    '-sENVIRONMENT=web,worker',
    ...buildFlags('emscripten', 'native', { [option]: true }),
  ];
  execFileSync('emcc', [source, ...flags, '-o', output], { cwd: ROOT, stdio: 'inherit' });
  return `/${output}`;
}

async function runInTurns(page: Page, source: string, args: string[]): Promise<(name: string) => [number, number][]> {
  const run = (path: string): Promise<Figures> =>
    page.evaluate(`import('./threads.js').then(({ run }) => run(...${JSON.stringify([path, args])}))`);
  const ours = build(source, 'threads');
  const theirs = build(source, 'jspi');
  const rounds: Figures[][] = [];
  while (rounds.length < ROUNDS) rounds.push([await run(ours), await run(theirs)]);
  return (name) => rounds.map(([one, other]) => [one[name], other[name]]);
}

/** Prints what threads cost. */
export async function compareThreads(page: Page): Promise<void> {
  const version = spawnSync('emcc', ['-dumpversion'], { encoding: 'utf8' }).stdout;
  if (!(parseInt(version) >= 4)) return print('Threads', 'Not run: put Emscripten 4 on the path');
  mkdirSync(join(ROOT, FOLDER, 'vulkan'), { recursive: true });
  writeFileSync(join(ROOT, FOLDER, 'vulkan/vulkan.h'), vulkanHeader());
  writeFileSync(join(ROOT, FOLDER, 'shaders.h'), shaderHeader(join(ROOT, 'test/scenes')));
  await page.exposeFunction('readThreadClock', await threadClock(await page.context().newCDPSession(page)));

  const objects = await runInTurns(page, 'test/scenes/bench.c', ['objects', '5000']);
  const [ratio, text] = ratioOf(objects('pageTime'), 'µs');
  print("5,000 objects with threads, against without: time on the page's thread", text, 'at most 1 ×', ratio <= 1);
  const waits = await runInTurns(page, 'test/c/bench-waits.c', []);
  print('A call that is no vkCmd: time', ratioOf(waits('call'), 'µs')[1]);
  print('A FIFO loop: frame rate', ratioOf(waits('rate'), 'a second')[1]);
  print('A loop that waits for each present: frame rate', ratioOf(waits('waitingRate'), 'a second')[1]);
}
