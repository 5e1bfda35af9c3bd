/** The player's public types. */
import { show } from '../base/failure.js';

/** The contents of a file that a page brings. A `Blob` is read only as the program reads it. */
export type FileData = Blob | BufferSource | string;

/** Whom a message is for. One for the visitor, such as that saves cannot be kept, should be shown. */
export type Audience = 'visitor' | 'developer';

/** What {@link startProgram} takes. */
export interface ProgramOptions {
  /** The program's first window. */
  canvas: HTMLCanvasElement;
  /** The address of a pack's folder. */
  src: string | URL;
  /** In place of the pack's arguments. */
  args?: string[];
  /** Beside the pack's variables. */
  env?: Record<string, string>;
  /** Files by their paths, beside the pack's and in place of any at the same path. */
  files?: Record<string, FileData>;
  /** Cancels the start, or stops the program. */
  signal?: AbortSignal;
  /** The program has the page to itself: it names it, and takes the focus, Tab and the wheel. */
  fillPage?: boolean;
  /** Is told how many bytes have arrived, of how many. The total grows as the program reads its files. */
  onProgress?: (loaded: number, total: number) => void;
  /** Is given each line that the program prints. Default: they go to the console. */
  onOutput?: (line: string, stream: 'stdout' | 'stderr') => void;
  /** Is given each message of the player's and the driver's. Default: they go to the console. */
  onMessage?: (text: string, audience: Audience) => void;
}

/** A program that has started. */
export interface Program {
  /**
   * Its exit code or, after {@link stop}, `null`. It rejects with an `Error` that can be shown if the program fails. It
   * settles once the saves are stored.
   */
  readonly exited: Promise<number | null>;
  /** The functions that it exports, by their names in C. Under Emscripten, the members of `Module` are there too. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the page knows their types.
  readonly exports: Record<string, any>;
  /** Holds it at its next wait. */
  pause(): void;
  resume(): void;
  /** Ends it, and frees all that it has made. */
  stop(): void;
  /** Its saves as a zip archive, with any that the browser could not keep. */
  exportSaves(): Promise<Blob>;
  /** Stops it, and adds an exported archive to the saves of its next start. If the archive is no such thing, it rejects and changes nothing. */
  importSaves(archive: Blob): Promise<void>;
}

function isRecordOf(value: unknown, isMember: (member: unknown) => boolean): boolean {
  return Object.prototype.toString.call(value) === '[object Object]' && Object.values(value as object).every(isMember);
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isFileData = (value: unknown): boolean =>
  isText(value) || value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** Throws a `TypeError` for the first option that is wrong. */
export function checkOptions(options: ProgramOptions): void {
  const { canvas, src, args = [], env = {}, files = {}, signal } = Object(options) as ProgramOptions;
  const check = (name: string, value: unknown, isValid: boolean, kind: string): void => {
    if (!isValid) throw new TypeError(`${name} is ${show(value)}. Pass ${kind}.`);
  };
  check('canvas', canvas, canvas?.localName === 'canvas', 'a canvas element');
  check('src', src, isText(src) || src instanceof URL, "the address of a pack's folder");
  check('args', args, Array.isArray(args) && args.every(isText), 'an array of strings');
  check('env', env, isRecordOf(env, isText), 'an object of strings');
  check('files', files, isRecordOf(files, isFileData), 'an object with a Blob, bytes or a string for each path');
  check('signal', signal, signal === undefined || signal instanceof AbortSignal, 'an AbortSignal');
  for (const name of ['onProgress', 'onOutput', 'onMessage'] as const)
    check(name, options[name], ['undefined', 'function'].includes(typeof options[name]), 'a function');
}
