/** Packs programs, and runs them in turns with a page that fetches each file whole and keeps nothing. */
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { ROOT } from '../browser/server.js';
import { compileFile } from '../c/compile.js';
import { print, ratioOf, ROUNDS } from './table.js';

const FOLDER = 'build/bench/player';

/** Each has its program, the files that the baseline fetches, and the program's arguments. */
const WORK: [title: string, program: string, files: string[], args: string][] = [
  ['Read 100 MB in 4 kB pieces', 'files', ['large'], 'hash large 4096'],
  ['Read one byte of 100 MB', 'files', ['large'], 'byte large 5000'],
  ['Write 2 MB in 4 kB pieces', 'files', [], 'say go fill out 500'],
  ['Create 500 pipelines', 'cached', [], '500'],
];

async function pack(program: string, source: string, ...words: string[]): Promise<void> {
  writeFileSync(join(ROOT, FOLDER, `${program}.wasm`), await compileFile(join(ROOT, source)));
  const command = [join(ROOT, 'dist/cli.js'), 'pack', `${program}.wasm`, '--out', program, ...words];
  execFileSync(process.execPath, command, { cwd: join(ROOT, FOLDER), stdio: 'ignore' });
}

/** Prints what streaming, saves and kept translations cost and gain. */
export async function comparePlayer(model: Page): Promise<void> {
  rmSync(join(ROOT, FOLDER), { recursive: true, force: true });
  mkdirSync(join(ROOT, FOLDER), { recursive: true });
  writeFileSync(join(ROOT, FOLDER, 'large'), randomBytes(100e6));
  await pack('files', 'test/c/files.c', '--dir', 'large');
  await pack('cached', 'test/scenes/cached.c');

  /** Makes some calls as one new visitor, each in a page that has been loaded anew. */
  const visit = async (...calls: unknown[][]): Promise<number[]> => {
    const page = await model.context().browser()!.newPage();
    const times: number[] = [];
    for (const [name, ...args] of calls) {
      await page.goto(model.url());
      times.push(
        await page.evaluate(`import('./player.js').then((player) => player.${name}(...${JSON.stringify(args)}))`),
      );
    }
    await page.close();
    return times;
  };
  const packed = (program: string, args: string): unknown[] => ['packed', `/${FOLDER}/${program}`, args.split(' ')];

  for (const [title, program, files, args] of WORK) {
    const baseline = ['inMemory', `/${FOLDER}`, `${program}.wasm`, files, args.split(' ')];
    const rounds: number[][] = [];
    while (rounds.length < ROUNDS)
      rounds.push([
        ...(await visit(packed(program, args), packed(program, args))),
        ...(await visit(baseline, baseline)),
      ]);
    for (const [at, which] of ['first', 'second'].entries())
      print(
        `${title}, at the ${which} visit`,
        ratioOf(
          rounds.map((times) => [times[at], times[2 + at]]),
          'ms',
        )[1],
      );
  }

  const rounds: [number, number][] = [];
  while (rounds.length < ROUNDS)
    rounds.push(
      (await visit(...[25_000, 2500].map((blocks) => packed('files', `say go fill out ${blocks}`)))) as [
        number,
        number,
      ],
    );
  const [ratio, text] = ratioOf(rounds, 'ms');
  print('Write and keep 100 MB in 4 kB pieces, against 10 MB', text, 'at most 12 ×', ratio <= 12);
}
