/** WASI's numbers, which are Emscripten's too. */
export const enum Errno {
  Success = 0,
  Access = 2,
  Again = 6,
  BadDescriptor = 8,
  Busy = 10,
  Exists = 20,
  Fault = 21,
  Invalid = 28,
  IsFolder = 31,
  Loop = 32,
  NameTooLong = 37,
  NotFound = 44,
  NoSpace = 51,
  NotImplemented = 52,
  NotFolder = 54,
  NotEmpty = 55,
  NotSeekable = 70,
}

/** A failed system call. It is no `Error`, since programs probe for thousands of files, and a stack trace is slow. */
export class FileError {
  readonly name = 'FileError';

  constructor(readonly errno: Errno) {}
}

/** Fails the system call that is under way. */
export function fail(errno: Errno): never {
  throw new FileError(errno);
}

/** The `errno` of a system call. */
export function errnoOf<Result>(call: () => Result): Result | Errno {
  try {
    return call();
  } catch (error) {
    if (error instanceof FileError) return error.errno;
    throw error;
  }
}
