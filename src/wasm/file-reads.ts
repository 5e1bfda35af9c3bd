/** Reads of files, which go through the host because they may have to wait for a download. */
import type { Glue } from './glue.js';

/** Results of a read beside an `errno`. `native/emscripten/files.c` has them too. */
export const enum ReadResult {
  /** The descriptor is Emscripten's own, such as a pipe. */
  NotHandled = -1,
  /** It would have to wait, and has done nothing. */
  WouldWait = -2,
}

/** Whether the caller's stack can be suspended, which is costly to find out under JSPI. */
export const enum Suspendable {
  No,
  Yes,
  Unknown,
}

/** WASI's `fd_read` or, with an offset that is not negative, `fd_pread`. */
export type ReadFile = (
  descriptor: number,
  vectors: number,
  count: number,
  offset: number,
  pSize: number,
  suspendable: Suspendable,
) => number | Promise<number>;

/** Only the player gives a host files. */
export const FILE_GLUE: Glue<{ readFile?: ReadFile }> = {
  readFile: {
    signature: 'iiiidii',
    waits: true,
    run: ({ readFile }, ...args) => readFile?.(...(args as Parameters<ReadFile>)) ?? ReadResult.NotHandled,
  },
};
