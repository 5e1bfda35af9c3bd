/** What `startProgram` fetches, in how many steps, and how it fails. */
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { expectStatus } from '../support/command.js';
import { readPack, SRC, useSite, wasiProgram } from '../support/site.js';

/** The pixel of `test/scenes/cached.c`, with so many pipelines. */
const pixelFor = (count) => `ff${count.toString(16).padStart(2, '0')}0000`;

describe('startProgram', () => {
  const site = useSite(wasiProgram('test/scenes/cached.c'));
  const translator = () => readPack(site.out).manifest.translator[0][0];
  const withTranslator = (answer) =>
    (site.host.intercept = (path, response) => path.endsWith(translator()) && answer(response));
  /** Runs some steps in a page that has been loaded anew, and says whether that has compiled the translator. */
  async function needsTranslator(step, count = parseInt(step)) {
    await site.page.reload();
    await site.page.evaluate(() => {
      const note = (bytes) => (window.hasCompiled ||= bytes.length > 1e6);
      const { compile, Module } = WebAssembly;
      WebAssembly.compile = (bytes) => (note(bytes), compile(bytes));
      WebAssembly.Module = new Proxy(Module, { construct: (_, [bytes]) => (note(bytes), new Module(bytes)) });
    });
    expect(await site.expectSteps([[step, pixelFor(count)]])).to.deep.equal([]);
    return site.page.evaluate('!!window.hasCompiled');
  }
  const dropCache = () =>
    site.page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));

  it('reaches its first frame in three round trips, and in 300 kB with a shader cache', async () => {
    await site.run(['1'], ['--shader-cache', 'shaders']);
    for (const words of [[], ['--shader-cache', 'shaders']]) {
      await site.pack(...words, '--', '1');
      // Each answer is held until no further request comes, so those that come together are one round trip.
      const rounds = [];
      let round, timer;
      site.host.intercept = (path) => {
        if (!round) rounds.push((round = { paths: [], held: [] }));
        round.paths.push(path);
        clearTimeout(timer);
        const { held } = round;
        timer = setTimeout(() => ((round = undefined), held.forEach((release) => release())), 400);
        return new Promise((release) => held.push(release));
      };
      const context = await site.context.browser().newContext();
      await expectStatus(await site.openPage(context, SRC), /exited with code 0/);
      await context.close();
      expect(rounds.map(({ paths }) => paths.length)).to.deep.equal([1, 2, 3]);
      const size = rounds
        .flatMap(({ paths }) => paths)
        .reduce((sum, path) => sum + gzipSync(readFileSync(join(site.folder, 'www', path))).length, 0);
      expect(size).to.be.below(words.length ? 300e3 : 1.1e6);
    }
  });

  it('counts every byte that it waits for, from the first report on', async () => {
    await site.pack();
    const { progress } = await site.play(['1']);
    const bytes = site.fetched(/webgpu-wsi/).reduce((sum, { size }) => sum + size, 0);
    expect([...new Set(progress.map(([, total]) => total))]).to.deep.equal([progress.at(-1)[0]]);
    expect(progress.at(-1)[0]).to.be.within(bytes - 3, bytes);
    expect(progress.map(([loaded]) => loaded)).to.deep.equal(progress.map(([loaded]) => loaded).sort((a, b) => a - b));
  });

  it('keeps translations in the browser, and loads the translator only for a new one', async () => {
    await site.pack();
    expect([
      await needsTranslator('5'),
      await needsTranslator('5'),
      await needsTranslator('6'),
      await needsTranslator('6'),
    ]).to.deep.equal([true, false, true, false]);
    expect([await needsTranslator('6 flip'), await needsTranslator('6 flip')]).to.deep.equal([true, false]);
    await site.page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]);
      for (const key of await cache.keys())
        if (key.url.includes('translations'))
          await cache.put(key, new Response((await (await cache.match(key)).text()).replaceAll('255', '127')));
    });
    expect(await needsTranslator('5')).to.equal(true);
  });

  it("ships the translations of run, less any that are damaged or another version's", async () => {
    await site.run(['3'], ['--shader-cache', 'my shaders']);
    expect((await site.pack('--shader-cache', 'my shaders')).stderr).to.match(/takes 12 translations\.\n/);
    expect(await needsTranslator('3')).to.equal(false);
    expect(site.fetched(new RegExp(translator()))).to.deep.equal([]);

    const paths = readdirSync(join(site.folder, 'my shaders')).map((name) => join(site.folder, 'my shaders', name));
    const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));
    const [first, second] = paths.filter((path) => readFileSync(path, 'utf8').includes('@fragment'));
    edit(first, (text) => text.replace('@fragment', '@vertex'));
    truncateSync(second, 100);
    for (const path of paths) edit(path, (text) => `\ufeff${text.replace('\n', '\r\n')}`);
    expect((await site.pack('--shader-cache', 'my shaders')).stderr).to.match(
      /takes 10 translations\. It leaves out 2/,
    );
    expect(await needsTranslator('3')).to.equal(true);
  });

  it("takes translations from a program's pipeline cache, and ignores data that is cut, damaged or another version's", async () => {
    expect((await site.run(['4 cache'])).stdout).to.equal(`${pixelFor(4)}\n`);
    const data = readFileSync(join(site.folder, 'app.saves/cache'));
    const flipped = (at) => Buffer.from(data).fill(data[at] ^ 1, at, at + 1);
    await site.run(['1'], ['--shader-cache', 'shaders']);
    const variants = {
      whole: data,
      cut: data.subarray(0, -100),
      header: data.subarray(0, 20),
      damaged: flipped(data.lastIndexOf('255')),
      version: flipped(20),
    };
    site.write(Object.fromEntries(Object.entries(variants).map(([name, bytes]) => [`data/${name}`, bytes])));
    await site.pack('--dir', 'data', '--shader-cache', 'shaders');
    for (const name of Object.keys(variants)) {
      await dropCache();
      expect(await needsTranslator(`4 data/${name}`), name).to.equal(name !== 'whole');
    }
  });

  it('tells of a translator that does not load, before the start or during it', async () => {
    await site.run(['1'], ['--shader-cache', 'shaders']);
    for (const [words, step] of [
      [[], '1'],
      [['--shader-cache', 'shaders'], '2'],
      [['--shader-cache', 'shaders'], '1 flip'],
    ]) {
      await site.pack(...words);
      withTranslator((response) => response.writeHead(404).end());
      expect((await site.play([step])).error).to.include(`${translator()} has not loaded: the server says 404`);
    }
  });

  it('runs where there is only compatibility mode', async () => {
    await site.pack();
    await site.page.evaluate(() => {
      const request = navigator.gpu.requestAdapter.bind(navigator.gpu);
      navigator.gpu.requestAdapter = async (options) =>
        options?.featureLevel === 'compatibility' ? request(options) : null;
    });
    await site.expectSteps([['1', pixelFor(1)]]);
  });

  it('rejects with words for a visitor, before it downloads', async () => {
    await site.pack();
    const failureOf = async (options) => (await site.page.evaluate((given) => window.finish(given), options)).error;
    site.write({
      'www/app/manifest.json': '{ "name": "A web app" }',
      'www/spa/manifest.json': '<!doctype html>',
      'www/later/manifest.json': '{ "webgpuWsiPack": 2 }',
      'www/cut/manifest.json': '{ "webgpuW',
    });
    expect(await failureOf({ src: 'none' })).to.match(/^\/none\/manifest.json has not loaded: the server says 404/);
    for (const src of ['app', 'spa', 'cut']) expect(await failureOf({ src })).to.match(/is not the manifest of a pack/);
    expect(await failureOf({ src: 'later' })).to.match(/another version/);
    for (const [name, value] of Object.entries({
      canvas: null,
      src: 1,
      args: 'a b',
      env: { A: 1 },
      files: [],
      signal: {},
      onOutput: 'x',
    }))
      expect(await failureOf({ [name]: value })).to.match(new RegExp(`^${name} is .*\\. Pass `));
    await site.page.evaluate(() => delete WebAssembly.Suspending);
    expect(await failureOf({})).to.match(/^This browser has no JSPI/);
    await site.page.evaluate(() => (navigator.gpu.requestAdapter = async () => null));
    expect(await failureOf({})).to.match(/offers no WebGPU adapter/);
    expect(site.fetched(/webgpu-wsi/)).to.deep.equal([]);
  });

  it('rejects for a file of the program that is missing or another', async () => {
    await site.pack();
    const path = join(site.out, 'webgpu-wsi', readPack(site.out).manifest.start.runtime[0][0]);
    writeFileSync(path, 'window.isInjected = true');
    expect((await site.play([])).error).to.match(/other bytes than were packed/);
    rmSync(path);
    expect((await site.play([])).error).to.match(/the server says 404/);
    expect(await site.page.evaluate('window.isInjected')).to.equal(undefined);
  });

  it("is cancelled by its signal, with that signal's reason", async () => {
    await site.pack();
    withTranslator(() => site.page.evaluate("controller.abort(new Error('Mine'))").then(() => true));
    expect(
      (await site.page.evaluate('finish({ signal: (window.controller = new AbortController()).signal })')).error,
    ).to.equal('Mine');
    site.host.intercept = undefined;
    const stopped =
      "begin({ args: ['200'], signal: (controller = new AbortController()).signal }).then(() => (controller.abort(), program.exited))";
    expect([await site.page.evaluate(stopped), site.logged]).to.deep.equal([null, []]);
  });
});
