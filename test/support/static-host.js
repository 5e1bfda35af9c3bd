import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

/** A host on loopback that sends only the given headers, and knows no type but those of pages and scripts. */
export async function startStaticHost(folder, headers = {}) {
  const server = createServer(({ url }, response) => {
    const path = join(folder, decodeURIComponent(url));
    const type = { '.html': 'text/html', '.js': 'text/javascript' }[extname(path)] ?? 'application/octet-stream';
    if (existsSync(path)) response.writeHead(200, { ...headers, 'Content-Type': type }).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
