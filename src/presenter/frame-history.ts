import type * as vk from '../index.js';
import type { FrameStatistics } from './types.js';

/** How many displayed frames the rate and the latency are taken from. */
const RECENT = 30;
/** How many frames may await their timing. A swapchain remembers no more than this. */
const MAX_PENDING = 64;

/** What has become of a presenter's frames. Times are in milliseconds. */
export class FrameHistory {
  refreshDuration = 1000 / 60;
  private presented = 0;
  private displayed = 0;
  /** When each frame that has yet to be accounted for started, by its 32-bit id, oldest first. */
  private readonly pending = new Map<number, number>();
  private readonly recent: { displayedAt: number; latency: number }[] = [];

  notePresent(id: number, startedAt: number): void {
    this.presented++;
    this.pending.set(id, startedAt);
    if (this.pending.size > MAX_PENDING) this.pending.delete(this.pending.keys().next().value!);
  }

  noteDisplay({ presentID, actualPresentTime }: vk.VkPastPresentationTimingGOOGLE): void {
    const startedAt = this.pending.get(presentID);
    if (startedAt === undefined) return;
    // Frames are displayed in order, so any before this one were dropped.
    for (const id of this.pending.keys()) if (this.pending.delete(id) && id === presentID) break;
    const displayedAt = Number(actualPresentTime) / 1e6;
    this.displayed++;
    if (this.recent.push({ displayedAt, latency: displayedAt - startedAt }) > RECENT) this.recent.shift();
  }

  /** When a frame that starts at `startedAt` will be displayed: after the usual latency, on the nearest refresh. */
  predict(startedAt: number): number {
    const { refreshDuration } = this;
    const anchor = this.recent.at(-1)?.displayedAt ?? startedAt;
    const refreshes = Math.round((startedAt + (this.latency() || refreshDuration) - anchor) / refreshDuration);
    return anchor + Math.max(refreshes, Math.floor((startedAt - anchor) / refreshDuration) + 1) * refreshDuration;
  }

  statistics(): FrameStatistics {
    const { presented, displayed, recent, refreshDuration } = this;
    const span = recent.length > 1 ? recent.at(-1)!.displayedAt - recent[0].displayedAt : 0;
    return {
      presented,
      displayed,
      dropped: presented - displayed - this.pending.size,
      framesPerSecond: span && (1000 * (recent.length - 1)) / span,
      latency: this.latency(),
      refreshDuration,
    };
  }

  private latency(): number {
    return this.recent.map(({ latency }) => latency).sort((a, b) => a - b)[this.recent.length >> 1] ?? 0;
  }
}
