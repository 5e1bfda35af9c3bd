/** What the glue in `native/` asks of the host, beside commands. */
import { Failure } from '../base/failure.js';
import { hostTimers, MILLISECOND } from '../base/time.js';
import type { HostedProgram } from './program.js';
import { Exit } from './runtime.js';

/** A function of the host's. The libraries in `native/lib/` are derived from these. */
export interface GlueFunction<Context> {
  /** A letter for the result and for each parameter. Every `i` arrives unsigned. */
  signature: string;
  /** It may give a promise, which suspends the program. */
  waits?: boolean;
  run(context: Context, ...args: number[]): number | boolean | void | Promise<number>;
}

/** Functions by the names of their imports. */
export type Glue<Context> = Record<string, GlueFunction<Context>>;

/** Resolves to 0 after so many milliseconds. */
function sleep(milliseconds: number): Promise<number> {
  return new Promise((resolve) => hostTimers.at(hostTimers.now() + milliseconds * MILLISECOND, () => resolve(0)));
}

function end(reason: Error): never {
  throw reason;
}

/** A string of the program's. A bad pointer gives the empty string. */
export function textAt({ memory }: HostedProgram, address: number): string {
  try {
    return memory.text(address, memory.lengthOf(address, 'name'));
  } catch (error) {
    if (error instanceof Failure) return '';
    throw error;
  }
}

/** Sleeping and ending. */
export const PROCESS_GLUE: Glue<{ program: HostedProgram }> = {
  sleep: { signature: 'vf', waits: true, run: (_, milliseconds) => sleep(milliseconds) },
  sleepThread: { signature: 'vd', waits: true, run: (_, milliseconds) => sleep(milliseconds) },
  exit: { signature: 'vi', run: (_, code) => end(new Exit(code | 0)) },
  fail: { signature: 'vi', run: ({ program }, message) => end(new Error(textAt(program, message))) },
};
