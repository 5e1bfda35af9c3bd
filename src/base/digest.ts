/** Odd multipliers and shifts, which differ so that no change to the words cancels out in every lane. */
const LANES = [
  { first: 0x85ebca6b, second: 0xc2b2ae35, shift: 13 },
  { first: 0x7feb352d, second: 0x846ca68b, shift: 15 },
  { first: 0x9e3779b1, second: 0x27d4eb2f, shift: 14 },
  { first: 0xcc9e2d51, second: 0x1b873593, shift: 17 },
];

/** 128 bits that stand for a module's words. The browser's own hashes are asynchronous, and creating a module cannot wait. */
export function digestOf(words: Uint32Array): string {
  const hashes = LANES.map(({ first, second, shift }) => {
    let hash = words.length;
    for (let at = 0; at < words.length; at++) {
      hash = Math.imul(hash ^ words[at], first);
      hash = Math.imul(hash ^ (hash >>> shift), second);
      hash ^= hash >>> 16;
    }
    return (hash >>> 0).toString(36);
  });
  return hashes.join('-');
}
