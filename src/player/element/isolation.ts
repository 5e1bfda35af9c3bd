/** How a program with threads comes to run on a host that sends no headers. */
import { PACK_FILES } from '../manifest.js';

/** What the element in a pack's own page tells the element that has put that page into a frame. */
export interface FrameEvent {
  type: 'ready' | 'exit' | 'error';
  code?: number;
  message?: string;
}

const CHANNEL = 'webgpu-wsi';
/** The state in the history of a page that has loaded itself again. */
const RELOADED = 'webgpu-wsi.reloaded';

/** Whether this document is the `index.html` of a pack. */
export function isPageOf(folder: URL): boolean {
  return [folder.href, folder.href + PACK_FILES.page].includes(location.origin + location.pathname);
}

/** Installs the pack's service worker, and loads the page again through it. It resolves only if that is of no use. */
export async function reloadIsolated(folder: URL): Promise<void> {
  const script = new URL(PACK_FILES.serviceWorker, folder).href;
  try {
    const present = await navigator.serviceWorker.getRegistration(folder);
    // The site's own must not be replaced.
    if (present?.scope === folder.href && present.active && present.active.scriptURL !== script) return;
    if (navigator.serviceWorker.controller?.scriptURL === script || history.state === RELOADED) return;
    const registration = await navigator.serviceWorker.register(script);
    const worker = registration.active ?? registration.waiting ?? registration.installing!;
    while (worker.state !== 'activated' && worker.state !== 'redundant')
      await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
    // A browser may bypass the worker every time, and the page would then load itself without end.
    history.replaceState(RELOADED, '');
  } catch {
    // The browser has no service workers here, as in a sandboxed frame.
    return;
  }
  location.reload();
  await new Promise(() => undefined);
}

/** Allows {@link reloadIsolated} again, as a forced reload bypasses the worker once. */
export function noteIsolated(): void {
  if (crossOriginIsolated && history.state === RELOADED) history.replaceState(null, '');
}

/** A frame with the pack's own page, which can be isolated although this one is not. */
export function createFrame(folder: URL, signal: AbortSignal, onEvent: (event: FrameEvent) => void): HTMLIFrameElement {
  const frame = document.createElement('iframe');
  frame.src = new URL(PACK_FILES.page, folder).href;
  frame.title = 'Program';
  frame.allow = 'cross-origin-isolated; fullscreen; gamepad; autoplay; clipboard-write';
  const onMessage = ({ source, data }: MessageEvent<Record<string, FrameEvent> | null>): void => {
    if (source === frame.contentWindow && data?.[CHANNEL]) onEvent(data[CHANNEL]);
  };
  addEventListener('message', onMessage, { signal });
  return frame;
}

/** The other end of {@link createFrame}. */
export function tellParent(event: FrameEvent): void {
  if (parent !== window) parent.postMessage({ [CHANNEL]: event }, '*');
}
