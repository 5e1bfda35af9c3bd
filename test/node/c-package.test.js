import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { COMMANDS, ENTRY_POINTS } from '../../dist/registry/c/commands.js';
import { COMMAND_SCHEMAS as LIBRARY_COMMANDS } from '../../dist/registry/schema.js';
import { traitsOf } from '../../dist/dispatch/commands.js';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT, startServer } from '../../tools/browser/server.ts';
import { bundle } from '../../tools/bundle.ts';
import { pixelOf } from '../support/node.js';

const command = (args, { root = ROOT, cwd } = {}) =>
  spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args], { cwd, encoding: 'utf8' });

describe('The webgpu-wsi command', () => {
  for (const toolchain of ['wasi', 'emscripten']) {
    it(`prints one line for ${toolchain}, with files that are there and no vulkan.h`, () => {
      const { status, stdout } = command(['flags', toolchain]);
      expect([status, stdout.split('\n').length]).to.deep.equal([0, 2]);
      const paths = stdout.match(/\/\S+/g);
      expect(paths.length).to.be.above(3);
      expect(paths.filter((path) => !existsSync(path) || existsSync(join(path, 'vulkan/vulkan.h')))).to.deep.equal([]);
    });
  }

  it('has help, and says what is wrong with anything else', () => {
    expect(command(['--help']).stdout).to.match(/^Usage: webgpu-wsi [^]*^ {2}flags .*^ {2}run /ms);
    for (const args of [[], ['flag'], ['flags'], ['flags', 'toString'], ['flags', 'wasi', 'more']]) {
      const { status, stdout, stderr } = command(args);
      expect([status, stdout], args.join()).to.deep.equal([2, '']);
      expect(stderr).to.match(/^webgpu-wsi: .* --help\.\n$/);
    }
  });

  it('prints its version, which the changelog begins with', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
    expect(command(['--version'])).to.include({ status: 0, stdout: `${version}\n`, stderr: '' });
    expect(readFileSync(join(ROOT, 'CHANGELOG.md'), 'utf8').match(/^## (\S+)/m)[1]).to.equal(version);
  });

  it('prints no path that a shell would split', () => {
    const root = mkdtempSync(join(tmpdir(), 'my project '));
    try {
      for (const file of ['package.json', 'dist/cli.js']) cpSync(join(ROOT, file), join(root, file));
      expect(command(['flags', 'wasi'], { root, cwd: root }).stdout).to.match(/^-Inative\/include /);
      expect(command(['flags', 'wasi'], { root, cwd: ROOT }).stderr).to.match(/There is a space in/);
    } finally {
      rmSync(root, { recursive: true });
    }
  });
});

describe('C', () => {
  it('has every command of the library but the one that gives a GPUDevice, with the same parameters', () => {
    expect(Object.keys(LIBRARY_COMMANDS).filter((name) => !ENTRY_POINTS[name])).to.deep.equal(['vkGetGPUDeviceWEB']);
    for (const [name, { params }] of Object.entries(COMMANDS).filter(([name]) => name in LIBRARY_COMMANDS)) {
      const isPassed = ({ name, pointer }) =>
        pointer !== 'out' && name !== 'pAllocator' && !params.some(({ count }) => count === name);
      expect(params.filter(isPassed).map(({ name }) => name)).to.deep.equal(
        LIBRARY_COMMANDS[name].fields.map(({ name }) => name),
      );
    }
  });

  it('can be suspended in every command that returns a promise', () => {
    const waits = Object.keys(COMMANDS).filter((name) => vk[name]?.constructor.name === 'AsyncFunction');
    expect(waits).to.include('vkAcquireNextImageKHR');
    expect(waits.filter((name) => !traitsOf(name).waits)).to.deep.equal([]);
  });

  it('is in the docs with each of its commands', () => {
    const page = ['coverage', 'core-commands']
      .map((name) => readFileSync(join(ROOT, `docs/${name}.md`), 'utf8'))
      .join();
    expect(Object.keys(COMMANDS).filter((name) => !page.includes(`\`${name}\``))).to.deep.equal([]);
  });

  it("is not in a TypeScript program's bundle", async () => {
    expect(
      (await bundle()).modules.filter((name) => /naga|dist\/(wasm|graphics|registry\/c)\//.test(name)),
    ).to.deep.equal([]);
  });

  it('presents with no translator, and says at the first shader how to get one', async () => {
    const [server, browser] = await Promise.all([startServer(), launchChromium()]);
    try {
      const page = await browser.newPage();
      await page.route(/naga-wasm/, (route) => route.abort());
      await page.goto(`${server.origin}/test/bench/blank.html`);
      const run = (file) =>
        page.evaluate(`import('/test/support/c-program.js').then(async ({ startWasi }) => {
          const canvas = document.body.appendChild(document.createElement('canvas'));
          const { exited, lines } = await startWasi(await (await fetch('/test/${file}')).arrayBuffer(), { canvas });
          return [await exited, lines.join()];
        })`);
      expect((await run('c/frames.wasm'))[0]).to.equal(42);
      expect((await run('scenes/conventions.wasm'))[1]).to.match(/translator has not loaded .* Install naga-wasm/);
    } finally {
      await Promise.all([browser.close(), server.stop()]);
    }
  });

  it('runs from the minified build', async () => {
    const [server, browser] = await Promise.all([startServer(), launchChromium()]);
    try {
      const page = await browser.newPage({ viewport: { width: 320, height: 200 } });
      await page.route(/dist\/(wasm|graphics)\/index\.js/, (route) => {
        const [, entry] = route
          .request()
          .url()
          .match(/dist\/(\w+)/);
        return route.fulfill({ contentType: 'text/javascript', body: `export * from '/dist/min/${entry}.js';` });
      });
      await page.goto(`${server.origin}/test/bench/blank.html`);
      const exitCode = await page.evaluate(`import('/test/support/c-program.js').then(async ({ startWasi }) => {
        const canvas = document.body.appendChild(document.createElement('canvas'));
        return (await startWasi(await (await fetch('/test/c/frames.wasm')).arrayBuffer(), { canvas })).exited;
      })`);
      expect(exitCode).to.equal(42);
      expect(await pixelOf(page, await page.screenshot(), 50, 50)).to.deep.equal([255, 0, 255, 255]);
      const drawn = await page.evaluate(`import('/test/support/c-program.js').then(async ({ startWasi }) =>
        (await startWasi(await (await fetch('/test/scenes/conventions.wasm')).arrayBuffer())).exited)`);
      expect(drawn).to.equal(0);
    } finally {
      await Promise.all([browser.close(), server.stop()]);
    }
  });
});
