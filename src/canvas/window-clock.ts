import { hostTimers, MILLISECOND } from '../base/time.js';
import { FrameClock } from '../swapchain/frame-clock.js';

/** A window, or the global scope of a worker. */
export type View = typeof globalThis;

/** A worker cannot see whether its page is hidden, or what screen it is on, so it is told. */
export const workerPage = { hidden: false, screen: { hdr: false, wideGamut: false } };

const clocks = new WeakMap<View, FrameClock>();

/** The one clock of a window or worker. Its times are on this realm's `performance.now()`. */
export function clockOf(view: View): FrameClock {
  if (!clocks.has(view)) {
    const originOffset = view.performance.timeOrigin - performance.timeOrigin;
    const clock = new FrameClock({
      ...hostTimers,
      isHidden: (): boolean => view.document?.hidden ?? workerPage.hidden,
      requestFrame(callback: (time: number) => void): void {
        try {
          view.requestAnimationFrame((time) => callback((time + originOffset) * MILLISECOND));
        } catch {
          // A shared or service worker has no frames. The clock stalls, and its slow timer takes over.
        }
      },
    });
    clocks.set(view, clock);
  }
  return clocks.get(view)!;
}
