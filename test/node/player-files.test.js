/** How a packed program gets its files. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { asyncify } from '../../tools/c/compile.ts';
import { testFiles } from '../support/files-suite.js';
import { hashOf, noise, useSite, wasiProgram } from '../support/site.js';

describe("A packed WASI program's files", () => {
  const site = useSite(wasiProgram('test/c/files.c'));
  const sizeOf = (requests) => requests.reduce((sum, { size }) => sum + size, 0);

  testFiles(site);

  it('are waited for and saved in a browser without JSPI, by a module that has been through Asyncify', async () => {
    const large = noise(1e6);
    site.write({ 'data/large': large, 'app.wasm': await asyncify(readFileSync(join(site.folder, 'app.wasm'))) });
    expect((await site.pack('--dir', 'data')).stdout).to.not.include('JSPI');
    await site.page.evaluate(
      'delete window.XMLHttpRequest, delete WebAssembly.Suspending, delete WebAssembly.promising',
    );
    await site.expectSteps([
      ['byte data/large 900000', String(large[9e5])],
      ['hash data/large 4096 put a 1', hashOf(large)],
    ]);
    await site.expectSteps([['cat a', '1']]);
  });

  it('come in under 100 requests for 10,000 small ones, and after a change only the changed part does', async () => {
    const name = (at) => `data/${String(at % 37).padStart(2, '0')}/${String(at).padStart(5, '0')}`;
    const files = Object.fromEntries(
      Array.from({ length: 10_000 }, (_, at) => [name(at), noise(200 + ((at * 7919) % 3000), at + 1)]),
    );
    const hashAll = () =>
      site.expectSteps([
        [
          'hash data 4096',
          hashOf(
            ...Object.keys(files)
              .sort()
              .map((path) => files[path]),
          ),
        ],
      ]);
    site.write(files);
    await site.pack('--dir', 'data');
    await hashAll();
    expect(site.fetched(/./).length).to.be.below(100);

    await site.pack('--dir', 'data');
    await hashAll();
    expect(site.fetched(/webgpu-wsi/)).to.deep.equal([]);

    // It has the size of its neighbour, and comes before all others.
    site.write({ 'data/00/0': (files['data/00/0'] = noise(200, 99)) });
    await site.pack('--dir', 'data');
    await hashAll();
    expect(site.fetched().length).to.be.within(1, 5);
  });

  it('pass through memory within its bound', async () => {
    const SIZE = 300e6;
    await site.page.evaluate(() => (window.blob = new Blob(Array(300).fill(new Blob([new Uint8Array(1e6)])))));
    await site.pack();
    await site.page.evaluate(() =>
      window.begin({ args: ['hash', 'large', '100000', 'sleep'], files: { large: window.blob } }),
    );
    await site.page.waitForFunction('run.lines.length');
    const session = await site.context.newCDPSession(site.page);
    await session.send('HeapProfiler.collectGarbage');
    expect(await site.page.evaluate('run.lines')).to.deep.equal([hashOf(Buffer.alloc(SIZE))]);
    expect((await session.send('Runtime.getHeapUsage')).backingStorageSize).to.be.within(60e6, 100e6);
  });

  it('are read ahead only while they are read in order', async () => {
    const large = noise(20e6);
    site.write({ 'data/large': large });
    await site.pack('--dir', 'data');
    await site.expectSteps([19e6, 1e6, 7e6].map((offset) => [`byte data/large ${offset}`, String(large[offset])]));
    expect(sizeOf(site.fetched())).to.equal(3 * (256 << 10));
    let open = 0;
    let most = 0;
    site.host.intercept = async (path, response) => {
      most = Math.max(most, ++open);
      await new Promise((resolve) => setTimeout(resolve, 5));
      response.on('close', () => open--);
    };
    await site.expectSteps([['hash data/large 4096', hashOf(large)]]);
    expect(most).to.be.above(2);
  });

  it('are asked for again after a failure, of which the visitor is told if it lasts', async () => {
    site.write({ 'data/a': 'right' });
    await site.pack('--dir', 'data');
    const faults = [
      (response) => response.writeHead(503).end(),
      (response) => response.end('wrong'),
      (response) => response.writeHead(200, { 'Content-Length': 5 }).write('ri', () => response.destroy()),
    ];
    site.host.intercept = (path, response) =>
      path.endsWith('.bin') && faults.length && (faults.shift()(response), true);
    expect(await site.expectSteps([['cat data/a', 'right']])).to.deep.equal([
      'visitor: A download has failed, and is being tried again.',
    ]);
  });

  it('are fetched again if the cache has damaged them, and leave it with their version', async () => {
    const cached = () =>
      site.page.evaluate(async () =>
        (await (await caches.open((await caches.keys())[0])).keys())
          .map(({ url }) => url)
          .filter((url) => url.endsWith('.bin')),
      );
    site.write({ 'data/a': 'right' });
    await site.pack('--dir', 'data');
    await site.expectSteps([['cat data/a', 'right']]);
    const [first] = await cached();
    await site.page.evaluate(
      async (url) => (await caches.open((await caches.keys())[0])).put(url, new Response('wrong')),
      first,
    );
    await site.expectSteps([['cat data/a', 'right']]);
    site.write({ 'data/a': 'newer' });
    await site.pack('--dir', 'data');
    await site.expectSteps([['cat data/a', 'newer']]);
    expect(await cached())
      .to.have.length(1)
      .and.not.include(first);
  });

  it('end a program that was loaded before its pack was replaced, and say what to do', async () => {
    site.write({ 'data/large': 'old' });
    await site.pack('--dir', 'data');
    await site.begin(['say ready sleep'], 'ready');
    rmSync(join(site.folder, 'data/large'));
    await site.pack('--dir', 'data');
    const outcome = await site.page.evaluate(() =>
      Promise.allSettled([(async () => window.program.exports.peek(0))(), window.program.exited]).then((all) =>
        all.map(({ reason }) => reason?.message),
      ),
    );
    for (const message of outcome)
      expect(message).to.match(/the server says 404\. If the site has just been updated, load the page again/);
  });

  it("include the page's own, in place of the pack's and below the saves", async () => {
    site.write({ 'data/a': 'pack', 'data/b': 'pack' });
    await site.pack('--dir', 'data');
    await site.expectSteps([['put data/saved saved']]);
    const { lines } = await site.page.evaluate(() => {
      const bytes = new TextEncoder().encode('..view..');
      const files = {
        '/data/a': 'text',
        'data/saved': 'page',
        'my\\buffer': bytes.buffer,
        './my/view': bytes.subarray(2, 6),
        'my/blob': new File(['blob'], 'x'),
        'my/none': new Blob(),
      };
      return window.finish({
        files,
        args: ['data/a', 'data/b', 'data/saved', 'my/buffer', 'my/view', 'my/blob', 'my/none'].flatMap((path) => [
          'cat',
          path,
        ]),
      });
    });
    expect(lines).to.deep.equal(['text', 'pack', 'saved', '..view..', 'view', 'blob', '']);
    await site.page.evaluate(() =>
      window.begin({ args: ['sleep'], files: { 'data/large': new Blob([Uint8Array.of(0xef, 0xbb, 0xbf, 200)]) } }),
    );
    expect(await site.page.evaluate('[0, 3].map((offset) => program.exports.peek(offset))')).to.deep.equal([0xef, 200]);
  });
});
