/** What a window library asks that concerns no window: the screen, cursors, keys, gamepads, the clipboard and the time. */
import { textAt, type Glue } from '../glue.js';
import { Call } from '../marshal/call.js';
import { storeString } from '../marshal/write.js';
import type { HostedProgram } from '../program.js';
import { keyWithUsage } from './keys.js';
import { storeGamepad, storeSize } from './records.js';

interface Context {
  program: HostedProgram;
}

/** Browsers ignore a larger cursor. */
const MAX_CURSOR_SIDE = 128;

/** Gives the value of CSS's `cursor` for an image, or null. */
function describeCursor({ program }: Context, ...[pixels, width, height, x, y]: number[]): number {
  const { memory, handles } = program;
  if (!globalThis.document || !memory.has(pixels & ~3, 4 * width * height)) return 0;
  const rgba = new Uint8ClampedArray(memory.bytes.slice(pixels, pixels + 4 * width * height));
  const shownWidth = Math.min(width, MAX_CURSOR_SIDE);
  const shownHeight = Math.min(height, MAX_CURSOR_SIDE);
  const canvas = Object.assign(document.createElement('canvas'), { width: shownWidth, height: shownHeight });
  canvas.getContext('2d')!.putImageData(new ImageData(rgba, width, height), 0, 0);
  return storeString(new Call(memory, handles), `url(${canvas.toDataURL()}) ${x | 0} ${y | 0}, default`);
}

/** A worker has no screen, and gives zeros. */
function measureScreen({ program }: Context, address: number): void {
  const { width = 0, height = 0 } = globalThis.screen ?? {};
  const ratio = globalThis.devicePixelRatio ?? 1;
  const pixelWidth = Math.round(width * ratio);
  const pixelHeight = Math.round(height * ratio);
  storeSize(program.memory, address, { width, height, pixelWidth, pixelHeight, ratio });
}

function readGamepad({ program }: Context, index: number, address: number): boolean {
  let gamepad: Gamepad | null | undefined;
  try {
    gamepad = navigator.getGamepads()[index];
  } catch {
    // A worker has no gamepads, and a frame may not be allowed any.
  }
  if (gamepad) storeGamepad(program.memory, address, gamepad);
  return !!gamepad;
}

function copyText({ program }: Context, text: number): void {
  // The browser may refuse. The program's own clipboard has the text all the same.
  globalThis.navigator?.clipboard?.writeText(textAt(program, text)).catch(() => undefined);
}

/** Their rows. */
export const DESKTOP_GLUE: Glue<Context> = {
  measureScreen: { signature: 'vi', run: measureScreen },
  describeCursor: { signature: 'iiiiii', run: describeCursor },
  scancodeOf: { signature: 'ii', run: (_, usage) => keyWithUsage(usage)?.evdev },
  readGamepad: { signature: 'iii', run: readGamepad },
  copyText: { signature: 'vi', run: copyText },
  milliseconds: { signature: 'd', run: () => performance.now() },
};
