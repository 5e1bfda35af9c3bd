import type { PacingOptions } from './types.js';

/** Refuses options that the pacer cannot take. */
export function checkPacingOptions({ maxFps = 0 }: PacingOptions): void {
  if (!(typeof maxFps === 'number' && maxFps >= 0))
    throw new RangeError(`maxFps is ${String(maxFps)}. Pass a positive number, or leave it out.`);
}

/** The options as a pacer takes them. */
export function pacerSettings({ lowLatency, maxFps }: PacingOptions): [lowLatency: boolean, minimumInterval: number] {
  return [!!(lowLatency ?? true), maxFps ? 1e9 / maxFps : 0];
}
