/** The next multiple of `step`. */
export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** The multiple of `step` before. */
export function roundDown(value: number, step: number): number {
  return value - (value % step);
}

/** The nearest number from `low` to `high`. One that is no number counts as zero. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value || 0, high));
}

/** The bytes of a word, to which WebGPU aligns every copy of buffers. */
export const WORD = 4;

/** How many of a sorted list's indices are below something, by binary search. */
export function countBelow(length: number, isBelow: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBelow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
