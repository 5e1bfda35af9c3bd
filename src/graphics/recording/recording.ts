import { roundDown, roundUp, WORD } from '../arithmetic.js';
import type { Device } from '../device.js';
import { HostSyncRanges } from '../memory/host-sync.js';
import type { Buffer } from '../resources/buffer.js';
import type { Arena } from './arena.js';
import type { Encoder } from './encoder.js';
import { DrawBatch, type CommandStream } from './command-stream.js';

/** The second op of a command, which runs at each submit. */
export type Encode = (encoder: Encoder) => void;

/** Something that recorded commands need, as it was, until they are submitted. */
export interface Dependency {
  readonly device: Device;
  readonly label: string;
  readonly isDestroyed: boolean;
  readonly version?: object;
}

/** What one command buffer holds between a begin and the next reset. */
export class Recording {
  readonly syncRanges = new HostSyncRanges();
  /** Whose run is open and whole. Any other command closes it. */
  batchOwner?: object;
  private batch?: DrawBatch;
  private readonly commands: Encode[] = [];
  private readonly dependencies = new Map<Dependency, object | undefined>();
  /** Writes that buffers on the same memory have yet to get. */
  private aliasedWrites: [Buffer, number, number][] = [];

  constructor(
    readonly device: Device,
    readonly arena: Arena,
    readonly stream: CommandStream,
  ) {}

  add(encode: Encode): void {
    this.closeBatch();
    this.commands.push(encode);
  }

  /**
   * Goes on with the run of `owner`, or begins one and returns true. The owner claims it again once it has added all
   * that a draw needs, so after a refusal halfway the next draw starts afresh.
   */
  enterBatch(owner: object, isCompute: boolean): boolean {
    const isOpen = this.batchOwner === owner;
    this.batchOwner = undefined;
    if (!isOpen) this.openBatch(isCompute);
    return !isOpen;
  }

  use<T extends Dependency>(dependency: T, name = 'An object'): T {
    if (!this.dependencies.has(dependency))
      this.dependencies.set(this.device.own(dependency, name), dependency.version);
    return dependency;
  }

  /** Notes that the commands read some bytes of a buffer, or write them. */
  useBuffer(buffer: Buffer, offset: number, size: number, isWritten = false): GPUBuffer {
    const { gpu, shadow, footprint } = this.use(buffer, 'A buffer');
    const end = Math.min(offset + size, footprint);
    if (shadow && end > offset) {
      this.use(buffer.memory!);
      this.syncRanges.use(shadow, offset, end, isWritten);
    }
    if (isWritten && buffer.aliases.size)
      this.aliasedWrites.push([buffer, roundDown(offset, WORD), roundUp(end, WORD)]);
    return gpu;
  }

  /** Each buffer has GPU memory of its own, so a barrier copies what was written to those that share its place. */
  updateAliases(): void {
    for (const [buffer, start, end] of this.aliasedWrites.splice(0)) {
      for (const alias of buffer.aliases) {
        const [from, to, size] = buffer.overlap(alias, start, end);
        if (size <= 0) continue;
        if (alias.shadow) this.syncRanges.use(alias.shadow, to, to + size, true);
        this.add(({ gpu }) => alias.isDestroyed || gpu.copyBufferToBuffer(buffer.gpu, from, alias.gpu, to, size));
      }
    }
  }

  /** Adds the commands of a secondary buffer. */
  include(other: Recording): void {
    this.add((encoder) => other.encode(encoder));
    this.syncRanges.include(other.syncRanges);
    this.aliasedWrites = this.aliasedWrites.concat(other.aliasedWrites);
    for (const [dependency, version] of other.dependencies) this.dependencies.set(dependency, version);
  }

  end(): void {
    this.closeBatch();
    this.stream.trim();
    this.arena.upload();
  }

  /** What keeps it from being submitted, if anything. */
  findFault(): string | undefined {
    for (const [{ isDestroyed, label, version }, recorded] of this.dependencies) {
      if (isDestroyed) return `using the destroyed object ${JSON.stringify(label)}`;
      if (version !== recorded) return `using the object ${JSON.stringify(label)}, which has changed since`;
    }
    return undefined;
  }

  encode(encoder: Encoder): void {
    for (const encode of this.commands) encode(encoder);
  }

  private openBatch(isCompute: boolean): void {
    const batch = new DrawBatch(this.stream, isCompute);
    this.add((encoder) => batch.encode(encoder));
    this.batch = batch;
  }

  private closeBatch(): void {
    if (this.batch) this.batch.end = this.stream.length;
    this.batch = this.batchOwner = undefined;
  }
}
