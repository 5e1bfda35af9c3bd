import { once } from 'node:events';
import { readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { WebSocket } from 'ws';
import { launchChromium } from '../../tools/browser/launch.ts';
import {
  createFolder,
  expectComplaint,
  expectStatus,
  MARKUP,
  runCommand,
  startCommand,
  writeFiles,
} from '../support/command.js';
import { pixelOf } from '../support/node.js';

describe('webgpu-wsi run', () => {
  let cwd, browser, command, address, page;

  async function serve(...words) {
    command = await startCommand(['run', 'app.wasm', ...words], { cwd });
    address = await command.until('stdout', /http:\/\/127\.0\.0\.1:\d+\//);
  }

  /** Sends a path as it is, which `fetch` would tidy. */
  async function get(path, options) {
    const [response] = await once(request(address, { path, ...options }).end(), 'response');
    return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() };
  }

  before(async () => (browser = await launchChromium()));
  after(() => browser.close());
  beforeEach(async () => {
    cwd = await createFolder({ 'assets/a.txt': 'first\n', 'secret.txt': 'SECRET', 'assets-too/b.txt': 'SECRET' });
    page = await browser.newPage({ viewport: { width: 320, height: 200 } });
  });
  afterEach(async () => {
    await page.close();
    expect((await command.stop()).code).to.equal(130);
    rmSync(cwd, { recursive: true });
  });

  it('fills an isolated window with the picture, and prints the output', async () => {
    await serve('--', 'draw', 'sleep');
    await page.goto(address);
    await command.until('stdout', /presented 3\n/);
    expect(await page.evaluate(() => crossOriginIsolated)).to.equal(true);
    const picture = await page.screenshot();
    for (const [x, y] of [
      [0, 0],
      [160, 100],
      [319, 199],
    ])
      expect(await pixelOf(page, picture, x, y)).to.deep.equal([255, 0, 255, 255]);
  });

  it('shows a failure on black, with the output as text', async () => {
    await serve('--env', `A=${MARKUP}`, '--', 'say', MARKUP, 'env', 'A', 'trap');
    await page.goto(address);
    expect(await expectStatus(page, /has failed: unreachable/)).to.include(`${MARKUP}\n${MARKUP}`);
    expect(await page.evaluate(() => [window.isInjected, document.images.length])).to.deep.equal([undefined, 0]);
    expect(await pixelOf(page, await page.screenshot(), 0, 0)).to.deep.equal([0, 0, 0, 255]);
    await command.until('stderr', /has failed: unreachable/);
  });

  it('says that a browser has no WebGPU', async () => {
    await serve();
    await page.addInitScript(() => delete Navigator.prototype.gpu);
    await page.goto(address);
    await expectStatus(page, /This browser has no WebGPU/);
  });

  it('gives a page that is loaded again the files as they are now', async () => {
    await serve('--dir', 'assets', '--', 'cat', 'assets/a.txt', 'cat', 'assets/new.txt', '3');
    await page.goto(address);
    await command.until('stderr', /exited with code 3/);
    writeFiles(cwd, { 'assets/a.txt': 'second\n', 'assets/new.txt': 'new\n' });
    await page.reload();
    await command.until('stdout', /first\nno assets\/new.txt\nsecond\nnew\n/);
    rmSync(join(cwd, 'app.wasm'));
    await page.reload();
    await expectStatus(page, /no file "app.wasm"/);
  });

  it('shows the progress of a large folder, and holds it once', async () => {
    const SIZE = 500e6;
    writeFileSync(join(cwd, 'assets/large'), '');
    truncateSync(join(cwd, 'assets/large'), SIZE);
    await serve('--dir', 'assets', '--', 'tail', 'assets/large', 'sleep');
    await page.addInitScript(() => {
      window.shown = new Set();
      const observer = new MutationObserver(() => window.shown.add(document.querySelector('#message')?.textContent));
      observer.observe(document, { subtree: true, childList: true });
    });
    await page.goto(address);
    await command.until('stdout', /500000000 bytes, ending in 0/);
    expect(
      (await page.evaluate(() => [...window.shown])).filter((text) => / of 500\.\d MB/.test(text)).length,
    ).to.be.above(10);
    const session = await page.context().newCDPSession(page);
    await session.send('HeapProfiler.collectGarbage');
    expect((await session.send('Runtime.getHeapUsage')).backingStorageSize).to.be.within(SIZE, 1.2 * SIZE);
    if (process.platform !== 'linux') return;
    // A copy that has been collected since still shows in the peak.
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    const peakOf = ({ id }) => 1024 * readFileSync(`/proc/${id}/status`, 'utf8').match(/VmHWM:\s*(\d+)/)[1];
    const peak = Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf));
    // An empty page takes a third of SIZE.
    expect(peak).to.be.within(SIZE, 1.6 * SIZE);
  });

  for (const hasByteStreams of [true, false])
    it(`loads files of no chunk and of many ${hasByteStreams ? 'with' : 'without'} byte streams`, async () => {
      const text = Array.from({ length: 3000 }, (_, line) => `${line}\n`.padStart(1000, '.')).join('');
      writeFiles(cwd, { 'assets/long.txt': `${text}end\n`, 'assets/empty.txt': '' });
      await serve('--dir', 'assets', '--', 'cat', 'assets/empty.txt', 'cat', 'assets/long.txt');
      if (!hasByteStreams)
        await page.addInitScript(() => {
          // What passes through a transform is no byte stream.
          const { get } = Object.getOwnPropertyDescriptor(Response.prototype, 'body');
          Object.defineProperty(Response.prototype, 'body', {
            get() {
              return get.call(this).pipeThrough(new TransformStream());
            },
          });
        });
      await page.goto(address);
      await command.until('stdout', /end\n/);
      expect(command.output.stdout.endsWith(`\n${text}end\n`)).to.equal(true);
    });

  it('serves nothing beyond the named files', async () => {
    const links = { file: '../secret.txt', folder: '../assets-too', broken: 'none', inner: 'a.txt', circle: '.' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, 'assets', name));
    await serve('--dir', 'assets');
    await command.until('stderr', /broken" is left out.*\n.*file" is left out.*\n.*folder" is left out/);
    const { files } = JSON.parse((await get('/webgpu-wsi/manifest.json')).text);
    expect(files.map(({ mount }) => mount)).to.deep.equal(['assets/a.txt', 'assets/inner']);
    for (const { path } of files) expect(await get(`/${path}`)).to.deep.equal({ status: 200, text: 'first\n' });

    const ways = [
      '/',
      '/../',
      '/%2e%2e/',
      '/assets/../',
      '/webgpu-wsi/files/..%2f..%2f',
      '/..%5c',
      '/%252e%252e/',
      '/%00',
      '/%',
      `/${encodeURI(cwd)}/`,
    ];
    for (const way of ways) expect((await get(`${way}secret.txt`)).status, way).to.equal(404);
    rmSync(join(cwd, 'assets/a.txt'));
    symlinkSync('../secret.txt', join(cwd, 'assets/a.txt'));
    expect((await get(`/${files[0].path}`)).status).to.equal(404);
  });

  it('answers no foreign host, and lets no foreign page write to the terminal', async () => {
    await serve();
    const { port, origin } = new URL(address);
    const HOSTS = {
      [`localhost:${port}`]: 200,
      [`foreign.test:${port}`]: 403,
      'localhost.foreign.test': 403,
      '127.0.0.1.foreign.test': 403,
    };
    for (const [host, status] of Object.entries(HOSTS))
      expect((await get('/', { headers: { host } })).status, host).to.equal(status);
    expect((await get('/', { method: 'PUT' })).status).to.equal(405);
    const opens = (options) =>
      once(new WebSocket(`ws://127.0.0.1:${port}/webgpu-wsi/terminal`, options), 'open').then(
        () => true,
        () => false,
      );
    const foreign = { origin: 'http://foreign.test' };
    const attempts = [{ origin }, {}, foreign, { ...foreign, headers: { host: 'foreign.test' } }];
    expect(await Promise.all(attempts.map(opens))).to.deep.equal([true, false, false, false]);
  });

  it('says in one line that a port is in use, and takes it once it is free', async () => {
    await serve();
    const { port } = new URL(address);
    expectComplaint(
      await runCommand(['run', 'app.wasm', '--port', port], { cwd }),
      new RegExp(`Port ${port} is in use`),
    );
    await command.stop();
    await serve('--port', port);
    expect(new URL(address).port).to.equal(port);
  });
});
