import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { createFolder, expectComplaint, expectStatus, MARKUP, runCommand, writeFiles } from '../support/command.js';
import { pixelOf } from '../support/node.js';

describe('webgpu-wsi pack', () => {
  let cwd, browser, server, page, lines;
  const pack = (...words) => runCommand(['pack', 'app.wasm', ...words], { cwd });
  const listing = (folder) => readdirSync(join(cwd, folder), { recursive: true }).sort();
  const open = (folder) => page.goto(`http://127.0.0.1:${server.address().port}/${folder}/index.html`);

  before(async () => {
    browser = await launchChromium();
    // A host that isolates nothing, and knows no type but those of pages and scripts.
    server = createServer(({ url }, response) => {
      const path = join(cwd, decodeURIComponent(url));
      const type = { '.html': 'text/html', '.js': 'text/javascript' }[extname(path)] ?? 'application/octet-stream';
      if (existsSync(path)) response.writeHead(200, { 'Content-Type': type }).end(readFileSync(path));
      else response.writeHead(404).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });
  after(() => Promise.all([browser.close(), server.close()]));
  beforeEach(async () => {
    cwd = await createFolder({ 'assets/_my ü#': 'asset\n', 'secret.txt': 'SECRET' });
    page = await browser.newPage({ viewport: { width: 320, height: 200 } });
    lines = [];
    page.on('console', (message) => message.type() === 'log' && lines.push(message.text()));
  });
  afterEach(() => page.close().then(() => rmSync(cwd, { recursive: true })));

  it('writes a folder that runs from any path of a plain host, and has nothing else in it', async () => {
    symlinkSync('../secret.txt', join(cwd, 'assets/link'));
    const steps = ['say', MARKUP, 'env', 'A', 'cat', 'data/_my ü#', 'cat', 'data/link', 'draw'];
    expect(
      (await pack('--out', 'far/a way', '--dir', 'assets:data', '--env', `A=${MARKUP}`, '--', ...steps)).code,
    ).to.equal(0);
    for (const name of ['assets', 'app.wasm']) rmSync(join(cwd, name), { recursive: true });
    await open('far/a way');
    await expectStatus(page, /exited with code 0/);
    expect(lines).to.deep.equal([MARKUP, MARKUP, 'asset', 'no data/link', 'presented 3']);
    expect(await pixelOf(page, await page.screenshot(), 5, 5)).to.deep.equal([255, 0, 255, 255]);
    expect(await page.evaluate(() => window.isInjected)).to.equal(undefined);
    expect(readFileSync(join(cwd, 'far/a way/webgpu-wsi/manifest.json'), 'utf8')).to.not.include(cwd);
  });

  it('keeps what is claimed, and writes nothing for a wrong claim', async () => {
    await pack('--out', 'site', '--claim', 'descriptorIndexing');
    expect(JSON.parse(readFileSync(join(cwd, 'site/webgpu-wsi/manifest.json'))).claim).to.deep.equal([
      'descriptorIndexing',
    ]);
    expect((await pack('--out', 'other', '--claim', MARKUP)).stderr).to.include('--claim takes');
    expect(existsSync(join(cwd, 'other'))).to.equal(false);
  });

  it('has the licence of each library that is bundled', async () => {
    await pack('--out', 'site');
    expect(readFileSync(join(cwd, 'site/webgpu-wsi/page.js'), 'utf8')).to.match(
      /browser_wasi_shim.*Permission is hereby granted/s,
    );
    expect(readFileSync(join(ROOT, 'dist/cli.js'), 'utf8')).to.match(/contains ws,.*Permission is hereby granted/s);
    expect(listing('site')).to.include.members(['webgpu-wsi/LICENSE', 'webgpu-wsi/naga-wasm/LICENSE-MIT']);
  });

  it("replaces an earlier pack, keeps the user's own files, and does not pack itself", async () => {
    await pack('--out', 'site', '--dir', '.');
    const first = listing('site');
    await pack('--out', 'site', '--dir', '.');
    expect(listing('site')).to.deep.equal(first);
    writeFiles(cwd, { 'site/CNAME': 'mine' });
    await pack('--out', 'site');
    expect(listing('site')).to.include('CNAME').and.to.not.include('webgpu-wsi/files');
  });

  it('changes nothing if it cannot finish', async () => {
    writeFiles(cwd, { 'site/index.html': 'mine' });
    const before = listing('.');
    expectComplaint(await pack('--out', 'site'), /index.html" is in the way/);
    expectComplaint(await pack('--out', 'secret.txt'), /is no folder/);
    expectComplaint(await pack('--out', 'new', '--dir', 'none'), /no folder "none"/);
    expectComplaint(await pack(), /needs --out/, 2);
    expectComplaint(await pack('--out', 'new', '--headless'), /no option "--headless"/, 2);
    expect([listing('.'), readFileSync(join(cwd, 'site/index.html'), 'utf8')]).to.deep.equal([before, 'mine']);
  });

  it('has a page that says when a file is missing, or it is opened from the disk', async () => {
    await pack('--out', 'site', '--dir', 'assets');
    rmSync(join(cwd, 'site/webgpu-wsi/files'), { recursive: true });
    await open('site');
    await expectStatus(page, /has not loaded: the server says 404/);
    await page.goto(pathToFileURL(join(cwd, 'site/index.html')).href);
    await expectStatus(page, /Serve its whole folder/);
  });
});

describe('Each command', () => {
  const OPTIONS = {
    flags: ['desktop', 'jspi', 'sdl2', 'sdl3', 'threads', 'xcb', 'cflags', 'list'],
    run: ['dir', 'env', 'claim', 'port', 'validate', 'trace', 'dump-shaders', 'headless', 'screenshot', 'timeout'],
    pack: ['out', 'dir', 'env', 'claim', 'validate'],
  };

  it('has a help with its options, each of which is in the docs', async () => {
    const docs = ['c', 'run'].map((name) => readFileSync(join(ROOT, `docs/${name}.md`), 'utf8')).join();
    for (const [name, options] of Object.entries(OPTIONS)) {
      const { code, stdout } = await runCommand([name, '--help']);
      expect([code, stdout.split(' ')[2]]).to.deep.equal([0, name]);
      expect(stdout.match(/(?<=^ {2}--)\S+/gm)).to.have.members(options);
      for (const option of options) expect(docs).to.include(`\`--${option}`);
    }
  });

  it('refuses by name an option that it cannot meet', async () =>
    expectComplaint(await runCommand(['flags', 'emscripten', '--desktop', '--sdl9']), /no option "--sdl9"/, 2));

  it('refuses threads for wasi', async () =>
    expectComplaint(await runCommand(['flags', 'wasi', '--threads']), /--threads needs emscripten/, 2));

  it('refuses SDL for wasi, and both of its versions at once', async () => {
    expectComplaint(await runCommand(['flags', 'wasi', '--sdl3']), /--sdl3 needs emscripten/, 2);
    expectComplaint(await runCommand(['flags', 'emscripten', '--sdl2', '--sdl3']), /--sdl2 and --sdl3 cannot/, 2);
  });
});
