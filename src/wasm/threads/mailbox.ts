import { nextTask } from '../../base/tasks.js';
import { WORD_ACCESS } from '../marshal/layout.js';
import type { LinearMemory } from '../marshal/memory.js';
import { CALL, MAILBOX } from './records.js';

type WaitAsync = (words: Int32Array, index: number, value: number) => { async: boolean; value: unknown };

/** The list in the program's memory to which its threads add their calls. */
export class Mailbox {
  private readonly waitAsync: WaitAsync;
  /** Where the list's head lies, in words. */
  private readonly head: number;

  constructor(
    private readonly memory: LinearMemory,
    address: number,
  ) {
    const { waitAsync } = Atomics as { waitAsync?: WaitAsync };
    if (!waitAsync)
      throw new Error('This program has threads, and this browser lacks the Atomics.waitAsync that they need.');
    this.waitAsync = waitAsync;
    this.head = (address >>> 2) + MAILBOX.calls;
  }

  /** Resolves to the addresses of some calls, from the earliest. It takes a task even if some are there, so the page goes on. */
  async receive(): Promise<number[]> {
    const { memory, head, waitAsync } = this;
    const wait = waitAsync(memory.words, head, 0);
    await (wait.async ? wait.value : nextTask());
    return this.take();
  }

  /** The calls that are there now. */
  take(): number[] {
    const { memory, head } = this;
    const calls: number[] = [];
    let call = Atomics.exchange(memory.words, head, 0) >>> 0;
    while (call) {
      memory.reach(call + CALL.size * WORD_ACCESS.size);
      calls.push(call);
      call = memory.words[(call >>> 2) + CALL.next] >>> 0;
    }
    return calls.reverse();
  }

  /** Ends a pending {@link receive}, which would keep the program's memory alive. */
  close(): void {
    Atomics.notify(this.memory.words, this.head);
  }
}
