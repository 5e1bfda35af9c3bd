/** Packs that lie under a sub-path of a plain host, and a page of a user's own that plays them. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { compileFile } from '../../tools/c/compile.ts';
import { runCommand, writeFiles } from './command.js';
import { poll } from './node.js';
import { startStaticHost } from './static-host.js';

/** The pack's path on its host. */
export const SRC = '/far/a way/';

/** `begin` starts a program, and `finish` also waits for its end. `run` has what the latest has said. */
const PAGE = `<!doctype html><title>Mine</title><link rel="icon" href="data:,"><body><script>
  // The runner's compiler puts calls of this into the functions that a test has the page evaluate.
  window.__name = (value) => value;
  async function begin(options) {
    const { startProgram } = await import(${JSON.stringify(`${SRC}player.js`)});
    const run = (window.run = { lines: [], messages: [], progress: [] });
    const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 32, height: 32 }));
    window.program = await startProgram({
      canvas,
      src: ${JSON.stringify(SRC)},
      onOutput: (line) => run.lines.push(line),
      onMessage: (text, audience) => run.messages.push(audience + ': ' + text),
      onProgress: (loaded, total) => run.progress.push([loaded, total]),
      ...options,
    });
    return run;
  }
  window.finish = (options) => begin(options).then(() => program.exited).then((code) => ({ ...run, code }), (error) => ({ ...window.run, error: error.message }));
</script>`;

/** A WASI build of a file of the tests, as a site's program. */
export function wasiProgram(source) {
  let wasm;
  return async (folder) => {
    writeFileSync(join(folder, 'app.wasm'), (wasm ??= await compileFile(join(ROOT, source))));
    return 'app.wasm';
  };
}

/** Seeded bytes that do not repeat. */
export function noise(size, seed = 1) {
  const words = new Uint32Array(Math.ceil(size / 4));
  for (let at = 0, state = Math.imul(seed, 0x9e3779b1); at < words.length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    words[at] = state ^= state << 5;
  }
  return Buffer.from(words.buffer, 0, size);
}

/** What `test/c/files.c` prints for the hash of some files. */
export function hashOf(...files) {
  let sum = 2166136261;
  for (const bytes of files) for (let at = 0; at < bytes.length; at++) sum = Math.imul(sum ^ bytes[at], 16777619);
  return String(sum >>> 0);
}

/** The manifest of a pack in a folder, and its listing. */
export function readPack(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json')));
  const [[name, size] = []] = manifest.start.listing ?? [];
  return { manifest, listing: name && JSON.parse(readFileSync(join(folder, 'webgpu-wsi', name)).subarray(-size)) };
}

/** A step and its operands are the words of one string, or an array if one has a space. */
export const toArgs = (steps) => steps.flatMap((step) => (Array.isArray(step) ? step : step.split(' ')));

/** Gives each case of the enclosing suite a folder, a host and a browser's context. `provide(folder)` gives the program's path. */
export function useSite(provide, { headers, root } = {}) {
  let browser, program;
  const site = {
    write: (files) => writeFiles(site.folder, files),
    command: (words, options) => runCommand(words, { cwd: site.folder, root: root?.(), ...options }),
    async pack(...words) {
      const outcome = await site.command(['pack', program, '--out', site.out, ...words]);
      expect(outcome.code, outcome.stderr).to.equal(0);
      return outcome;
    },
    /** Runs some steps under `run --headless`. */
    run: (steps, words = [], options) =>
      site.command(['run', program, '--headless', '--timeout', '60', ...words, '--', ...toArgs(steps)], options),
    async openPage(context = site.context, path = '/own.html') {
      const page = await context.newPage();
      page
        .on('console', (message) => site.logged.push(message.text()))
        .on('pageerror', (error) => site.logged.push(String(error)));
      await page.goto(site.host.origin + path);
      return page;
    },
    /** Runs some steps to their end in the page, and gives what `finish` does. */
    play: (steps, page = site.page) => page.evaluate((args) => window.finish({ args }), toArgs(steps)),
    /** Starts some steps, and waits for a line. */
    async begin(steps, line, page = site.page) {
      await page.evaluate((args) => window.begin({ args }), toArgs(steps));
      expect(
        await poll(
          () => page.evaluate('run.lines'),
          (lines) => lines.includes(line),
        ),
      ).to.include(line);
    },
    /** Each step is a pair of its words and the line that it prints, if it prints any. */
    async expectSteps(table, page) {
      const { lines, code, error, messages } = await site.play(
        table.map(([step]) => step),
        page,
      );
      expect([error ?? code, ...lines], String(messages)).to.deep.equal([0, ...table.flatMap(([, ...line]) => line)]);
      return messages;
    },
    /** The requests for pieces since the last call, those of data alone by default. */
    fetched: (pattern = /\.bin$/) => site.host.requests.splice(0).filter(({ path }) => pattern.test(path)),
  };
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  beforeEach(async () => {
    site.folder = mkdtempSync(join(tmpdir(), 'my проект '));
    site.out = join(site.folder, 'www', SRC);
    mkdirSync(join(site.folder, 'data'));
    site.write({ 'www/own.html': PAGE });
    program = await provide(site.folder);
    site.logged = [];
    site.host = await startStaticHost(join(site.folder, 'www'), headers);
    site.context = await browser.newContext({ viewport: { width: 320, height: 240 } });
    site.page = await site.openPage();
  });
  afterEach(async () => {
    await site.context.close();
    site.host.close().closeAllConnections();
    rmSync(site.folder, { recursive: true });
  });
  return site;
}
