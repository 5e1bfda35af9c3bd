import type { FileSystem } from '../../files/file-system.js';
import type { Input } from '../../files/input.js';
import type { ReadFile } from '../../wasm/file-reads.js';
import type { HostParts } from '../../wasm/host.js';
import type { OutputStream } from './output.js';

/** How a program has ended. */
export type Ending = { code: number } | { error: unknown };

/** What a program is given under either toolchain. */
export interface Process {
  args: string[];
  environment: Record<string, string>;
  files: FileSystem;
  input: Input;
  outputs: [stdout: OutputStream, stderr: OutputStream];
  createHost(readFile: ReadFile): HostParts;
  /** Only the first call counts. */
  end(ending: Ending): void;
}
