import type { Raw } from '../marshal/layout.js';

/** A way to stop a program in an import, and go on with it later. */
export interface Suspender {
  /** Stops the program, once the import has returned, until `answer` is there. */
  suspend(answer: Promise<Raw>): void;
  /** Asyncify gets back to where it was by calling the import again. That call gets the answer from here. */
  replay?(): Raw | undefined;
  /** Frees the stack of a program that has ended during a wait. */
  abandon?(): void;
}

/** A {@link Suspender} that also starts the program. */
export interface ProgramRunner extends Suspender {
  run(main: () => number): Promise<number>;
}
