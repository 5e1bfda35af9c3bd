import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

/**
 * A host on loopback that sends only the given headers, and knows no ranges and no type but those of pages and scripts.
 * `requests` has the path and the body of each. `intercept(path, response, body)` says whether it has answered in its place.
 */
export async function startStaticHost(folder, headers = {}) {
  const server = createServer(async ({ url }, response) => {
    const path = decodeURIComponent(url.split('?')[0]).replace(/\/$/, '/index.html');
    const body = statSync(join(folder, path), { throwIfNoEntry: false })?.isFile() && readFileSync(join(folder, path));
    server.requests.push({ path, size: body?.length ?? 0 });
    if (await server.intercept?.(path, response, body)) return;
    if (body)
      response
        .writeHead(200, { ...headers, 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' })
        .end(body);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(server, { requests: [], origin: `http://127.0.0.1:${server.address().port}` });
}
