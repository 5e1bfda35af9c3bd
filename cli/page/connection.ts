import {
  decodeMessage,
  encodeMessage,
  SOCKET_PATH,
  type PageAnswer,
  type Report,
  type PageRequest,
} from '../protocol.js';

type Reply = [PageAnswer, Uint8Array<ArrayBuffer>];

const GONE = 'webgpu-wsi run does not answer. Start it again.';

/** The page's end of the socket to `run`. A socket keeps its order, and sends even if the program then blocks the page. */
export class Connection {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private nextId = 0;

  private constructor(private readonly socket: WebSocket) {
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }): void => {
      const reply = decodeMessage<PageAnswer>(new Uint8Array(data as ArrayBuffer));
      this.waiting.get(reply[0].id!)?.(reply);
    };
    socket.onclose = (): void => this.waiting.forEach((resolve) => resolve([{ error: GONE }, new Uint8Array()]));
  }

  static open(): Promise<Connection> {
    const socket = new WebSocket(new URL(SOCKET_PATH, location.href.replace(/^http/, 'ws')));
    return new Promise((resolve, reject) => {
      socket.onopen = (): void => resolve(new Connection(socket));
      socket.onerror = (): void => reject(new Error(GONE));
    });
  }

  report(report: Report, ...payload: Uint8Array[]): void {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(encodeMessage(report, payload));
  }

  async request(request: PageRequest, payload?: Uint8Array[]): Promise<Reply> {
    if (this.socket.readyState !== WebSocket.OPEN) throw new Error(GONE);
    const id = this.nextId++;
    this.socket.send(encodeMessage({ ...request, id }, payload));
    const reply = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (reply[0].error) throw new Error(reply[0].error);
    return reply;
  }
}
