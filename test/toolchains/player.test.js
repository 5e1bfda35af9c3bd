/** The player, with each way in which an Emscripten program waits. */
import { once } from 'node:events';
import { appendFileSync, renameSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import * as vite from 'vite';
import { launchChromium, spawnBrowser } from '../../tools/browser/launch.ts';
import { expectStatus, writeFiles } from '../support/command.js';
import { LARGE, testFiles } from '../support/files-suite.js';
import { pixelOf, poll } from '../support/node.js';
import { hashOf, SRC, useSite } from '../support/site.js';
import { startStaticHost } from '../support/static-host.js';
import { EMSCRIPTEN_MAJOR, PER_VERSION, STRICT, useProject } from './project.js';

const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const WAITS = { Asyncify: '', ...(EMSCRIPTEN_MAJOR >= 4 && { JSPI: '--jspi', threads: '--threads' }) };

describe('The player', () => {
  const project = useProject();
  const build = (words, option, file) =>
    project.shell(`emcc ${STRICT} ${words} $(webgpu-wsi flags emscripten ${option}) -o ${file}`);
  const useBuild = (words, option, file, headers) => {
    before(() => build(words, option, file));
    return useSite(() => join(project.folder, file), { headers });
  };

  for (const [waits, option] of Object.entries(WAITS)) {
    describe(`with ${waits}`, () => {
      const site = useBuild('files.c -O1', option, `files-${waits}.js`, waits === 'threads' ? ISOLATED : {});

      testFiles(site, PER_VERSION);

      it(`maps files, reads below setjmp and from a pipe, and leaves the page its title ${PER_VERSION}`, async () => {
        site.write({ 'data/large': LARGE, 'data/copy': LARGE.subarray(1), 'data/a': 'abcd' });
        await site.pack('--dir', 'data');
        await site.expectSteps([
          [`map data/large ${LARGE.length}`, hashOf(LARGE)],
          ['setjmp data/copy', hashOf(LARGE.subarray(1))],
          ['pipe through byte /dev/null 0', 'through', '-1'],
          ['put-mapped data/a xy title Theirs'],
        ]);
        await site.expectSteps([['cat data/a', 'xycd']]);
        expect([await site.page.title(), await site.page.evaluate('typeof Module')]).to.deep.equal([
          'Mine',
          'undefined',
        ]);
      });

      if (waits !== 'threads')
        it(`ends a program that fails in a callback of the page's, and calls none after a stop ${PER_VERSION}`, async () => {
          await site.pack();
          await site.begin(['listen say ready sleep'], 'ready');
          await site.page.evaluate('program.stop()');
          await site.page.keyboard.press('a');
          expect(site.logged).to.deep.equal([]);
          await site.begin(['listen say ready sleep'], 'ready');
          await site.page.keyboard.press('a');
          expect(await site.page.evaluate('program.exited.catch(String)')).to.match(/has failed: unreachable/);
        });

      if (waits === 'JSPI')
        it('says before any download that a browser has no JSPI, as pack has foretold', async () => {
          expect((await site.pack()).stdout).to.match(
            /needs WebGPU and JSPI: Chrome or Edge 137, Firefox 153 or Safari 27/,
          );
          await site.context.addInitScript(() => delete WebAssembly.Suspending);
          await expectStatus(await site.openPage(site.context, SRC), /This browser has no JSPI.*Firefox 153/);
          expect(site.fetched(/webgpu-wsi/)).to.deep.equal([]);
        });
    });
  }

  describe('with files that are linked in', () => {
    before(() => {
      writeFiles(project.folder, { 'preloaded/a': 'A', 'preloaded/b': 'B', 'embedded/c': 'C' });
      project.write(
        'mount.js',
        "Module.preRun = [].concat(Module.preRun || [], () => { FS.mkdir('/own'); FS.mount(MEMFS, {}, '/own'); });",
      );
    });
    const site = useBuild(
      'files.c -O2 --preload-file preloaded --embed-file embedded --pre-js mount.js',
      '',
      'linked.mjs',
    );

    it(`lays the saves over them, and saves none of them ${PER_VERSION}`, async () => {
      await site.pack();
      await site.expectSteps([
        ['cat preloaded/a cat embedded/c put preloaded/a mine mv preloaded/b b put own/x x cat own/x', 'A', 'C', 'x'],
      ]);
      await site.expectSteps([['cat preloaded/a ls preloaded cat b cat embedded/c ls own', 'mine', 'a', 'B', 'C', '']]);
      await site.run(['put x x'], ['--saves', 'saves']);
      expect((await project.shell(`ls '${site.folder}/saves'`)).stdout).to.equal('x\n');
      renameSync(join(project.folder, 'linked.data'), join(project.folder, 'other.data'));
      expect((await site.run([])).stderr).to.include('needs "linked.data" beside it');
    });
  });

  describe('with a program that opens no file', () => {
    const site = useBuild('frames.c', '', 'frames.mjs');

    it(`runs it although it has a folder ${PER_VERSION}`, async () => {
      site.write({ 'data/a': 'A' });
      expect(await site.run([], ['--dir', 'data'])).to.include({ code: 42, stdout: 'presented 60\n' });
    });
  });

  if (EMSCRIPTEN_MAJOR < 4) return;

  describe('in a Vite project', () => {
    const ELEMENTS = ['plain', 'threads'].map(
      (name) => `<vulkan-program src="${name}/" style="height: 100px"></vulkan-program>`,
    );
    const config = () => ({ root: project.folder, configFile: false, logLevel: 'error', base: '/app/' });
    let browser;
    before(async () => {
      for (const [name, option] of [
        ['plain', ''],
        ['threads', '--threads'],
      ]) {
        await build('process.c -O1', option, `${name}.mjs`);
        await project.shell(`webgpu-wsi pack ${name}.mjs --out public/${name} --dir rig.h -- tail rig.h draw`);
      }
      project.write(
        'index.html',
        `<body style="margin: 0">${ELEMENTS.join('')}<script type="module" src="/main.js"></script>`,
      );
      project.write(
        'main.js',
        `import 'webgpu-wsi/player/element';
        window.ends = [];
        for (const type of ['exit', 'error']) addEventListener(type, ({ detail }) => ends.push(detail.code ?? detail.message), true);`,
      );
      browser = await launchChromium();
    });
    after(() => browser?.close());

    async function expectBoth(address) {
      const page = await browser.newPage({ viewport: { width: 320, height: 200 } });
      await page.goto(address);
      expect(await (await page.waitForFunction('window.ends?.length === 2 && ends')).jsonValue()).to.deep.equal([0, 0]);
      for (const y of [5, 105])
        expect(
          await poll(
            async () => pixelOf(page, await page.screenshot(), 5, y),
            ([red]) => red === 255,
          ),
        ).to.deep.equal([255, 0, 255, 255]);
      await page.close();
    }

    for (const [title, headers] of Object.entries({ 'with the headers': ISOLATED, 'without them': {} })) {
      it(`runs both kinds of program in dev, ${title}`, async () => {
        const http = createServer();
        const dev = await vite.createServer({
          ...config(),
          optimizeDeps: { entries: 'index.html' },
          server: { middlewareMode: true, headers, hmr: { server: http } },
        });
        await once(http.on('request', dev.middlewares).listen(0, '127.0.0.1'), 'listening');
        await expectBoth(`http://127.0.0.1:${http.address().port}/app/`).finally(() => (http.close(), dev.close()));
      });

      it(`runs both kinds of program in a build, ${title}`, async () => {
        await vite.build({ ...config(), build: { outDir: 'www/app' } });
        const host = await startStaticHost(join(project.folder, 'www'), headers);
        await expectBoth(`${host.origin}/app/`).finally(() => host.close());
      });
    }
  });

  describe('in Firefox', () => {
    const site = useSite(() => join(project.folder, 'files-threads.js'));
    before(() => build('files.c -O1', '--threads', 'files-threads.js'));

    it('isolates its page, streams a file, and finds its save', async () => {
      site.write({ 'data/large': LARGE });
      await site.pack('--dir', 'data', '--', ...'hash data/large 4096 append count + cat count'.split(' '));
      const script = `<script>
        const lines = [];
        document.querySelector('vulkan-program').options = { onOutput: (line) => lines.push(line) };
        const onEnd = ({ detail }) => lines[1] === '+' ? location.reload() : fetch('/end/' + [...lines, detail.code ?? detail.message]);
        for (const type of ['exit', 'error']) addEventListener(type, onEnd, true);
      </script>`;
      appendFileSync(join(site.out, 'index.html'), script);
      const firefox = await spawnBrowser('firefox', site.host.origin + SRC);
      const end = await poll(
        () => site.host.requests.find(({ path }) => path.startsWith('/end/')),
        Boolean,
        90,
      ).finally(firefox.close);
      expect(end?.path).to.equal(`/end/${hashOf(LARGE)},++,0`);
    });
  });

  describe('with threads, on a host with no headers', () => {
    const site = useBuild('process.c -O1', '--threads', 'process.mjs');
    const expectPicture = async (page) => {
      const pixel = async () => pixelOf(site.page, await page.screenshot(), 40, 40);
      expect(await poll(pixel, ([red]) => red === 255)).to.deep.equal([255, 0, 255, 255]);
    };
    beforeEach(() => site.pack('--', 'draw', '7'));

    it('isolates its own page, also after a forced reload, and no other', async () => {
      const page = await site.openPage(site.context, SRC);
      await expectStatus(page, /exited with code 7/);
      await expectPicture(page);
      await (await site.context.newCDPSession(page)).send('Page.reload', { ignoreCache: true });
      await poll(
        () => site.logged.filter((line) => line === 'presented 3').length,
        (count) => count === 2,
      );
      expect(site.logged).to.deep.equal(['presented 3', 'presented 3']);
      site.write({ [`www/${SRC}/index.html`]: 'Another page' });
      await page.reload();
      expect(await page.evaluate('crossOriginIsolated')).to.equal(false);
    });

    it('runs in a frame for an element in a page that is not isolated', async () => {
      site.write({
        'www/embed.html': `<script type="module" src="${SRC}player.js"></script><vulkan-program src="${SRC}" onerror="window.end = event.detail"></vulkan-program>
        <script>document.querySelector('vulkan-program').addEventListener('exit', ({ detail }) => (window.end = detail))</script>`,
      });
      const page = await site.openPage(site.context, '/embed.html');
      expect(await (await page.waitForFunction('window.end')).jsonValue()).to.deep.equal({ code: 7 });
      await expectPicture(page);
    });

    it('names the headers where there are no service workers, and to startProgram', async () => {
      await site.context.addInitScript(() => delete Navigator.prototype.serviceWorker);
      await expectStatus(
        await site.openPage(site.context, SRC),
        /Cross-Origin-Opener-Policy: same-origin.*Cross-Origin-Embedder-Policy/,
      );
      expect((await site.play([])).error).to.include('Cross-Origin-Opener-Policy');
      expect(site.fetched(/webgpu-wsi/)).to.deep.equal([]);
    });
  });
});
