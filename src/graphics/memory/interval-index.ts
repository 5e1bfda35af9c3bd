/** Some bytes of an allocation. Neither number may change while it is in an index. */
export interface Interval {
  readonly offset: number;
  readonly footprint: number;
}

/**
 * Finds the intervals that overlap another, without looking at the rest. Each lies in a grid whose cells are the first power
 * of two that it fits, in the cell where it begins.
 */
export class IntervalIndex<T extends Interval> {
  /** By the size of their cells. */
  private readonly grids = new Map<number, Map<number, T[]>>();

  add(interval: T): void {
    const [size, cell] = placeOf(interval);
    const grid = this.grids.get(size) ?? this.grids.set(size, new Map()).get(size)!;
    (grid.get(cell) ?? grid.set(cell, []).get(cell)!).push(interval);
  }

  delete(interval: T): void {
    const [size, cell] = placeOf(interval);
    const grid = this.grids.get(size);
    const others = grid?.get(cell)?.filter((other) => other !== interval);
    if (others?.length) grid!.set(cell, others);
    else grid?.delete(cell);
  }

  overlapping({ offset, footprint }: Interval): T[] {
    const found: T[] = [];
    const end = offset + footprint;
    const look = (intervals: T[] = []): void => {
      for (const other of intervals)
        if (other.offset < end && offset < other.offset + other.footprint) found.push(other);
    };
    for (const [size, grid] of this.grids) {
      // An interval reaches at most into the cell after its own.
      const first = Math.floor(offset / size) - 1;
      const last = Math.floor((end - 1) / size);
      if (last - first >= grid.size) for (const intervals of grid.values()) look(intervals);
      else for (let cell = first; cell <= last; cell++) look(grid.get(cell));
    }
    return found;
  }
}

function placeOf({ offset, footprint }: Interval): [size: number, cell: number] {
  const size = 2 ** (32 - Math.clz32(footprint - 1));
  return [size, Math.floor(offset / size)];
}
