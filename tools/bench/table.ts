/** How many rounds each figure is the median of, and how long a loop runs in each. */
export const ROUNDS = 5;
export const TURN_MS = 2500;

/** The middle value. */
export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Prints a row of the benchmark's table. One without a goal is there for comparison. */
export function print(work: string, figure: string, goal = '', isMet = false): void {
  console.log(`| ${work} | ${figure} | ${goal} | ${goal && (isMet ? 'met' : 'MISSED')} |`);
}

/** The median ratio of two figures over some rounds, and that as text with the median of each. */
export function ratioOf(rounds: [ours: number, theirs: number][], unit: string): [value: number, text: string] {
  const value = median(rounds.map(([ours, theirs]) => ours / theirs));
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])).toFixed(1));
  return [value, `${value.toFixed(2)} × (${ours} against ${theirs} ${unit})`];
}
