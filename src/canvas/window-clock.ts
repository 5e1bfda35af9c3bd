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
    const [cancelOwn, cancelOther] = [hostTimers.at(time, ring), page.defaultView && ofView.at(time, ring)];
    const cancel = (): void => {
      cancelOwn();
      if (page.defaultView) cancelOther?.();
    };
    return cancel;
  };
}

function animationFrames(view: View): FrameSource['requestFrame'] {
  const originOffset = view.performance.timeOrigin - performance.timeOrigin;
  return (callback): void => {
    try {
      view.requestAnimationFrame((time) => callback((time + originOffset) * MILLISECOND));
    } catch {
      // Some workers have no frames. The clock stalls, and its slow timer takes over.
    }
  };
}

/** The one clock of a window or worker. Its times are on this realm's `performance.now()`. */
export function clockOf(view: View): FrameClock {
  const page: Document | undefined = view.document;
  if (!clocks.has(page ?? view)) {
    const clock = new FrameClock({
      now: hostTimers.now,
      at: view === globalThis ? hostTimers.at : eitherTimer(view, page),
      isHidden: (): boolean => page?.hidden ?? workerPage.hidden,
      requestFrame: 'requestAnimationFrame' in view ? animationFrames(view) : timerFrames(),
    });
    clocks.set(page ?? view, clock);
  }
  return clocks.get(page ?? view)!;
}
