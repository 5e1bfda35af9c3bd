/** The window system as `native/windows/host.h` declares it, which also says what each function does. */
import { Failure } from '../../base/failure.js';
import { textAt, type Glue, type GlueFunction } from '../glue.js';
import type { Loader } from '../loader.js';
import { Call } from '../marshal/call.js';
import { storeString } from '../marshal/write.js';
import type { Program } from '../program.js';
import { keyWithUsage } from './keys.js';
import { storeEvent, storeGamepad, storeRecord, storeSize } from './records.js';
import { createSurface, listExtensions } from './surfaces.js';
import type { ManagedWindow } from './window.js';
import type { Windows } from './windows.js';

interface Context {
  program: Program;
  loader: Loader;
  windows: Windows;
}

/** Browsers ignore a larger cursor. */
const MAX_CURSOR_SIDE = 128;

/** A function whose first argument is a window. On one that is not open it does nothing. */
function onWindow(
  signature: string,
  run: (window: ManagedWindow, program: Program, ...args: number[]) => void,
): GlueFunction<Context> {
  return {
    signature,
    run({ program, windows }, handle, ...args): void {
      const window = windows.find(handle);
      if (window) run(window, program, ...args);
    },
  };
}

function openWindow({ program, windows }: Context, client: number, handle: number): boolean {
  try {
    windows.open(client, handle);
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    program.messages.error('WSI-window', `A window could not be opened. ${error.message}`);
    return false;
  }
}

function waitForEvents({ program, windows }: Context, client: number, milliseconds: number): number | Promise<number> {
  windows.poll();
  const queue = windows.queueOf(client);
  const pause = milliseconds > 0 && !queue.isReady ? queue.wait(milliseconds) : program.afterPoll(0, queue.isReady);
  return pause instanceof Promise ? pause.then(() => queue.finishWait()) : queue.finishWait();
}

function takeEvent({ program, windows }: Context, client: number, address: number): boolean {
  const event = windows.queueOf(client).take();
  if (event) storeEvent(program.memory, address, event);
  return !!event;
}

function takeDroppedFile({ program, windows }: Context, client: number, address: number): boolean {
  const file = windows.queueOf(client).taken?.files?.shift();
  if (!file) return false;
  const call = new Call(program.memory, program.handles);
  try {
    const [name, bytes] = [storeString(call, file.name), call.allocate(file.bytes.length)];
    program.memory.bytes.set(file.bytes, bytes);
    storeRecord(program.memory, address, [], [name, bytes, file.bytes.length]);
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const allocation of call.allocations ?? []) program.memory.free(allocation);
    program.messages.error('WSI-window', `A dropped file is left out. ${error.message}`);
    return false;
  }
}

/** Gives the value of CSS's `cursor` for an image, or null. */
function describeCursor({ program }: Context, ...[pixels, width, height, x, y]: number[]): number {
  const { memory, handles } = program;
  if (!globalThis.document || !memory.has(pixels & ~3, 4 * width * height)) return 0;
  const rgba = new Uint8ClampedArray(memory.bytes.slice(pixels, pixels + 4 * width * height));
  const [shownWidth, shownHeight] = [Math.min(width, MAX_CURSOR_SIDE), Math.min(height, MAX_CURSOR_SIDE)];
  const canvas = Object.assign(document.createElement('canvas'), { width: shownWidth, height: shownHeight });
  canvas.getContext('2d')!.putImageData(new ImageData(rgba, width, height), 0, 0);
  return storeString(new Call(memory, handles), `url(${canvas.toDataURL()}) ${x | 0} ${y | 0}, default`);
}

/** A worker has no screen, and gives zeros. */
function measureScreen({ program }: Context, address: number): void {
  const [{ width = 0, height = 0 } = {}, ratio] = [globalThis.screen, globalThis.devicePixelRatio ?? 1];
  const [pixelWidth, pixelHeight] = [Math.round(width * ratio), Math.round(height * ratio)];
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

/** What GLFW, SDL and XCB are made of. */
export const WINDOW_GLUE: Glue<Context> = {
  openWindow: { signature: 'iii', run: openWindow },
  closeWindow: { signature: 'vi', run: ({ windows }, handle) => windows.close(handle) },
  resizeWindow: onWindow('viiii', ({ size }, _, width, height, inPixels) => size.request(width, height, !!inPixels)),
  measureWindow: onWindow('vii', ({ size }, { memory }, address) => storeSize(memory, address, size.measure())),
  showWindow: onWindow('vii', (window, _, isShown) => window.show(!!isShown)),
  focusWindow: { signature: 'vi', run: ({ windows }, handle) => windows.focus(handle) },
  nameWindow: {
    signature: 'vii',
    run: ({ program, windows }, handle, title) => windows.name(handle, textAt(program, title)),
  },
  setCursor: onWindow('vii', (window, program, cursor) => window.setCursor(textAt(program, cursor))),
  lockPointer: onWindow('vii', ({ requests }, _, isOn) => requests?.lockPointer(!!isOn)),
  setFullScreen: onWindow('vii', ({ requests }, _, isOn) => requests?.setFullScreen(!!isOn)),
  acceptDrops: onWindow('vii', (window, _, isOn) => (window.acceptsDrops = !!isOn)),

  waitForEvents: { signature: 'iid', waits: true, run: waitForEvents },
  takeEvent: { signature: 'iii', run: takeEvent },
  takeDroppedFile: { signature: 'iii', run: takeDroppedFile },
  wakeClient: { signature: 'vi', run: ({ windows }, client) => windows.queueOf(client).wake() },

  measureScreen: { signature: 'vi', run: measureScreen },
  describeCursor: { signature: 'iiiiii', run: describeCursor },
  scancodeOf: { signature: 'ii', run: (_, usage) => keyWithUsage(usage)?.evdev },
  readGamepad: { signature: 'iii', run: readGamepad },
  copyText: { signature: 'vi', run: copyText },
  milliseconds: { signature: 'd', run: () => performance.now() },

  hasVulkan: { signature: 'i', run: () => !!globalThis.navigator?.gpu },
  windowExtensions: { signature: 'ii', run: ({ program }, pCount) => listExtensions(program, pCount) },
  createSurface: { signature: 'iiiii', run: createSurface },
};
