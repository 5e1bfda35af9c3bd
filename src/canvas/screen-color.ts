import type { ScreenColor } from '../color/plan.js';
import { workerPage, type View } from './window-clock.js';

/** The media queries behind {@link readScreenColor}. */
export const SCREEN_QUERIES = ['(dynamic-range: high)', '(color-gamut: p3)'];

/** The range and gamut of the screen that a window is on. A worker assumes SDR sRGB until it is told. */
export function readScreenColor(view: View): ScreenColor {
  if (!view.matchMedia) return workerPage.screen;
  const [hdr, wideGamut] = SCREEN_QUERIES.map((query) => !!view.matchMedia(query)?.matches);
  return { hdr, wideGamut };
}

/** `next`, or `current` itself if they say the same, so that a change shows as a change of identity. */
export function updateScreenColor(current: ScreenColor, next: ScreenColor): ScreenColor {
  return current.hdr === next.hdr && current.wideGamut === next.wideGamut ? current : next;
}
