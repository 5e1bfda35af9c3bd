import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ABI_MARK } from '../../dist/wasm/abi.js';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { compileFile } from '../../tools/c/compile.ts';
import { createFolder, expectComplaint, MARKUP, runCommand, startCommand, writeFiles } from '../support/command.js';
import { pixelOf, poll } from '../support/node.js';

describe('webgpu-wsi run --headless', () => {
  const BYTES = Buffer.from([0, 255, 13, 10, 195, 0, 65]);
  let cwd, temporary;
  const start = (words, options) =>
    startCommand(['run', 'app.wasm', '--headless', ...words], { cwd, env: { TMPDIR: temporary }, ...options });
  const run = async (words, options) => (await start(words, options)).ended;
  const browsers = () =>
    execFileSync('ps', ['-Aww', '-o', 'args'], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => line.includes(temporary));

  before(async () => {
    cwd = await createFolder({
      'my assets/日本 #1%.txt': 'asset\n',
      'my assets/sub/bytes': BYTES,
      'other/a': 'other\n',
    });
    mkdirSync(join(cwd, 'my assets/empty'));
    mkdirSync((temporary = join(cwd, 'tmp')));
  });
  after(() => rmSync(cwd, { recursive: true }));
  afterEach(async () => {
    expect(await poll(browsers, ({ length }) => !length, 5)).to.deep.equal([]);
    expect(readdirSync(temporary)).to.deep.equal([]);
  });

  it("gives the program's streams byte for byte, and its exit code", async () => {
    const { code, bytes, stderr } = await run([
      '--dir',
      'my assets',
      '--',
      'complain',
      'oh',
      'cat',
      'my assets/sub/bytes',
      '37',
    ]);
    expect([code, bytes, stderr]).to.deep.equal([37, BYTES, 'webgpu-wsi: --dir takes 2 files, 13 bytes in all.\noh']);
  });

  it("gives the program the command's input, and does not wait for one that is not read", async () => {
    expect(await run(['--', 'read', 'read'], { input: 'x' })).to.include({
      code: 0,
      stdout: 'not the end\nend of input\n',
    });
    for (const steps of [[], ['read']])
      expect((await run(['--', ...steps], { input: 'xy', keepsInputOpen: true })).code).to.equal(0);
  });

  it('passes arguments, an environment and folders as they are', async () => {
    const options = ['--env', `A=${MARKUP}=x`, '--env', 'B=', '--dir', '../my assets', '--dir', '.:/deep/er'];
    const steps = [
      [['say', MARKUP], MARKUP],
      [['say', '--help'], '--help'],
      [['say', ''], ''],
      [['env', 'A'], `${MARKUP}=x`],
      [['env', 'B'], ''],
      [['env', 'PATH'], 'unset'],
      [['cat', '../my assets/日本 #1%.txt'], 'asset'],
      [['cat', '/deep/er/a'], 'other'],
      [['cat', '../app.wasm'], 'no ../app.wasm'],
      [['count', 'my assets'], '3 entries'],
      [['count', 'my assets/empty'], '0 entries'],
      [['write', 'deep/er/a', 'cat', 'deep/er/a'], 'written'],
    ];
    const words = ['run', '../app.wasm', '--headless', ...options, '--', ...steps.flatMap(([step]) => step)];
    const { code, stdout } = await runCommand(words, { cwd: join(cwd, 'other') });
    expect([code, ...stdout.split('\n')]).to.deep.equal([0, ...steps.map(([, line]) => line), '']);
    expect(readFileSync(join(cwd, 'other/a'), 'utf8')).to.equal('other\n');
  });

  it('takes a screenshot at the end, and at a time-out', async () => {
    const browser = await launchChromium();
    try {
      for (const [words, code] of [
        [['--', 'draw', '5'], 5],
        [['--timeout', '5', '--', 'draw', 'sleep'], 124],
      ]) {
        expect(await run(['--screenshot', `${code}.png`, ...words])).to.include({ code, stdout: 'presented 3\n' });
        for (const [x, y] of [
          [0, 0],
          [640, 700],
          [1279, 719],
        ])
          expect(await pixelOf(await browser.newPage(), readFileSync(join(cwd, `${code}.png`)), x, y)).to.deep.equal([
            255, 0, 255, 255,
          ]);
      }
    } finally {
      await browser.close();
    }
  });

  it('ends a program that blocks its page, and has printed all that it said', async () => {
    const lines = Array.from({ length: 50 }, (_, index) => `line ${index}`);
    const { code, stdout, stderr } = await run([
      '--timeout',
      '5',
      '--',
      ...lines.flatMap((line) => ['say', line]),
      'spin',
    ]);
    expect([code, stdout, stderr]).to.deep.equal([
      124,
      `${lines.join('\n')}\n`,
      'webgpu-wsi: The program has timed out after 5 s.\n',
    ]);
  });

  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ]) {
    it(`leaves nothing behind after ${signal}`, async () => {
      const command = await start(['--', 'say', 'ready', 'sleep']);
      await command.until('stdout', /ready/);
      expect([browsers().length > 0, readdirSync(temporary).length]).to.deep.equal([true, 1]);
      expect((await command.stop(signal)).code).to.equal(code);
    });
  }

  it('says why a program has failed', async () =>
    expectComplaint(await run(['--', 'trap']), /has failed: unreachable/));

  it('validates and traces only when it is asked to, and on standard error', async () => {
    expect(await run(['--', 'mistake'])).to.include({ code: 0, stdout: '', stderr: '' });
    const { code, stdout, stderr } = await run(['--validate', '--trace', '--', 'mistake']);
    expect([code, stdout]).to.deep.equal([0, '']);
    expect(stderr)
      .to.match(/^vkCreateDevice\(.*\) = VK_SUCCESS$/m)
      .and.to.include('VUID-vkDestroyInstance-instance-00629');
  });

  it('claims what it is told to, and refuses a name that is no feature', async () => {
    writeFileSync(join(cwd, 'scene.wasm'), await compileFile(join(ROOT, 'test/scenes/emulations.c')));
    const title = 'what is claimed is reported, and is still refused when it is used';
    const claiming = (...names) =>
      runCommand(['run', 'scene.wasm', '--headless', ...names.flatMap((name) => ['--claim', name]), '--', title], {
        cwd,
      });
    expect((await claiming('descriptorIndexing', 'VK_EXT_descriptor_indexing')).stdout).to.include(
      'reported 1 1\ncreated 0 0',
    );
    expect((await claiming('bindless')).stderr).to.match(/--claim .* 'bindless' is invalid. It takes a feature/);
  });

  it('dumps each shader as the program has it and as WGSL, and traces the commands of a draw', async () => {
    writeFileSync(join(cwd, 'scene.wasm'), await compileFile(join(ROOT, 'test/scenes/conventions.c')));
    const { code, stderr } = await runCommand(
      ['run', 'scene.wasm', '--headless', '--trace', '--dump-shaders', 'a b/c'],
      { cwd },
    );
    expect(code).to.equal(0);
    expect(stderr).to.match(/^vkCmdDraw\(.*vertexCount: \d+/m);
    const read = (name) => readFileSync(join(cwd, 'a b/c', name));
    const names = readdirSync(join(cwd, 'a b/c')).filter((name) => name.endsWith('.spv'));
    expect([...new Set(names.map((name) => name.split('-')[0]))]).to.include.members(['vertex', 'fragment']);
    for (const name of names) {
      expect(read(name).readUInt32LE()).to.equal(0x07230203);
      expect(readFileSync(join(cwd, 'scene.wasm')).includes(read(name).subarray(20, 60))).to.equal(true);
      expect(String(read(name.replace('.spv', '.wgsl')))).to.include(`@${name.split('-')[0]}`);
    }
  });

  it('says in one line that there is no browser', async () => {
    const withEnvironment = (env) => run([], { env: { TMPDIR: temporary, ...env } });
    expectComplaint(await withEnvironment({ CHROME_PATH: join(cwd, 'other') }), /CHROME_PATH is .*no executable/);
    expectComplaint(await withEnvironment({ CHROME_PATH: process.execPath }), /has ended early/);
    if (process.platform === 'linux')
      expectComplaint(await withEnvironment({ CHROME_PATH: '', PATH: cwd }), /Found no browser/);
  });

  it('gives the last words of a browser that fails to start', async () => {
    const CHROME_PATH = join(cwd, 'broken-browser');
    writeFileSync(CHROME_PATH, '#!/bin/sh\necho "error while loading\nlibnss3.so" >&2\nexit 127\n', { mode: 0o755 });
    const outcome = await run([], { env: { TMPDIR: temporary, CHROME_PATH } });
    expectComplaint(outcome, /has ended early. It says: "error while loading libnss3.so"/);
  });

  it('says in one line that there is no translator', async () => {
    const root = join(cwd, 'node_modules/webgpu-wsi');
    for (const file of ['package.json', 'dist/cli.js']) cpSync(join(ROOT, file), join(root, file));
    expectComplaint(await run([], { root, env: { NODE_PATH: '' } }), /naga-wasm.* is not installed/);
  });

  it('says in one line what is wrong with a program or with its arguments', async () => {
    const glue = (build) =>
      `Symbol.for('webgpu-wsi.attach'); '${ABI_MARK}'; 'webgpu-wsi.build(${encodeURIComponent(JSON.stringify(build))})'`;
    writeFiles(cwd, {
      'text.wasm': 'text',
      'empty.wasm': '\0asm\x01\0\0\0',
      'other.mjs': 'export default 1;',
      'other.wasm': '\0asm\x01\0\0\0',
      'alone.mjs': glue({ name: 'alone', hasWasmFile: true, isModule: true }),
      'wasmfs.mjs': glue({ isModule: true, hasWasmFs: true }),
      'script.js': glue({ isModule: false }),
    });
    const MISTAKES = [
      [['none\n.wasm'], /no file "none\\n.wasm"/],
      [['other'], /no file "other"/],
      [['text.wasm'], /no program for webgpu-wsi.*flags wasi/],
      [['empty.wasm'], /no program for webgpu-wsi/],
      [['other.mjs'], /no program for webgpu-wsi.*flags emscripten/],
      [['other.wasm'], /pass "other.mjs"/],
      [['alone.mjs'], /needs "alone.wasm" beside it/],
      [['wasmfs.mjs'], /without -sWASMFS/],
      [['script.js'], /is no ES module/],
      [['app.wasm', '--dir', 'none:there'], /no folder "none"/],
      [['app.wasm', '--dir', 'other', '--dir', 'my assets:other/a'], /both a file and a folder/],
      [['app.wasm', '--dump-shaders', 'app.wasm/x'], /ENOTDIR/],
      [['app.wasm', '--headless', '--screenshot', 'none/a.png'], /cannot write "none/],
      [[], /Missing required argument 'PROGRAM'/, 2],
      [['app.wasm', 'argument'], /arguments go after --/, 2],
      [['app.wasm', '--clam', 'x'], /Unknown option '--clam' \(Did you mean --claim/, 2],
      [['app.wasm', '--env', 'A'], /NAME=VALUE/, 2],
      [['app.wasm', '--dir', '--trace'], /--dir .* needs a path/, 2],
      [['app.wasm', '--trace=1'], /Unknown option '--trace=1'/, 2],
      [['app.wasm', '--port', '65536'], /--port .* takes a number/, 2],
      [['app.wasm', '--timeout', '1'], /goes with --headless/, 2],
      [['app.wasm', '--headless', '--timeout', '0'], /--timeout .* takes seconds/, 2],
    ];
    for (const [words, ...expected] of MISTAKES)
      expectComplaint(await runCommand(['run', ...words], { cwd }), ...expected);
  });
});
