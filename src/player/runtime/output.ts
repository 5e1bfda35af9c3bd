import type { OutputFile } from '../../files/wasi/descriptors.js';
import type { Launch } from '../launch.js';

/** Output with no line breaks is passed on in parts of this length. */
const MAX_LINE_LENGTH = 1 << 20;

/** Standard output or standard error, which a page gets line by line. */
export class OutputStream implements OutputFile {
  readonly type = 'output';
  private readonly decoder = new TextDecoder();
  private readonly onLine: (line: string) => void;
  private readonly onBytes?: (bytes: Uint8Array) => void;
  private partial = '';

  constructor(name: 'stdout' | 'stderr', { options: { onOutput }, tooling }: Launch) {
    const print = onOutput ?? ((line: string): void => console[name === 'stdout' ? 'log' : 'error'](line));
    this.onLine = (line): void => print(line, name);
    this.onBytes = tooling && ((bytes): void => tooling.write(name === 'stdout' ? 1 : 2, bytes));
  }

  write(view: Uint8Array): void {
    if (!view.length) return;
    // A decoder takes no shared memory, hence the copy.
    const bytes = view.slice();
    this.onBytes?.(bytes);
    const lines = this.decoder.decode(bytes, { stream: true }).split('\n');
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop()!;
    for (const line of lines) this.onLine(line);
    if (this.partial.length > MAX_LINE_LENGTH) this.flush();
  }

  /** Passes on a last line that has no end. */
  flush(): void {
    if (this.partial) this.onLine(this.partial);
    this.partial = '';
  }
}
