import type { Raw } from '../marshal/layout.js';
import type { Driver } from './suspender.js';
import type { Gate } from './thunk.js';

interface Integration {
  Suspending?: new (wait: () => unknown) => object;
  promising?(main: () => number): () => Promise<number>;
}

/** Suspends through the browser's JavaScript Promise Integration. Where there is none, it is a gate that stays shut. */
export class Jspi implements Driver, Gate {
  readonly pending = new WebAssembly.Global({ value: 'i32', mutable: true });
  readonly wait: object;
  readonly isAvailable: boolean;
  private answer?: Promise<Raw>;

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
    this.answer = answer;
    this.pending.value = 1;
  }

  run(main: () => number): Promise<number> {
    return (WebAssembly as Integration).promising!(main)();
  }
}
