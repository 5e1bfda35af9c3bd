import { inNextTask } from '../base/tasks.js';
import { hostTimers } from '../base/time.js';
import type { FrameSource } from '../swapchain/frame-clock.js';

const DURATION = 1e9 / 60;

/** Frames at 60 Hz, for a scope that has no `requestAnimationFrame`, such as Node. */
export function timerFrames(): FrameSource['requestFrame'] {
  const waiting: ((time: number) => void)[] = [];
  return (callback): void => {
    if (waiting.push(callback) > 1) return;
    const time = (Math.floor(hostTimers.now() / DURATION) + 1) * DURATION;
    // Node drains microtasks between two messages, as a browser does between two frame callbacks.
    hostTimers.at(time, () => waiting.splice(0).forEach((due) => inNextTask(() => due(time))));
  };
}
