import type { Device } from '../../device/device.js';
import { checkDevice } from '../../dispatch/ownership.js';
import { named } from '../common/checks.js';
import { NO_SNAPSHOTS } from '../descriptors/group.js';
import { AliasedWrites } from './aliasing.js';
import { HostSyncRanges } from '../memory/host-sync.js';
import { DeviceObject } from '../common/object.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import type { Resource } from '../resources/resource.js';
import type { Arena } from './arena.js';
import type { CommandStream } from './command-stream.js';
import { DrawBatch } from './draw-batch.js';
import type { Encode, Encoder } from './encoder.js';
import type { PassSegments } from './pass-segments.js';

/** An object that recorded commands use. It must neither change nor be destroyed before they are submitted. */
export interface Dependency extends DeviceObject {
  /** Its kind and its name, for a message. */
  readonly description: string;
  readonly version?: object;
}

let latestId = 0;

/** What one command buffer holds between a begin and the next reset. */
export class Recording {
  /** An object remembers the latest recording that has noted it, so that its next use needs no look-up. */
  private id = ++latestId;
  readonly syncRanges = new HostSyncRanges();
  /** What runs once before all the commands of a primary buffer, and once after them. */
  readonly setUp = new Set<Encode>();
  readonly tearDown = new Set<Encode>();
  /** What is called at each submit. */
  readonly onSubmit: (() => void)[] = [];
  /** The render pass that is open. */
  segments?: PassSegments;
  /** The resources that the draw or dispatch being recorded reads from their snapshots. */
  snapshots: ReadonlySet<Resource> = NO_SNAPSHOTS;
  /**
   * The draw or dispatch state that may add to the open batch. It clears this while it flushes, so that the command after
   * a refused one opens a new batch.
   */
  batchOwner?: object;
  /** Its batches that can be bundled, by their first call. */
  readonly batches = new Map<number, DrawBatch>();
  private batch?: DrawBatch;
  private readonly commands: Encode[] = [];
  private readonly dependencies = new Map<Dependency, object | undefined>();
  private readonly aliasedWrites = new AliasedWrites();
  /** The index of the first command since aliased buffers last agreed. */
  private aliasesAgreedAt = 0;
  /** Within {@link atomically}: the uses of buffers, which are noted once the command has succeeded. */
  private deferred?: (() => void)[];

  constructor(
    readonly device: Device,
    readonly arena: Arena,
    readonly stream: CommandStream,
    /** The {@link batches} of the recording that has last written the stream. It is dropped at the end. */
    public earlierBatches?: ReadonlyMap<number, DrawBatch>,
  ) {}

  add(encode: Encode): void {
    this.closeBatch();
    this.commands.push(encode);
  }

  /** Records a command that is no draw or dispatch. If it throws, all that it has added is taken back. */
  atomically(record: () => void): void {
    const { segments, snapshots, commands, onSubmit } = this;
    const lists = [commands, onSubmit, this.syncRanges.effects];
    const tables = [this.dependencies, this.setUp, this.tearDown];
    const lengths = lists.map(({ length }) => length);
    const sizes = tables.map(({ size }) => size);
    const deferred: (() => void)[] = (this.deferred = []);
    try {
      record();
    } catch (error) {
      lists.forEach((list, at) => (list.length = lengths[at]));
      tables.forEach((table, at) => [...table.keys()].slice(sizes[at]).forEach((key) => table.delete(key as never)));
      // The objects that it has used remember this recording by its id.
      this.id = ++latestId;
      this.segments = segments;
      this.snapshots = snapshots;
      throw error;
    } finally {
      this.deferred = undefined;
    }
    for (const note of deferred) note();
  }

  /** Begins a batch, in which nothing is bound. */
  openBatch(isCompute: boolean): void {
    const batch = new DrawBatch(this.stream, isCompute);
    this.add((encoder) => batch.encode(encoder));
    this.batch = batch;
  }

  use<T extends Dependency>(dependency: T, name = 'An object'): T {
    if (dependency.usedIn === this.id) return dependency;
    // A fast path has not checked this.
    if (dependency.device !== this.device) checkDevice(this.device, dependency, name);
    if (!this.dependencies.has(dependency)) this.dependencies.set(dependency, dependency.version);
    dependency.usedIn = this.id;
    return dependency;
  }

