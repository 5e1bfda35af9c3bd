/** The streams to which threads append their `vkCmd`s, one for each command buffer that is being recorded. */
import type { Entry } from '../marshal/handles.js';
import { WORD_ACCESS } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import type { Callback } from '../runtime.js';
import { loadArguments, type FunctionTable } from './functions.js';
import { COMMAND, NEXT_CHUNK, STREAM } from './records.js';

/** In words. A thread adds larger chunks by itself. */
const FIRST_CAPACITY = 1 << 10;

/** A `Stream` in the program's memory. */
export class Stream {
  /** The messages that its commands have caused, for the thread that records it. */
  readonly inbox: Callback[] = [];
  private readonly index: number;
  /** The chunk that is being read, and the next command in it. Both are in words. */
  private chunk = 0;
  private next = 0;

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
    return this.end !== this.next;
  }

  private get end(): number {
    return Atomics.load(this.memory.words, this.index + STREAM.end) >>> 2;
  }

  /** Carries out the commands that have been appended. Its thread may be appending more. */
  play(functions: FunctionTable): void {
    const { memory, end } = this;
    let { words } = memory;
    let at = this.next;
    while (at !== end) {
      const index = words[at + COMMAND.function];
      const a = at + COMMAND.arguments;
      if (index === NEXT_CHUNK) {
        at = words[at + 1] >>> 2;
        memory.free(this.chunk * WORD_ACCESS.size);
        this.chunk = at;
        // The thread may have grown memory for it.
        memory.reach(Infinity);
        words = memory.words;
        continue;
      }
      const { fast, run, signature } = functions.at(index);
      at += Math.max(words[at + COMMAND.length], COMMAND.arguments);
      // No fast path takes more words, and each ignores those beyond its own.
      if (
        !fast?.(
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
        void run(loadArguments(memory, signature, a * WORD_ACCESS.size));
    }
    this.next = end;
  }

  /** Empties it, and gives it to a command buffer. All its commands have been played, and its thread is in a call. */
  assign(commandBuffer: number): void {
    const { words } = this.memory;
    const chunk = words[this.index + STREAM.chunk];
    this.next = this.chunk = chunk >>> 2;
    Atomics.store(words, this.index + STREAM.end, chunk);
    Atomics.store(words, this.index + STREAM.commandBuffer, commandBuffer);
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
  /** The command buffers whose destruction closes their streams. */
  private readonly watched = new WeakSet<Entry>();

  constructor(
    private readonly memory: LinearMemory,
    /** Takes over a callback whose stream has been closed. */
    private readonly adopt: (callback: Callback) => void,
  ) {}

  /** The empty stream of a command buffer, if there is memory for one. */
  renew(entry: Entry): Stream | undefined {
    const stream = this.open.get(entry.id) ?? this.spares.pop() ?? this.create();
    if (!stream) return undefined;
    stream.assign(entry.id);
    this.open.set(entry.id, stream);
    if (!this.watched.has(entry)) entry.object.whenDestroyed(() => this.close(entry.id));
    this.watched.add(entry);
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
    const { memory } = this;
    const address = memory.tryAllocate(STREAM.size * WORD_ACCESS.size);
    const chunk = address && memory.tryAllocate(FIRST_CAPACITY * WORD_ACCESS.size);
    if (!chunk) return void memory.free(address);
    memory.words[(address >>> 2) + STREAM.chunk] = chunk;
    memory.words[(address >>> 2) + STREAM.capacity] = FIRST_CAPACITY;
    return new Stream(memory, address);
  }
}
