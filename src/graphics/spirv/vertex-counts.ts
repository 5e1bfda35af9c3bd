/** How many vertices WebGPU draws for an assembled draw. Each primitive has its own, and shares none. */
import type { Assembly } from './link-key.js';

/** The vertices of a point's square, which is two triangles. */
export const SQUARE_VERTICES = 6;
const MAX_COUNT = 0xffffffff;

/** For a draw of `n` vertices, there are `(n - skipped) / step` primitives of `each` vertices. */
export function countsOf({ topology, mode }: Assembly): { skipped: number; step: number; each: number } {
  if (topology === 'points') return { skipped: 0, step: 1, each: SQUARE_VERTICES };
  const each = mode === 'fill' ? 3 : mode === 'line' ? 6 : 3 * SQUARE_VERTICES;
  return topology === 'list' ? { skipped: 0, step: 3, each } : { skipped: 2, step: 1, each };
}

/** The vertices to draw for so many of the program's. */
export function assembledCount(assembly: Assembly, count: number): number {
  const { skipped, step, each } = countsOf(assembly);
  return Math.min(Math.floor(Math.max(count - skipped, 0) / step) * each, MAX_COUNT);
}
