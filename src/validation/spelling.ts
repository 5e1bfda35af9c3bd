/** How many single-letter edits lie between two words. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const letter of a) {
    const next = [row[0] + 1];
    for (let i = 0; i < b.length; i++)
      next.push(Math.min(row[i] + Number(letter !== b[i]), row[i + 1] + 1, next[i] + 1));
    row = next;
  }
  return row[b.length];
}

/** The candidate that `word` is most likely a misspelling of, if any is near. */
export function nearestWord(word: string, candidates: string[]): string | undefined {
  const typed = word.slice(0, 64).toLowerCase();
  const distances = candidates.map((candidate) => editDistance(typed, candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, typed.length / 3) ? candidates[distances.indexOf(least)] : undefined;
}
