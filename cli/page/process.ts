/** What a program is given under either toolchain. `native/emscripten/process.js` reads it by these names. */
import type { Terminal } from './terminal.js';

/** A program's surroundings. */
export interface Process {
  canvas: HTMLCanvasElement;
  name: string;
  args: string[];
  environment: Record<string, string>;
  folders: string[];
  files: { mount: string; bytes: Uint8Array<ArrayBuffer> }[];
  /** Carries out WASI's `fd_write` if it is to standard output or standard error, and says whether it was. */
  write(memory: WebAssembly.Memory, file: number, vectors: number, count: number, written: number): boolean;
  end(ending: { code: number } | { error: unknown }): void;
}

/** The `write` of a {@link Process}. */
export function writerTo(terminal: Terminal): Process['write'] {
  return ({ buffer }, file, vectors, count, written) => {
    if (file !== 1 && file !== 2) return false;
    // An address above 2 GB arrives as a negative number.
    const words = new Uint32Array(buffer, vectors >>> 0, 2 * count);
    let total = 0;
    for (let at = 0; at < words.length; at += 2) {
      const [address, length] = words.subarray(at, at + 2);
      if (length) terminal.write(file, new Uint8Array(buffer, address, length));
      total += length;
    }
    new DataView(buffer).setUint32(written >>> 0, total, true);
    return true;
  };
}
