/** Judges a run of tests. The product decides what is skipped, so a lost feature would pass unless the skips were pinned. */
import { readFileSync } from 'node:fs';

/** How one case has gone. */
export interface Outcome {
  title: string;
  state: 'passed' | 'failed' | 'skipped';
}

const PINNED = 'test/expected-skips.json';

/** Prints the totals of the run that has this name among the pinned skips, and gives its exit code. */
export function judge(run: string, outcomes: Outcome[]): number {
  const pinned: string[] = JSON.parse(readFileSync(new URL(`../../${PINNED}`, import.meta.url), 'utf8'))[run] ?? [];
  const titlesOf = (wanted: Outcome['state']): string[] =>
    outcomes.flatMap(({ title, state }) => (state === wanted ? title : []));
  const passed = titlesOf('passed');
  const failed = titlesOf('failed');
  const skipped = titlesOf('skipped');
  const surprises = [
    ...skipped.filter((title) => !pinned.includes(title)).map((title) => `Skipped, and not in ${PINNED}: ${title}`),
    ...pinned
      .filter((title) => passed.includes(title) && !skipped.includes(title))
      .map((title) => `Passed, but in ${PINNED}: ${title}`),
    ...(passed.length ? [] : ['No case has passed.']),
  ];
  for (const line of surprises) console.error(line);
  console.log(`${passed.length} passed, ${failed.length + surprises.length} failed, ${skipped.length} skipped`);
  return failed.length || surprises.length ? 1 : 0;
}