  /** Notes that the commands read an image, or transfer to it. */
  useImage(image: Image, isWritten = false): void {
    const { rows } = this.use(image);
    if (!rows) return;
    this.useBuffer(rows.buffer, 0, rows.buffer.size, isWritten);
    this.setUp.add(rows.load);
    if (isWritten) this.tearDown.add(rows.store);
  }

  /** Notes that the commands read some bytes of a buffer, or write them. */
  useBuffer(buffer: Buffer, offset: number, size: number, isWritten = false): GPUBuffer {
    const { gpu, latestRead } = buffer;
    const end = Math.min(offset + size, buffer.footprint);
    const isNoted = latestRead.recording === this.id && offset >= latestRead.start && end <= latestRead.end;
    if (isWritten || !isNoted) this.noteBuffer(buffer, offset, end, isWritten);
    return this.snapshots !== NO_SNAPSHOTS && !isWritten && this.snapshots.has(buffer) ? buffer.snapshot : gpu;
  }

  noteAliasedWrite(buffer: Buffer, start: number, end: number): void {
    this.aliasedWrites.add(buffer, start, end);
  }

  /** Each buffer has GPU memory of its own, so a barrier passes on what was written to the buffers that alias it. */
  updateAliases(): void {
    const { before, after } = this.aliasedWrites.resolve(this.syncRanges, this.arena);
    if (!after.length) return;
    this.commands.splice(this.aliasesAgreedAt, 0, ...before);
    for (const encode of after) this.add(encode);
    this.aliasesAgreedAt = this.commands.length;
  }

  /** Adds the commands of a secondary buffer. */
  include(other: Recording): void {
    const include = (): void => this.add((encoder) => other.encode(encoder));
    if (this.segments) this.segments.execute(other.segments!, include);
    else {
      // The secondary buffer updates aliases by itself, and must begin from buffers that agree.
      this.updateAliases();
      include();
      this.aliasesAgreedAt = this.commands.length;
    }
    for (const step of ['setUp', 'tearDown'] as const) for (const encode of other[step]) this[step].add(encode);
    for (const call of other.onSubmit) this.onSubmit.push(call);
    this.syncRanges.include(other.syncRanges);
    this.aliasedWrites.include(other.aliasedWrites);
    for (const [dependency, version] of other.dependencies) this.dependencies.set(dependency, version);
  }

  end(): void {
    this.closeBatch();
    this.stream.trim();
    this.earlierBatches = undefined;
    for (const unpack of this.arena.upload()) this.setUp.add(unpack);
  }

  /** What keeps it from being submitted, if anything, and what to do about that. */
  findFault(): [problem: string, remedy: string] | undefined {
    for (const [dependency, recorded] of this.dependencies) {
      if (dependency.isReleased) {
        const lead = dependency.label ? 'the destroyed object' : 'a destroyed object:';
        return [`using ${lead} ${dependency.description}`, 'Destroy that only once the commands have run'];
      }
      if (dependency.version !== recorded) {
        const object = dependency.label ? named('the object', dependency) : dependency.description;
        return [`using ${object}, which has changed since`, 'Record it again'];
      }
    }
    return undefined;
  }

  encode(encoder: Encoder): void {
    for (const encode of this.commands) encode(encoder);
  }

  private noteBuffer(buffer: Buffer, start: number, end: number, isWritten: boolean): void {
    const { shadow, latestRead } = this.use(buffer, 'A buffer');
    if (this.deferred) return this.deferNote(buffer, start, end, isWritten);
    if (shadow && end > start) {
      this.use(buffer.memory!);
      this.syncRanges.use(shadow, start, end, isWritten);
    }
    if (isWritten && buffer.aliases.size) this.noteAliasedWrite(buffer, start, end);
    latestRead.recording = this.id;
    latestRead.start = start;
    latestRead.end = end;
  }

  private deferNote(...use: Parameters<Recording['noteBuffer']>): void {
    this.deferred!.push(() => this.noteBuffer(...use));
  }

  private closeBatch(): void {
    const { batch } = this;
    batch?.close(this.earlierBatches?.get(batch.start));
    if (batch?.canBeBundled) this.batches.set(batch.start, batch);
    this.batch = this.batchOwner = undefined;
  }
}
