/** What a host has of a program's module, and of its threads. */
import type { Raw } from './marshal/layout.js';
import type { Heap } from './marshal/memory.js';
import type { Suspender } from './suspension/suspender.js';

/** A compiled program, as either toolchain hands it over. */
export interface Runtime extends Heap {
  /** The `ABI_MARK` that it was linked with. */
  abi?: string;
  table: WebAssembly.Table;
  suspender: Suspender;
  /** Whether the code that is running now can be suspended. */
  canWait(): boolean;
  /** Called with the reason why the program has ended, once its objects are freed. */
  onEnd(reason: unknown): void;
}

/** A call of one of the program's functions. */
export interface Callback {
  pointer: number;
  args: Raw[];
  /** It is not called if the program ends first. */
  onReturn(): void;
}

/** What serves a program whose threads run in workers. None of its code then runs within a command. */
export interface ThreadServer {
  /** Whether the call that is being served can wait. */
  readonly canWait: boolean;
  pointerTo(name: string): number;
  /** Has the right thread run a callback, once the command that is under way is done. */
  queue(callback: Callback): void;
  inThisCall<Value>(step: (value: Value) => void): (value: Value) => void;
  /** Serves the calls that have been made, within this task. It says whether the program goes on. */
  serveWaitingCalls(): boolean;
  terminate(): void;
}

/** Why a program that called `exit` has ended. */
export class Exit extends Error {
  constructor(readonly code: number) {
    super(`The program has called exit(${code}).`);
  }
}
