import { roundDown, roundUp, WORD } from '../common/arithmetic.js';

/** Some bytes, from a start up to an end. */
export type Range = [start: number, end: number];

/** Ranges that are at most so many bytes apart are merged, since copying the gap costs less than another call. */
const SMALL_GAP = 1024;

/** The parts of a buffer that commands use, in whole words. They may include small gaps. */
export class Ranges {
  private list: Range[] = [];
  private isSorted = true;

  add(from: number, to: number): void {
    const start = roundDown(from, WORD);
    const end = roundUp(to, WORD);
    const last = this.list.at(-1);
    if (last && start < last[0]) this.isSorted = false;
    if (last && start >= last[0] && start <= last[1] + SMALL_GAP) last[1] = Math.max(last[1], end);
    else this.list.push([start, end]);
  }

  /** In order, and apart from each other. */
  get merged(): readonly Range[] {
    if (!this.isSorted) {
      const sorted = this.list.sort((a, b) => a[0] - b[0]);
      this.list = [];
      this.isSorted = true;
      for (const [start, end] of sorted) this.add(start, end);
    }
    return this.list;
  }
}
