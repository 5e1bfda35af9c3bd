/** Hands a canvas to a worker, and keeps the worker told of what only the page can see. */
import { show } from '../base/failure.js';
import type { ScreenColor } from '../color/plan.js';
import { canvasHosts, hostOf, watchHost, type CanvasHost } from '../canvas/canvas-host.js';
import { updateScreenColor } from '../canvas/screen-color.js';
import { clockOf, workerPage } from '../canvas/window-clock.js';
import type * as vk from '../vulkan.js';

interface PageState {
  size?: vk.VkExtent2D;
  devicePixelRatio: number;
  hidden: boolean;
  screen: ScreenColor;
  closed: boolean;
}

/** What travels to the worker. Its members are the library's own. */
export interface CanvasOfferMessage {
  readonly webgpuWsiCanvas: unknown;
}

interface Parcel {
  canvas: OffscreenCanvas;
  port: MessagePort;
  state: PageState;
}

/** The page's side of a canvas that a worker draws. */
export interface CanvasOffer {
  /** Post this to the worker, alone or inside a message of your own. */
  readonly message: CanvasOfferMessage;
  /** The transfer list for that `postMessage`. */
  readonly transfer: Transferable[];
  /** Stops watching the element and restores its style. The worker's surfaces are lost. */
  close(): void;
}

/** The worker's side of a canvas. */
export interface AcceptedCanvas {
  /** A surface of this canvas behaves as one of the element would. */
  readonly canvas: OffscreenCanvas;
  /** The page's current pixel ratio. */
  readonly devicePixelRatio: number;
  /** Whether the page is hidden now. */
  readonly hidden: boolean;
}

/**
 * In the page: prepares a canvas element for a worker, which passes the message to {@link acceptCanvas}.
 * @throws if the canvas has a context, or has been transferred before.
 */
export function offerCanvas(element: HTMLCanvasElement): CanvasOffer {
  if (typeof element?.transferControlToOffscreen !== 'function')
    throw new TypeError(`offerCanvas takes a canvas element, not ${show(element)}.`);
  const canvas = element.transferControlToOffscreen();
  const host = hostOf(element);
  const { port1, port2: port } = new MessageChannel();
  const readState = (closed = false): PageState => ({
    size: host.size(),
    devicePixelRatio: host.view.devicePixelRatio,
    hidden: element.ownerDocument.hidden,
    screen: host.screen,
    closed: closed || host.isLost(),
  });
  const send = (): void => port1.postMessage(readState());
  const unwatch = watchHost(host, send);
  return {
    message: { webgpuWsiCanvas: { canvas, port, state: readState() } satisfies Parcel },
    transfer: [canvas, port],
    close(): void {
      port1.postMessage(readState(true));
      port1.close();
      unwatch();
    },
  };
}

/** In the worker: takes the canvas from the message of {@link offerCanvas}. */
export function acceptCanvas(message: CanvasOfferMessage): AcceptedCanvas {
  const parcel = message?.webgpuWsiCanvas as Parcel | undefined;
  if (!parcel) throw new TypeError(`acceptCanvas takes the message of offerCanvas, not ${show(message)}.`);
  const { canvas, port } = parcel;
  let { state } = parcel;
  const host: CanvasHost = {
    view: globalThis,
    clock: clockOf(globalThis),
    listeners: new Set(),
    screen: state.screen,
    size: () => state.size,
    isLost: () => state.closed,
  };
  const update = (next: PageState): void => {
    state = next;
    workerPage.hidden = next.hidden;
    workerPage.screen = host.screen = updateScreenColor(host.screen, next.screen);
    for (const listener of host.listeners) listener();
  };
  update(state);
  port.onmessage = ({ data }): void => update(data);
  canvasHosts.set(canvas, host);
  return {
    canvas,
    get devicePixelRatio(): number {
      return state.devicePixelRatio;
    },
    get hidden(): boolean {
      return state.hidden;
    },
  };
}
