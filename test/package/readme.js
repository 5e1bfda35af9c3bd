/** The README's way from `main.c` to a picture, with the demo's program as `main.c`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { shaderHeader } from '../../tools/c/shaders.ts';
import { hasBothDyes, poll, rowOfKnot } from '../support/node.js';
import { addSdk, runShell } from '../toolchains/project.js';

const README = readFileSync(join(ROOT, 'README.md'), 'utf8');
const DEMO = join(ROOT, 'demo');

/** Adds the case. `getProject` gives a folder that has the package. */
export function testReadme(getProject) {
  it("shows a picture by the README's emcc and run", async () => {
    const cwd = getProject();
    const [install, emcc, run] = [/npm install naga-wasm[^`]*/, /^emcc .*/m, /^npx webgpu-wsi run .*/m].map(
      (pattern) => README.match(pattern)[0],
    );
    for (const name of ['knot.h', 'renderer.h', 'view.h']) cpSync(join(DEMO, name), join(cwd, name));
    cpSync(join(DEMO, 'program.c'), join(cwd, 'main.c'));
    writeFileSync(join(cwd, 'shaders.h'), shaderHeader(DEMO));
    addSdk(cwd);
    await runShell(cwd, `${install} --no-audit --no-fund\n${emcc}`);

    const browser = await launchChromium();
    // A group of its own, so that one signal ends npx and the command.
    const server = spawn('bash', ['-c', run], { cwd, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
    try {
      const [line] = await once(server.stdout, 'data');
      const page = await browser.newPage({ viewport: { width: 200, height: 100 } });
      await page.goto(String(line).match(/http:\S+/)[0]);
      const row = async () => rowOfKnot(page, await page.screenshot());
      expect(await poll(row, hasBothDyes)).to.satisfy(hasBothDyes);
    } finally {
      process.kill(-server.pid, 'SIGINT');
      await browser.close();
    }
  });
}
