import { join } from 'node:path';
import Mocha from 'mocha';
import { ROOT } from '../browser/server.js';
import type { Outcome } from './outcomes.js';

/** Runs files of `test/` under mocha. With `jobs`, each is a process that takes one file after another. */
export async function runInNode(files: string[], options: Mocha.MochaOptions): Promise<Outcome[]> {
  if (!files.length) return [];
  const mocha = new Mocha({ reporter: process.env.REPORTER ?? 'dot', grep: process.env.GREP, ...options });
  for (const file of files) mocha.addFile(join(ROOT, 'test', file));
  if (options.jobs) mocha.parallelMode(true);
  else await mocha.loadFilesAsync();
  const outcomes: Outcome[] = [];
  const note =
    (state: Outcome['state']) =>
    (test: Mocha.Test): number =>
      outcomes.push({ title: test.fullTitle(), state });
  await new Promise((resolve) =>
    mocha.run(resolve).on('pass', note('passed')).on('fail', note('failed')).on('pending', note('skipped')),
  );
  return outcomes;
}
