/**
 * A render pass of Vulkan's is split into several of WebGPU's wherever one usage scope cannot hold all its draws. Only
 * draws that store, or that read an image which the pass renders to, can cause that. No other draw is looked at.
 */
import { unsupported } from '../common/checks.js';
import type { Target } from '../resources/pass-formats.js';
import type { ImageView } from '../resources/image-view.js';
import type { Resource } from '../resources/resource.js';
import { MAX_QUERIES, type Encode } from './encoder.js';
import { planScope, UsageScope, type Attached, type ScopePlan, type Uses } from './usage-scope.js';

/** What the segments need of their recording. */
export interface SegmentOwner {
  snapshots: ReadonlySet<Resource>;
  readonly stream: { length: number };
  add(encode: Encode): void;
}

/** The render pass that is being recorded, or the part of one that a secondary buffer has. */
export class PassSegments {
  /** The scope of the segment that is open. */
  scope = new UsageScope();
  /** What runs before the first segment. */
  readonly prologue: Encode[] = this.scope.prologue;
  isSplit = false;
  /** Each further draw of the segment must be added to its scope. */
  isWatching = false;
  /** What a secondary buffer reads and writes, for the primary one to compare with its attachments. */
  readonly targets = new Set<Target>();
  private readonly views = new Set<ImageView>();
  /** Where the segment begins in the command stream. It is negative once the segment has draws that are not there. */
  private start: number;
  private hasUnknownDraws?: boolean;
  /** How many of WebGPU's occlusion queries the segment may need. */
  private queries = 0;

  constructor(
    private readonly owner: SegmentOwner,
    /** Those that the pass may write. A secondary buffer does not know them. */
    private readonly attachments?: Attached[],
  ) {
    this.start = owner.stream.length;
  }

  /** Notes that a shader is about to use a view. */
  noteView(view: ImageView): void {
    if (!this.attachments) this.views.add(view);
    else this.isWatching ||= this.attachments.some((attached) => attached.view.image.gpu === view.image.gpu);
  }

  /**
   * Adds a draw, whose commands begin at `position` of the stream. If it needs a new segment, those commands are
   * removed, the segment is begun, and the result is false.
   */
  add(uses: Uses, hasStores: boolean, position: number): boolean {
    const plan = planScope(uses, this.attachments);
    this.hasUnknownDraws ??= position > this.start;
    const fits = !(hasStores && this.hasUnknownDraws) && this.scope.admits(uses, plan);
    if (!fits) {
      this.owner.stream.length = position;
      this.split(plan);
    }
    this.scope.add(uses);
    this.hasUnknownDraws ??= false;
    this.isWatching = true;
    return fits;
  }

  /** Begins a new segment if shaders have stored anything, which later draws then see. */
  order(): void {
    if (this.scope.written.size) this.split();
  }

  /** Comes before a command after which samples are counted anew. */
  noteQuery(): void {
    if (++this.queries >= MAX_QUERIES) this.split();
  }

  /** Comes before a command that writes an attachment, and is no draw. */
  noteWrite(target: Target): void {
    this.noteQuery();
    this.targets.add(target);
    if (this.scope.plan.readOnly.includes(target)) this.split();
  }

  /** Calls `include` to add a secondary buffer's commands, in a segment of their own if they need one. */
  execute(other: PassSegments, include: () => void): void {
    const images = [...other.views].map((view) => ({ view, isWritten: false }));
    const plan = planScope({ buffers: [], images, targets: [...other.targets] }, this.attachments);
    for (const image of plan.snapshots)
      unsupported(
        `way for a secondary buffer to read ${image.description} while it is an attachment`,
        'Draw in the primary one',
      );
    const isApart = other.isSplit || other.isWatching || plan.readOnly.length > 0;
    if (isApart || this.isWatching || this.queries + other.queries >= MAX_QUERIES) this.split(plan);
    this.queries += other.queries;
    this.scope.prologue.push(...other.prologue);
    include();
    if (isApart) this.split();
    else this.start = -1;
  }

  private split(plan?: ScopePlan): void {
    const scope = (this.scope = new UsageScope(plan));
    // A secondary buffer keeps what its primary one has made read-only.
    const readOnly = this.attachments && scope.plan.readOnly;
    this.owner.add((encoder) => encoder.splitPass(scope.prologue, readOnly));
    this.owner.snapshots = scope.plan.snapshots;
    this.start = this.owner.stream.length;
    this.hasUnknownDraws = undefined;
    this.queries = 0;
    this.isWatching = scope.plan.readOnly.length > 0;
    this.isSplit = true;
  }
}
