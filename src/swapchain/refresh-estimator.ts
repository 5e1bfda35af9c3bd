/** Assumed until there is a measurement. */
const DEFAULT_DURATION = 1e9 / 60;
/** How many of the latest intervals decide roughly what the refresh is. */
const RECENT = 16;
/** How far back the intervals reach that then make it precise. */
const WINDOW = 1e9;
const EVALUATE_EVERY = 8;
/** While the rate changes, the latest intervals are a mixture for two evaluations. A third that agrees is real. */
const VOTES_TO_CHANGE = 3;
/** The share of a refresh by which timers and jitter may move an interval. */
const TOLERANCE = 0.3;

interface Interval {
  length: number;
  /** The application was too busy to take every refresh. */
  busy: boolean;
}

/** Works out the display's refresh from frame timestamps, each interval being a whole number of refreshes. */
export class RefreshEstimator {
  duration: number = DEFAULT_DURATION;
  /** Whether {@link duration} is more than an assumption. */
  known = false;
  readonly #intervals: Interval[] = [];
  #count = 0;
  #challenger = 0;
  #votes = 0;

  /** Takes the word of a source that knows its refresh. */
  assume(duration: number): void {
    if (duration !== this.duration) this.#intervals.length = 0;
    this.duration = duration;
    this.known = true;
  }

  /** Takes the time between two consecutive frame callbacks. */
  add(length: number, busy: boolean): void {
    if (length <= 0 || length > WINDOW / 2) return;
    this.#intervals.push({ length, busy });
    if (++this.#count % EVALUATE_EVERY) return;

    let span = this.#intervals.reduce((sum, interval) => sum + interval.length, 0);
    while (span > WINDOW && this.#intervals.length > RECENT) span -= this.#intervals.shift()!.length;
    const rough = this.#roughDuration(this.#intervals.slice(-RECENT));
    if (!rough) return;

    this.#votes = isNear(rough, this.#challenger) ? this.#votes + 1 : 1;
    this.#challenger = rough;
    if (this.known && !isNear(rough, this.duration) && this.#votes < VOTES_TO_CHANGE) return;
    this.duration = averageRefresh(this.#intervals, rough);
    this.known = true;
  }

  /** The longest refresh of which the intervals are multiples. */
  #roughDuration(recent: Interval[]): number | undefined {
    // The second shortest, as the shortest may be a stray.
    const short = recent.map(({ length }) => length).sort((a, b) => a - b)[1];
    const singles = recent.filter(({ length }) => length > short * 0.6 && length < short * 1.45 + 1e6);
    const base = singles.reduce((sum, { length }) => sum + length, 0) / singles.length;
    const candidates = [base, base / 2, base / 3, base / 4];
    // A slow application is not a slow display: what was believed stands as long as it explains the intervals.
    if (recent.filter(({ busy }) => busy).length > recent.length / 4) candidates.unshift(this.duration);
    const fitting = candidates.find(
      (candidate) => recent.filter(({ length }) => refreshesIn(length, candidate)).length >= recent.length * 0.85,
    );
    return fitting && averageRefresh(recent, fitting);
  }
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) < b * 0.05;
}

/** How many refreshes an interval is, or zero if it is no whole number of them. */
function refreshesIn(length: number, duration: number): number {
  const refreshes = Math.round(length / duration);
  return Math.abs(length - refreshes * duration) < Math.min(duration * TOLERANCE, 2e6) ? refreshes : 0;
}

/** The mean refresh since the intervals last stopped fitting. In a sum of neighbours, timestamp errors cancel. */
function averageRefresh(intervals: Interval[], rough: number): number {
  let time = 0;
  let refreshes = 0;
  let misfits = 0;
  let heldBack = 0;
  for (let i = intervals.length - 1; i >= 0 && misfits < 3; i--) {
    // A late timestamp spoils two intervals, but not their sum.
    const { length } = intervals[i];
    const taken = refreshesIn(length, rough) ? length : length + heldBack;
    const count = refreshesIn(taken, rough);
    misfits = taken === length && count ? 0 : misfits + 1;
    heldBack = count ? 0 : length;
    if (count) [time, refreshes] = [time + taken, refreshes + count];
  }
  return refreshes ? time / refreshes : rough;
}
