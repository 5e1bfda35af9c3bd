/** Serves a site on loopback. The path of a request never reaches the disk. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { WebSocketServer, type WebSocket } from 'ws';
import { MAX_SAVED_BYTES } from '../../src/files/saves/entries.js';
import { ISOLATION } from '../../src/player/manifest.js';
import { CommandError } from '../command.js';
import { SOCKET_PATH } from '../protocol.js';

/** A server that is listening. */
export interface Server {
  address: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
/** Any other name could be a foreign site's, which has pointed it at this machine. */
const OWN_HOSTS = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** All saves in one message, with their paths. */
const MAX_MESSAGE_BYTES = MAX_SAVED_BYTES + (64 << 20);

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  ...ISOLATION,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

function send(
  response: ServerResponse,
  status: number,
  body: Buffer | string,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

/** Serves the files that `read` gives. `onPage` is given the socket of each page. */
export async function serve(
  port: number,
  read: (path: string) => Promise<Buffer | string | undefined>,
  onPage: (socket: WebSocket) => void,
): Promise<Server> {
  const isOwn = ({ headers }: IncomingMessage): boolean => OWN_HOSTS.test(headers.host ?? '');

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    if (!isOwn(request)) return send(response, 403, 'This server answers only as localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(response, 405, 'This server takes only GET.');
    const path = request.url!.split('?')[0].slice(1) || 'index.html';
    const body = await read(path).catch(() => undefined);
    if (body === undefined) send(response, 404, 'There is no such file.');
    else send(response, 200, body, TYPES[extname(path)] ?? 'application/octet-stream');
  };

  const server = createServer(answer);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  server.on('upgrade', (request, socket, head) => {
    // Any page may open a socket to any server, and so could write to the terminal and the saves.
    const isPage = isOwn(request) && request.headers.origin === `http://${request.headers.host}`;
    if (isPage && request.url === `/${SOCKET_PATH}`) sockets.handleUpgrade(request, socket, head, onPage);
    else socket.destroy();
  });

  await once(server.listen(port, LOOPBACK), 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    const problem = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${message})`;
    throw new CommandError(`Port ${port} ${problem}. Choose another with --port, or leave that out.`);
  });
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close(): void {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
