/** The streams to which threads append their `vkCmd`s, one for each command buffer that is being recorded. */
import type { Entry } from '../marshal/handles.js';
import { WORD } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import type { Callback } from '../program.js';
import { loadArguments, type FunctionTable } from './functions.js';
import { COMMAND, STREAM } from './records.js';

/** In words. A stream doubles whenever it is full, and a thread then waits until the host has read it. */
const [FIRST_CAPACITY, MAX_CAPACITY] = [1 << 10, 1 << 19];

/** A `Stream` in the program's memory. */
export class Stream {
  /** The messages that its commands have caused, for the thread that records it. */
  readonly inbox: Callback[] = [];
  private readonly index: number;
  private played = 0;

  constructor(
    private readonly memory: LinearMemory,
    readonly address: number,
  ) {
    this.index = address >>> 2;
  }

  get thread(): number {
    return this.memory.words[this.index + STREAM.thread];
  }

  get hasCommands(): boolean {
    return Atomics.load(this.memory.words, this.index + STREAM.end) !== this.played;
  }

  /** Carries out the commands that have been appended. Its thread may be appending more. */
  play(functions: FunctionTable): void {
    const { memory, index } = this;
    const { words } = memory;
    const length = Atomics.load(words, index + STREAM.end);
    const start = words[index + STREAM.words] >>> 2;
    let at = start + this.played;
    this.played = length;
    for (const end = start + length; at < end; at += Math.max(words[at + COMMAND.length], COMMAND.arguments)) {
      const { fast, run, signature } = functions.at(words[at + COMMAND.function]);
      const a = at + COMMAND.arguments;
      // No fast path takes more words, and each ignores those beyond its own.
      if (
        fast?.(
          words[a],
          words[a + 1],
          words[a + 2],
          words[a + 3],
          words[a + 4],
          words[a + 5],
          words[a + 6],
          words[a + 7],
          words[a + 8],
        )
      )
        continue;
      void run(loadArguments(memory, signature, a * WORD.size));
    }
  }

  /** Empties it, and gives it to a command buffer. All its commands have been played, and its thread is in a call. */
  assign(commandBuffer: number, grows = false): void {
    const { memory, index } = this;
    const capacity = memory.words[index + STREAM.capacity];
    const wanted = capacity ? Math.min(grows ? 2 * capacity : capacity, MAX_CAPACITY) : FIRST_CAPACITY;
    // Without the memory, each command that does not fit is a call.
    const larger = wanted > capacity && memory.tryAllocate(wanted * WORD.size);
    if (larger) {
      memory.free(memory.words[index + STREAM.words]);
      memory.words[index + STREAM.words] = larger;
      memory.words[index + STREAM.capacity] = wanted;
    }
    Atomics.store(memory.words, index + STREAM.end, (this.played = 0));
    Atomics.store(memory.words, index + STREAM.commandBuffer, commandBuffer);
  }

  /** No thread finds it after this. */
  disown(): void {
    Atomics.store(this.memory.words, this.index + STREAM.commandBuffer, 0);
  }
}

/** The streams of one program. Threads keep pointers to them, so a stream is used again and never freed. */
export class Streams {
  /** By the handles of their command buffers. */
  readonly open = new Map<number, Stream>();
  private readonly spares: Stream[] = [];

  constructor(
    private readonly memory: LinearMemory,
    /** Takes over a callback whose stream has been closed. */
    private readonly adopt: (callback: Callback) => void,
  ) {}

  /** The empty stream of a command buffer, if there is memory for one. `grows` says that it has been full. */
  renew(entry: Entry, grows: boolean): Stream | undefined {
    const stream = this.open.get(entry.id) ?? this.spares.pop() ?? this.create();
    if (!stream) return undefined;
    stream.assign(entry.id, grows);
    this.open.set(entry.id, stream);
    entry.onRelease = (): void => this.close(entry.id);
    return stream;
  }

  close(commandBuffer: number): void {
    const stream = this.open.get(commandBuffer);
    if (!stream) return;
    stream.disown();
    stream.inbox.splice(0).forEach(this.adopt);
    this.open.delete(commandBuffer);
    this.spares.push(stream);
  }

  private create(): Stream | undefined {
    const size = STREAM.size * WORD.size;
    const address = this.memory.tryAllocate(size);
    if (!address) return undefined;
    this.memory.bytes.fill(0, address, address + size);
    return new Stream(this.memory, address);
  }
}
