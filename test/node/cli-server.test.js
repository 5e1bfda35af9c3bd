import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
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

  it('gives a running program no bytes of a file that has changed since it started', async () => {
    await serve('--dir', 'assets', '--', 'cat', 'assets/a.txt');
    await page.route('**/*.bin', (route) => (writeFiles(cwd, { 'assets/a.txt': 'other\n' }), route.continue()));
    await page.goto(address);
    await expectStatus(page, /has not loaded.*load the page again/);
    expect(command.output.stdout).to.not.include('other');
  });

  it('gives a page an empty input', async () => {
    await serve('--', 'read');
    await page.goto(address);
    await command.until('stdout', /end of input/);
  });

  it('serves nothing beyond the named files', async () => {
    const links = { file: '../secret.txt', folder: '../assets-too', broken: 'none', inner: 'a.txt', circle: '.' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, 'assets', name));
    await serve('--dir', 'assets');
    await command.until('stderr', /broken" is left out.*\n.*file" is left out.*\n.*folder" is left out/);
    const { start } = JSON.parse((await get('/manifest.json')).text);
    const { files, pieces } = JSON.parse((await get(`/webgpu-wsi/${start.listing[0][0]}`)).text);
    const piece = `/webgpu-wsi/${pieces[0][0]}`;
    expect(files.map(([path]) => path)).to.deep.equal(['assets/a.txt', 'assets/inner']);
    expect(await get(piece)).to.deep.equal({ status: 200, text: '\0first\nfirst\n' });

    const ways = [
      '/',
      '/../',
      '/%2e%2e/',
      '/assets/../',
      '/webgpu-wsi/..%2f..%2f',
      '/..%5c',
      '/%252e%252e/',
      '/%00',
      '/%',
      `/${encodeURI(cwd)}/`,
    ];
    for (const way of ways) expect((await get(`${way}secret.txt`)).status, way).to.equal(404);
    rmSync(join(cwd, 'assets/a.txt'));
    symlinkSync('../secret.txt', join(cwd, 'assets/a.txt'));
    expect((await get(piece)).status).to.equal(404);
  });

  it('answers no foreign host, and lets no foreign page write to the terminal or the saves', async () => {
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
      once(new WebSocket(`ws://127.0.0.1:${port}/webgpu-wsi/socket`, options), 'open').then(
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
