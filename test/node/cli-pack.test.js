import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { createFolder, expectComplaint, expectStatus, MARKUP, runCommand, writeFiles } from '../support/command.js';
import { pixelOf } from '../support/node.js';
import { startStaticHost } from '../support/static-host.js';

describe('webgpu-wsi pack', () => {
  let cwd, browser, server, page, lines;
  const pack = (...words) => runCommand(['pack', 'app.wasm', ...words], { cwd });
  const listing = (folder) => readdirSync(join(cwd, folder), { recursive: true }).sort();
  const open = (folder) => page.goto(`${server.origin}/${folder}/index.html`);

  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser.close());
  beforeEach(async () => {
    cwd = await createFolder({ 'assets/_my ü#': 'asset\n', 'secret.txt': 'SECRET' });
    server = await startStaticHost(cwd);
    page = await browser.newPage({ viewport: { width: 320, height: 200 } });
    lines = [];
    page.on('console', (message) => message.type() === 'log' && lines.push(message.text()));
  });
  afterEach(() => page.close().then(() => (server.close(), rmSync(cwd, { recursive: true }))));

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
    expect(readFileSync(join(cwd, 'far/a way/manifest.json'), 'utf8')).to.not.include(cwd);
  });

  it('keeps what is claimed, and writes nothing for a wrong claim', async () => {
    await pack('--out', 'site', '--claim', 'descriptorIndexing');
    expect(JSON.parse(readFileSync(join(cwd, 'site/manifest.json'))).claim).to.deep.equal(['descriptorIndexing']);
    expect((await pack('--out', 'other', '--claim', MARKUP)).stderr).to.include('It takes a feature');
    expect(existsSync(join(cwd, 'other'))).to.equal(false);
  });

  it('has the licence of each library that is bundled', async () => {
    await pack('--out', 'site');
    const scripts = listing('site')
      .filter((path) => /\.(js|txt)$/.test(path))
      .map((path) => readFileSync(join(cwd, 'site', path), 'utf8'));
    const names = scripts.flatMap((text) =>
      text.match(/(?<=This file contains )\S+(?=, under this licence:\n\n.{10})/g),
    );
    expect([...new Set(names)]).to.have.members(['webgpu-wsi', 'naga-wasm', '@noble/hashes', '@zip.js/zip.js']);
    expect(readFileSync(join(ROOT, 'dist/cli.js'), 'utf8')).to.match(/contains ws,.*Permission is hereby granted/s);
  });

  it("replaces an earlier pack, keeps the user's own files, and touches nothing that has not changed", async () => {
    const stamps = () => listing('site').map((path) => [path, statSync(join(cwd, 'site', path)).ino]);
    await pack('--out', 'site', '--dir', '.');
    const first = stamps();
    await pack('--out', 'site', '--dir', '.');
    expect(stamps()).to.deep.equal(first);
    writeFiles(cwd, { 'site/CNAME': 'mine', 'site/webgpu-wsi/notes.txt': 'mine' });
    await pack('--out', 'site');
    expect(listing('site')).to.include.members(['CNAME', 'webgpu-wsi/notes.txt']);
    expect(listing('site').filter((path) => path.endsWith('.bin'))).to.deep.equal([]);
  });

  it('names a file that has been edited, and writes nothing', async () => {
    await pack('--out', 'site', '--dir', 'assets');
    const contents = () =>
      listing('site').map((path) => path === 'webgpu-wsi' || readFileSync(join(cwd, 'site', path), 'latin1'));
    const piece = listing('site').find((path) => path.endsWith('.bin'));
    for (const name of ['index.html', 'player.js', 'manifest.json', piece]) {
      const original = readFileSync(join(cwd, 'site', name), 'latin1');
      writeFiles(cwd, { [`site/${name}`]: Buffer.from(original.replace(/Loading|"app"|asset/, '"mine"'), 'latin1') });
      const edited = contents();
      expectComplaint(await pack('--out', 'site', '--title', 'New'), new RegExp(`${name}" has been edited`));
      expect(contents()).to.deep.equal(edited);
      writeFiles(cwd, { [`site/${name}`]: Buffer.from(original, 'latin1') });
    }
    rmSync(join(cwd, 'site/index.html'));
    expect((await pack('--out', 'site')).code).to.equal(0);
  });

  it('is whole after git has added it, with the usual ignore rules and line endings of Windows', async () => {
    writeFiles(cwd, {
      'assets/dos.txt': 'a\r\nb\r\n',
      '.gitignore': 'dist\nbuild\nlib\nbin\nout\nnode_modules\nvendor\n_*\n.*\n',
    });
    await pack('--out', 'site', '--dir', 'assets', '--', 'tail', 'assets/dos.txt', 'draw');
    const git = (...words) => execFileSync('git', ['-c', 'core.autocrlf=true', ...words], { cwd, stdio: 'pipe' });
    git('init');
    git('add', 'site');
    git('checkout-index', '--all', '--prefix=clone/');
    expect(listing('clone/site')).to.deep.equal(listing('site'));
    await open('clone/site');
    await expectStatus(page, /exited with code 0/);
    expect(lines).to.deep.equal(['6 bytes, ending in 10', 'presented 3']);
    expect((await pack('--out', 'clone/site')).code).to.equal(0);
  });

  it('names each other file by its hash, and cuts a large program into pieces', async () => {
    const padding = Buffer.concat([Buffer.of(0, 0x80, 0x80, 0x80, 0x10), Buffer.alloc(32 << 20)]);
    writeFiles(cwd, { 'app.wasm': Buffer.concat([readFileSync(join(cwd, 'app.wasm')), padding]) });
    await pack('--out', 'site', '--dir', 'assets', '--', '7');
    expect(readdirSync(join(cwd, 'site'))).to.have.members(['index.html', 'player.js', 'manifest.json', 'webgpu-wsi']);
    for (const name of listing('site/webgpu-wsi')) {
      const bytes = readFileSync(join(cwd, 'site/webgpu-wsi', name));
      expect([name.slice(0, 32), bytes.length < 25 << 20]).to.deep.equal([
        createHash('sha256').update(bytes).digest('hex').slice(0, 32),
        true,
      ]);
    }
    await open('site');
    await expectStatus(page, /exited with code 7/);
  });

  it('gives the page its title as text, and says which browsers it needs', async () => {
    const title = `</title>${MARKUP} &amp;`;
    expect((await pack('--out', 'site', '--title', title)).stdout).to.include(
      'It needs WebGPU and JSPI: Chrome or Edge 137',
    );
    await open('site');
    await expectStatus(page, /exited/);
    expect([await page.title(), await page.evaluate(() => window.isInjected)]).to.deep.equal([title, undefined]);
  });

  it('changes nothing if it cannot finish', async () => {
    writeFiles(cwd, { 'site/index.html': 'mine' });
    const before = listing('.');
    expectComplaint(await pack('--out', 'site'), /index.html" is in the way/);
    expectComplaint(await pack('--out', 'secret.txt'), /is no folder/);
    expectComplaint(await pack('--out', 'new', '--dir', 'none'), /no folder "none"/);
    expectComplaint(await pack('--out', 'new', '--shader-cache', 'none'), /no folder "none"/);
    expectComplaint(await pack(), /Required option '--out/, 2);
    expectComplaint(await pack('--out', 'new', '--headless'), /Unknown option '--headless'/, 2);
    expect([listing('.'), readFileSync(join(cwd, 'site/index.html'), 'utf8')]).to.deep.equal([before, 'mine']);
  });

  it('has a page that says when a file is missing, or it is opened from the disk', async () => {
    await pack('--out', 'site', '--dir', 'assets');
    rmSync(join(cwd, 'site/webgpu-wsi'), { recursive: true });
    await open('site');
    await expectStatus(page, /has not loaded: the server says 404/);
    await page.goto(pathToFileURL(join(cwd, 'site/index.html')).href);
    await expectStatus(page, /Serve its whole folder/);
  });
});

describe('Each command', () => {
  const OPTIONS = {
    flags: ['desktop', 'jspi', 'sdl2', 'sdl3', 'threads', 'xcb', 'cflags', 'list'],
    run: [
      'dir',
      'env',
      'claim',
      'port',
      'validate',
      'trace',
      'dump-shaders',
      'headless',
      'screenshot',
      'timeout',
      'saves',
      'no-saves',
      'shader-cache',
    ],
    pack: ['out', 'dir', 'env', 'claim', 'validate', 'title', 'id', 'shader-cache'],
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
    expectComplaint(await runCommand(['flags', 'emscripten', '--desktop', '--sdl9']), /Unknown option '--sdl9'/, 2));

  it('refuses threads for wasi', async () =>
    expectComplaint(await runCommand(['flags', 'wasi', '--threads']), /--threads needs emscripten/, 2));

  it('refuses SDL for wasi, and both of its versions at once', async () => {
    expectComplaint(await runCommand(['flags', 'wasi', '--sdl3']), /--sdl3 needs emscripten/, 2);
    expectComplaint(await runCommand(['flags', 'emscripten', '--sdl2', '--sdl3']), /--sdl2 and --sdl3 cannot/, 2);
  });
});
