/** The window system as `native/windows/host.h` declares it, which also says what each function does. */
import { Failure } from '../../base/failure.js';
import { textAt, type Glue, type GlueFunction } from '../glue.js';
import type { Loader } from '../loader.js';
import type { HostedProgram } from '../program.js';
import { DESKTOP_GLUE } from './desktop-glue.js';
import { EVENT_GLUE } from './event-glue.js';
import { storeSize } from './records.js';
import { createWindowSurface, listWindowExtensions } from './surfaces.js';
import type { ManagedWindow } from './window.js';
import type { Windows } from './windows.js';

interface Context {
  program: HostedProgram;
  loader: Loader;
  windows: Windows;
}

/** A function whose first argument is a window. On one that is not open it does nothing. */
function onWindow(
  signature: string,
  run: (window: ManagedWindow, program: HostedProgram, ...args: number[]) => void,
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

  ...EVENT_GLUE,
  ...DESKTOP_GLUE,

  hasVulkan: { signature: 'i', run: () => !!globalThis.navigator?.gpu },
  windowExtensions: { signature: 'ii', run: ({ program }, pCount) => listWindowExtensions(program, pCount) },
  createSurface: { signature: 'iiiii', run: createWindowSurface },
};
