import type { Raw } from '../marshal/layout.js';
import type { ProgramRunner } from './suspender.js';
import type { SuspensionGate } from './thunk.js';

interface Integration {
  Suspending?: new (wait: () => unknown) => object;
  promising?(main: () => number): () => Promise<number>;
}

/** Suspends through the browser's JavaScript Promise Integration. In a browser without it, `pending` is never set, so no thunk waits. */
export class Jspi implements ProgramRunner, SuspensionGate {
  readonly pending = new WebAssembly.Global({ value: 'i32', mutable: true });
  readonly wait: object;
  readonly isAvailable: boolean;
  private answer?: Promise<Raw>;
  private wake?: (answer: Raw) => void;

  constructor() {
    const { Suspending, promising } = WebAssembly as Integration;
    const wait = (): unknown => {
      this.pending.value = 0;
      return this.answer;
    };
    this.isAvailable = !!(Suspending && promising);
    this.wait = Suspending ? new Suspending(wait) : wait;
  }

  suspend(answer: Promise<Raw>): void {
    this.answer = new Promise((resolve) => {
      this.wake = resolve;
      void answer.then(resolve);
    });
    this.pending.value = 1;
  }

  /** A suspended stack keeps its whole program alive. A trap frees it and, unlike an exception, runs no destructor. */
  abandon(): void {
    this.pending.value = 1;
    this.wake?.(0);
  }

  run(main: () => number): Promise<number> {
    return (WebAssembly as Integration).promising!(main)();
  }
}
