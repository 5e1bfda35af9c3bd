/** Where a program's output goes: to the terminal under `run`, and to the console in a packed page. */
import { TERMINAL, type Report } from '../protocol.js';

/** Standard output or standard error. */
export type Stream = 1 | 2;

const KEPT_LINES = 12;
const encoder = new TextEncoder();

/** The page's end of the way to the user. */
export class Terminal {
  /** The latest lines of both streams. */
  readonly lastLines: string[] = [];
  /** A socket keeps its order, and sends even if the program then blocks the page. */
  private socket?: WebSocket;
  private readonly streams = {
    1: { decoder: new TextDecoder(), partial: '', log: console.log },
    2: { decoder: new TextDecoder(), partial: '', log: console.error },
  };

  /** Connects to `run`. From then on the console goes there too, as the library's messages are on it. */
  async connect(): Promise<void> {
    const socket = new WebSocket(new URL(TERMINAL, location.href.replace(/^http/, 'ws')));
    await new Promise((resolve, reject) => {
      socket.onopen = resolve;
      socket.onerror = (): void => reject(new Error('webgpu-wsi run does not answer. Start it again.'));
    });
    this.socket = socket;
    for (const [name, stream] of [
      ['log', 1],
      ['warn', 2],
      ['error', 2],
    ] as const)
      console[name] = (...values: unknown[]): void => this.print(stream, values.map(String).join(' '));
  }

  write(stream: Stream, bytes: Uint8Array): void {
    const message = new Uint8Array(1 + bytes.length);
    message[0] = stream;
    message.set(bytes, 1);
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(message);
    const state = this.streams[stream];
    const lines = state.decoder.decode(message.subarray(1), { stream: true }).split('\n');
    lines[0] = state.partial + lines[0];
    state.partial = lines.pop()!;
    for (const line of lines) this.keep(stream, line);
  }

  /** Writes a line. */
  print(stream: Stream, line: string): void {
    this.write(stream, encoder.encode(`${line}\n`));
  }

  /** Passes on a last line that has no end. */
  flush(): void {
    for (const stream of [1, 2] as const) {
      if (this.streams[stream].partial) this.keep(stream, this.streams[stream].partial);
      this.streams[stream].partial = '';
    }
  }

  report(report: Report): void {
    this.socket?.send(JSON.stringify(report));
  }

  private keep(stream: Stream, line: string): void {
    if (!this.socket) this.streams[stream].log(line);
    if (this.lastLines.push(line) > KEPT_LINES) this.lastLines.shift();
  }
}
