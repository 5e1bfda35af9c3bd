import { hostTimers, MILLISECOND, timersOf, type Cancel, type Timers } from '../base/time.js';
import { FrameClock, type FrameSource } from '../swapchain/frame-clock.js';
import { timerFrames } from './timer-frames.js';

/** A window, or the global scope of a worker. */
export type View = typeof globalThis;

/** A worker cannot see whether its page is hidden, or what screen it is on, so it is told. */
export const workerPage = { hidden: false, screen: { hdr: false, wideGamut: false } };

/** By document, since a frame or a pop-up keeps its `window` when it loads another page. */
const clocks = new WeakMap<object, FrameClock>();

/** A window's timers stop when it closes, and the library's own slow down while its page is hidden, so both run. */
function eitherTimer(view: View, page: Document): Timers['at'] {
  const ofView = timersOf(view);
  return (time, callback): Cancel => {
    const ring = (): void => {
      cancel();
      callback();
    };
    const cancelOwn = hostTimers.at(time, ring);
    const cancelOther = page.defaultView && ofView.at(time, ring);
    const cancel = (): void => {
      cancelOwn();
      if (page.defaultView) cancelOther?.();
    };
    return cancel;
  };
}

function animationFrames(view: View): Pick<FrameSource, 'requestFrame' | 'renewFrames'> {
  const originOffset = view.performance.timeOrigin - performance.timeOrigin;
  const pending = new Set<{ callback: (time: number) => void; id: number }>();
  const requestFrame = (callback: (time: number) => void, replacedId?: number): void => {
    const request = { callback, id: 0 };
    try {
      if (replacedId) view.cancelAnimationFrame(replacedId);
      request.id = view.requestAnimationFrame(
        (time) => pending.delete(request) && callback((time + originOffset) * MILLISECOND),
      );
      pending.add(request);
    } catch {
      // Some workers have no frames. The clock stalls, and its slow timer takes over.
    }
  };
  const renewFrames = (): void => {
    for (const request of [...pending]) if (pending.delete(request)) requestFrame(request.callback, request.id);
  };
  return { requestFrame, renewFrames };
}

/** The one clock of a window or worker. Its times are on this realm's `performance.now()`. */
export function clockOf(view: View): FrameClock {
  const page: Document | undefined = view.document;
  if (!clocks.has(page ?? view)) {
    const clock = new FrameClock({
      now: hostTimers.now,
      at: view === globalThis ? hostTimers.at : eitherTimer(view, page),
      isHidden: (): boolean => page?.hidden ?? workerPage.hidden,
      ...('requestAnimationFrame' in view ? animationFrames(view) : { requestFrame: timerFrames() }),
    });
    clocks.set(page ?? view, clock);
  }
  return clocks.get(page ?? view)!;
}
