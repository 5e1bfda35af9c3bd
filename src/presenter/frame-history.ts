import type { Outcome } from './outcome.js';
import type { FrameStatistics } from './types.js';

/** How many displayed frames the rate and the latency are taken from. */
const RECENT = 30;
/** How many frames may await their timing. A swapchain remembers no more than this. */
const MAX_PENDING = 64;

/** A frame that has been presented. */
export interface PresentedFrame {
  readonly startedAt: number;
  readonly outcome?: Outcome;
}

/** What has become of a loop's frames. Times are in milliseconds. */
export class FrameHistory {
  refreshDuration = 1000 / 60;
  private presented = 0;
  private displayed = 0;
  /** The frames that have yet to be accounted for, by id, oldest first. */
  private readonly pending = new Map<number, PresentedFrame>();
  protected readonly recent: { displayedAt: number; latency: number }[] = [];

  notePresent(id: number, { startedAt, outcome }: PresentedFrame): void {
    this.presented++;
    this.pending.set(id, { startedAt, outcome });
    if (this.pending.size > MAX_PENDING) this.noteDrop(this.pending.keys().next().value!);
  }

  noteDisplay(id: number, displayedAt: number): void {
    const frame = this.pending.get(id);
    if (!frame) return;
    // Frames are displayed in order, so any before this one were dropped.
    for (const earlier of this.pending.keys()) {
      if (earlier === id) break;
      this.noteDrop(earlier);
    }
    this.pending.delete(id);
    this.displayed++;
    if (this.recent.push({ displayedAt, latency: displayedAt - frame.startedAt }) > RECENT) this.recent.shift();
    frame.outcome?.settle(displayedAt);
  }

  noteDrop(id: number): void {
    this.pending.get(id)?.outcome?.settle(null);
    this.pending.delete(id);
  }

  /** Nothing more will be heard of the frames, so nobody should wait for them. */
  close(): void {
    for (const { outcome } of this.pending.values()) outcome?.settle(null);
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

  protected latency(): number {
    return this.recent.map(({ latency }) => latency).sort((a, b) => a - b)[this.recent.length >> 1] ?? 0;
  }
}
