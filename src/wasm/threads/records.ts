/** The structs of `native/threads/threads.h`: where each member lies, in words. */

/** What a module hands over. */
export const MAILBOX = { calls: 0, functions: 1, functionCount: 2 };

/** A row of its table of functions. */
export const FUNCTION = { name: 0, signature: 1, address: 2, size: 3 };

/** The commands of one command buffer. */
export const STREAM = { commandBuffer: 0, chunk: 1, capacity: 2, end: 3, thread: 4, size: 5 };

/** One command in a stream. */
export const COMMAND = { function: 0, length: 1, arguments: 2 };

/** In the place of a command's function, this says that the next word is the address of the next chunk. */
export const NEXT_CHUNK = -1;

/** A call that a thread waits for. */
export const CALL = {
  ...{ next: 0, state: 1, function: 2, arguments: 3, thread: 4, pages: 5 },
  ...{ stream: 6, templateDataSize: 7, callback: 8, callbackArguments: 9, result: 18, size: 20 },
};

/** A `CallState`. */
export const enum CallState {
  New,
  UtilsCallback,
  ReportCallback,
  Resumed,
  Done,
}
