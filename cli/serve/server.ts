/** Serves a site on loopback. A request picks from the site's list of files, and its path never reaches the disk. */
import { once } from 'node:events';
import { open, realpath } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { WebSocketServer, type WebSocket } from 'ws';
import { CommandError } from '../command.js';
import { ISOLATION, MANIFEST, TERMINAL } from '../protocol.js';
import type { Site } from '../site/site.js';

/** A server that is listening. */
export interface Server {
  address: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
/** Any other name could be a foreign site's, which has pointed it at this machine. */
const OWN_HOSTS = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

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

function sendText(response: ServerResponse, status: number, text: string, type = 'text/plain; charset=utf-8'): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(text);
}

async function sendFile(response: ServerResponse, path: string, source: string): Promise<void> {
  if ((await realpath(source)) !== source) throw new Error('It has become a link since it was listed.');
  const file = await open(source);
  const [type, { size }] = [TYPES[extname(path)] ?? 'application/octet-stream', await file.stat()];
  response.writeHead(200, { ...HEADERS, 'Content-Type': type, 'Content-Length': size });
  await pipeline(file.createReadStream(), response);
}

/**
 * Serves `site`. Each page that loads gets `refresh()` in its place, so that a reload shows a new build. `onPage` is
 * given the socket of each page.
 */
export async function serve(
  port: number,
  site: Site,
  refresh: () => Site,
  onPage: (socket: WebSocket) => void,
): Promise<Server> {
  const isOwn = ({ headers }: IncomingMessage): boolean => OWN_HOSTS.test(headers.host ?? '');

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    if (!isOwn(request)) return sendText(response, 403, 'This server answers only as localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return sendText(response, 405, 'This server only reads.');
    const path = decodeURIComponent(request.url!.split('?')[0]).slice(1) || 'index.html';
    if (path !== MANIFEST) {
      const source = site.files.get(path);
      return source ? sendFile(response, path, source) : sendText(response, 404, 'There is no such file.');
    }
    try {
      site = refresh();
      sendText(response, 200, JSON.stringify(site.manifest), TYPES['.json']);
    } catch (error) {
      sendText(response, 500, (error as Error).message);
    }
  };

  const server = createServer((request, response) =>
    answer(request, response).catch(() =>
      response.headersSent ? response.destroy() : sendText(response, 404, 'There is no such file.'),
    ),
  );
  const sockets = new WebSocketServer({ noServer: true });
  server.on('upgrade', (request, socket, head) => {
    // Any page may open a socket to any server, and so could write to the terminal.
    const isPage = isOwn(request) && request.headers.origin === `http://${request.headers.host}`;
    if (isPage && request.url === `/${TERMINAL}`) sockets.handleUpgrade(request, socket, head, onPage);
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
