/** Runs the `webgpu-wsi` command as a user does, and looks at the pages that it makes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { findChromium } from '../../tools/browser/find.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { compileFile } from '../../tools/c/compile.ts';
import { poll } from './node.js';

/** Text that would run, were a page to take it for markup. */
export const MARKUP = '</script><img src=x onerror="window.isInjected = true"> $& ü 日本';

/**
 * Starts the command. `output` grows as it prints, and `ended` gives that with the exit code. Standard output is also
 * there as `bytes`.
 */
export async function startCommand(args, { cwd, env, root = ROOT, input = '', keepsInputOpen } = {}) {
  const browser = await findChromium();
  const child = spawn(process.execPath, [join(root, 'dist/cli.js'), ...args], {
    cwd,
    env: { ...browser.env, CHROME_PATH: browser.path, ...env },
  });
  child.stdin.on('error', () => undefined)[keepsInputOpen ? 'write' : 'end'](input);
  const output = { bytes: Buffer.alloc(0), stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout = String((output.bytes = Buffer.concat([output.bytes, chunk])))));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const until = async (stream, pattern) => {
    const text = await poll(
      () => output[stream],
      (text) => pattern.test(text),
      60,
    );
    expect(text, output.stderr).to.match(pattern);
    return text.match(pattern)[0];
  };
  return { output, ended, until, stop: (signal = 'SIGINT') => (child.kill(signal), ended) };
}

/** Runs the command to its end. */
export const runCommand = async (args, options) => (await startCommand(args, options)).ended;

/** Asserts that the command has failed with one line. */
export function expectComplaint({ code, stdout, stderr }, pattern, expectedCode = 1) {
  expect(stderr)
    .to.match(/^webgpu-wsi: .*\n$/)
    .and.to.match(pattern);
  expect([code, stdout]).to.deep.equal([expectedCode, '']);
}

/** Writes files, with their folders. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A new folder with a space and another script in its path, which has `test/c/process.c` as `app.wasm`. */
export async function createFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'my проект ')));
  writeFiles(folder, { 'app.wasm': await compileFile(join(ROOT, 'test/c/process.c')), ...files });
  return folder;
}

/** What the page says over its canvas, once that matches. */
export async function expectStatus(page, pattern) {
  const status = await poll(
    () => page.innerText('[role=status]').catch(String),
    (text) => pattern.test(text),
    60,
  );
  expect(status).to.match(pattern);
  return status;
}
