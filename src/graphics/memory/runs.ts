/** The words in which two copies of a buffer differ. There may be tens of thousands of runs, so they are one flat list. */

/** In order, the index of each run's first word and of the word after its last. */
export type Runs = number[];

/** Brings `synced` up to date with some of `words`, and gives what has changed. Each word is read once, as a thread may be writing. */
export function takeChanges(words: Int32Array, synced: Int32Array, first: number, last: number): Runs {
  const runs: Runs = [];
  let isInRun = false;
  for (let at = first; at < last; at++) {
    const word = words[at];
    const differs = word !== synced[at];
    if (differs) synced[at] = word;
    if (differs !== isInRun) runs.push(at);
    isInRun = differs;
  }
  if (isInRun) runs.push(last);
  return runs;
}

/** Joins the runs that have at most `gap` words between them. */
export function joinRuns(runs: Runs, gap: number): Runs {
  const joined = [runs[0]];
  for (let at = 2; at < runs.length; at += 2) if (runs[at] - runs[at - 1] > gap) joined.push(runs[at - 1], runs[at]);
  joined.push(runs.at(-1)!);
  return joined;
}

/** How many words they have. */
export function lengthOf(runs: Runs): number {
  let length = 0;
  for (let at = 0; at < runs.length; at += 2) length += runs[at + 1] - runs[at];
  return length;
}

/** The index of each of their words. */
export function indicesOf(runs: Runs): number[] {
  const indices: number[] = [];
  for (let at = 0; at < runs.length; at += 2)
    for (let index = runs[at]; index < runs[at + 1]; index++) indices.push(index);
  return indices;
}
