import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launchChromium } from '../../tools/browser/launch.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { bundle } from '../../tools/bundle.ts';
import { pixelOf, poll } from '../support/node.js';
import { testReadme } from './readme.js';

const MAGENTA = [255, 0, 255, 255];
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

/** Shows a page of a project, served as plain files, and returns the colour of its canvas. */
async function colorOfPage(project, scripts) {
  writeFileSync(join(project, 'index.html'), `<!doctype html><canvas></canvas>${scripts}`);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 320, height: 200 } });
    await page.route('http://localhost/**', (route) =>
      route.fulfill({ path: join(project, new URL(route.request().url()).pathname) }),
    );
    await page.goto('http://localhost/index.html');
    return await poll(
      async () => pixelOf(page, await page.screenshot(), 50, 50),
      (pixel) => pixel[1] === 0,
    );
  } finally {
    await browser.close();
  }
}

const SOURCES = {
  'a tarball': (project) =>
    join(project, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', project).trim().split('\n').at(-1)),
  // This installs the last commit.
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
};

for (const [title, locate] of Object.entries(SOURCES)) {
  describe(`A project that installs the package from ${title}`, () => {
    let project;
    before(() => {
      project = mkdtempSync(join(tmpdir(), 'webgpu-wsi-user-'));
      writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
      copyFileSync(join(ROOT, 'test/bench/plain-loop.js'), join(project, 'main.js'));
      run(project, 'npm', 'install', '--no-audit', '--no-fund', locate(project));
    });
    after(() => rmSync(project, { recursive: true, force: true }));

    it('gets source maps, and no other package', () => {
      expect(Object.keys(JSON.parse(readFileSync(join(project, 'package-lock.json'))).packages)).to.deep.equal([
        '',
        'node_modules/webgpu-wsi',
      ]);
      expect(existsSync(join(project, 'node_modules/webgpu-wsi/dist/api/swapchain/present.js.map'))).to.equal(true);
    });

    it('runs the plain loop from a module script', async () => {
      const map = JSON.stringify({ imports: { 'webgpu-wsi': './node_modules/webgpu-wsi/dist/index.js' } });
      expect(
        await colorOfPage(
          project,
          `<script type="importmap">${map}</script><script type="module" src="main.js"></script>`,
        ),
      ).to.deep.equal(MAGENTA);
    });

    it('runs it from the minified build', async () => {
      const imports = { 'webgpu-wsi': './node_modules/webgpu-wsi/dist/min/index.js' };
      const scripts = `<script type="importmap">${JSON.stringify({ imports })}</script><script type="module" src="main.js"></script>`;
      expect(await colorOfPage(project, scripts)).to.deep.equal(MAGENTA);
    });

    it('runs it bundled, and keeps the validation layer that it imports', async () => {
      writeFileSync(join(project, 'checked.js'), `import 'webgpu-wsi/validation'; import './main.js';`);
      const { code } = await bundle(join(project, 'checked.js'));
      writeFileSync(join(project, 'bundle.js'), code);
      expect(code).to.include('VK_LAYER_KHRONOS_validation');
      expect(await colorOfPage(project, '<script type="module" src="bundle.js"></script>')).to.deep.equal(MAGENTA);
    });

    if (title === 'a git URL') testReadme(() => project);

    it('has types that narrow results and tell handles apart', () => {
      const program = `
        import * as vk from 'webgpu-wsi';
        ${['presenter', 'platforms', 'testing', 'validation'].map((entry) => `export * as ${entry} from 'webgpu-wsi/${entry}';`).join('\n')}
        import { startProgram } from 'webgpu-wsi/player';
        import 'webgpu-wsi/player/element';
        const code: number | null = await (await startProgram({ canvas: document.createElement('canvas'), src: 'site' })).exited;
        document.createElement('vulkan-program').program?.pause();
        declare const device: vk.VkDevice, swapchain: vk.VkSwapchainKHR;
        const [result, index] = await vk.vkAcquireNextImageKHR(device, swapchain, Infinity);
        if (result === vk.VK_SUCCESS || result === vk.VK_SUBOPTIMAL_KHR) index.toFixed();
        // @ts-expect-error It may have failed.
        index.toFixed();
        // @ts-expect-error The handles are swapped.
        vk.vkGetSwapchainStatusKHR(swapchain, device);`;
      writeFileSync(join(project, 'types.ts'), program);
      const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022'];
      expect(
        run(project, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, 'types.ts'),
      ).to.equal('');
    });
  });
}
