/** Odd multipliers and shifts, which differ so that no change to the words cancels out in every lane. */
const LANES = [
  { first: 0x85ebca6b, second: 0xc2b2ae35, shift: 13 },
  { first: 0x7feb352d, second: 0x846ca68b, shift: 15 },
  { first: 0x9e3779b1, second: 0x27d4eb2f, shift: 14 },
  { first: 0xcc9e2d51, second: 0x1b873593, shift: 17 },
];

/** 128 bits that stand for some words. It is for callers that cannot wait for the browser's hashes, and resists only accidents. */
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

/** The digest of any number of bytes, or of a text in UTF-8. */
export function digestOfData(data: Uint8Array | string): string {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const words = new Uint32Array(1 + Math.ceil(bytes.length / 4));
  words[0] = bytes.length;
  new Uint8Array(words.buffer, 4).set(bytes);
  return digestOf(words);
}
