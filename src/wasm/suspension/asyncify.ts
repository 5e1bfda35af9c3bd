import { WORD_ACCESS, type Raw } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import type { ProgramRunner } from './suspender.js';

/** What Binaryen's Asyncify adds to a module. */
export interface AsyncifyExports {
  asyncify_start_unwind(data: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(data: number): void;
  asyncify_stop_rewind(): void;
}

/** Room for the locals of every function between `main` and a wait. */
const STACK_SIZE = 1 << 20;

/** Suspends a module that has been through Asyncify: it saves its locals and returns, and is later called again. */
export class Asyncify implements ProgramRunner {
  /** Where the saved locals begin and must end, followed by the room for them. */
  private data = 0;
  private pending?: Promise<Raw>;
  private answer?: Raw;

  constructor(
    private readonly exports: AsyncifyExports,
    private readonly memory: LinearMemory,
  ) {}

  suspend(answer: Promise<Raw>): void {
    const { data, memory } = this;
    WORD_ACCESS.store(memory.view, data, data + 2 * WORD_ACCESS.size);
    WORD_ACCESS.store(memory.view, data + WORD_ACCESS.size, data + STACK_SIZE);
    this.pending = answer;
    this.exports.asyncify_start_unwind(data);
  }

  replay(): Raw | undefined {
    const { answer } = this;
    this.answer = undefined;
    if (answer !== undefined) this.exports.asyncify_stop_rewind();
    return answer;
  }

  async run(main: () => number): Promise<number> {
    this.data = this.memory.allocate(STACK_SIZE);
    for (;;) {
      const exitCode = main();
      const { pending } = this;
      if (!pending) return exitCode;
      this.pending = undefined;
      this.exports.asyncify_stop_unwind();
      this.answer = await pending;
      this.exports.asyncify_start_rewind(this.data);
    }
  }
}
