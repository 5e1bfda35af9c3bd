/** A user's project outside the checkout, with the packed package installed and Khronos's headers to hand. */
import { exec, execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { collectReport } from '../../tools/browser/report.ts';
import { ROOT } from '../../tools/browser/server.ts';
import { shaderHeader } from '../../tools/c/shaders.ts';
import { runCommand } from '../support/command.js';

/** Debian's `clang` is too old, and its newer one is in a folder of its own. */
const LLVM = process.env.LLVM_BIN ?? '/usr/lib/llvm-19/bin';
/** Where Debian's Emscripten has its optimiser's parser, which only Debian's own Node looks for. */
const NODE_PATH = '/usr/share/nodejs';
/** Without the checkout's tools: Debian's Emscripten would take its `wasm-opt`, whose output it cannot read. */
const PATH = [LLVM, ...process.env.PATH.split(delimiter).filter((path) => !path.includes('node_modules'))];
const HEADERS = process.env.VULKAN_SDK ? join(process.env.VULKAN_SDK, 'include') : '/usr/include';

/** The major version of the `emcc` on the path, which is the one that is tested. */
export const EMSCRIPTEN_MAJOR = Number(execSync('emcc --version', { encoding: 'utf8' }).match(/(\d+)\.\d+\.\d+/)[1]);
/** Ends the title of a case whose result depends on Emscripten's version. CI runs only those with the oldest. */
export const PER_VERSION = '#per-version';
export const COMPILERS = { wasi: 'clang --target=wasm32-wasi', emscripten: 'emcc' };
export const STRICT = '-Wall -Wextra -Werror -I . -I "$VULKAN_SDK/include"';

/** Runs a shell script in a project, whose commands are on the path. It rejects with what the script has printed. */
export function runShell(folder, script) {
  const path = [join(folder, 'node_modules/.bin'), ...PATH].join(delimiter);
  const env = { ...process.env, PATH: path, VULKAN_SDK: join(folder, 'sdk'), NODE_PATH };
  return promisify(exec)(`set -eo pipefail\n${script}`, { cwd: folder, env, shell: 'bash' }).catch(
    ({ stdout, stderr }) => Promise.reject(new Error(`${script}\n${stdout}${stderr}`.slice(0, 4000))),
  );
}

/** Gives a project Khronos's headers as its `$VULKAN_SDK`. */
export function addSdk(folder) {
  mkdirSync(join(folder, 'sdk/include'), { recursive: true });
  for (const name of ['vulkan', 'vk_video']) symlinkSync(join(HEADERS, name), join(folder, 'sdk/include', name));
}

const createFolder = (prefix) => realpathSync(mkdtempSync(join(tmpdir(), prefix)));

/** The project that each suite of this process gets a copy of. */
let template;

async function createTemplate() {
  const folder = createFolder('webgpu-wsi-template-');
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await runShell(folder, `npm pack --silent --ignore-scripts '${ROOT}'; npm install --no-audit --no-fund ./*.tgz`);
  for (const name of ['@bjorn3/browser_wasi_shim', 'naga-wasm'])
    cpSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), { recursive: true });
  for (const source of ['c', 'toolchains']) cpSync(join(ROOT, 'test', source), folder, { recursive: true });
  cpSync(join(ROOT, 'test/scenes'), join(folder, 'scenes'), { recursive: true });
  writeFileSync(join(folder, 'scenes/shaders.h'), shaderHeader(join(ROOT, 'test/scenes')));
  for (const name of ['c-cases.js', 'c-program.js']) cpSync(join(ROOT, 'test/support', name), join(folder, name));
  addSdk(folder);
  for (const name of ['volk.h', 'volk.c']) symlinkSync(join('/usr/include', name), join(folder, name));
  return folder;
}

/** Gives the enclosing suite a project, which by default has a space and another script in its path. */
export function useProject(prefix = 'webgpu-wsi проект ') {
  const project = {
    shell: (script) => runShell(project.folder, script),
    write: (name, text) => writeFileSync(join(project.folder, name), text),
    /** Runs a program under the installed command, and gives its exit code and what it has printed. */
    run: (...words) =>
      runCommand(['run', '--headless', '--timeout', '60', ...words], {
        cwd: project.folder,
        root: join(project.folder, 'node_modules/webgpu-wsi'),
      }),
    /** Runs some programs in one page, and gives what `jobs.js` says of each. */
    runJobs(browser, jobs) {
      project.write('jobs.json', JSON.stringify(jobs));
      return collectReport(browser, '/jobs.html', 5, [], project.folder);
    },
  };
  before(async () => {
    project.folder = createFolder(prefix);
    cpSync(await (template ??= createTemplate()), project.folder, { recursive: true, verbatimSymlinks: true });
  });
  after(() => rmSync(project.folder, { recursive: true, force: true }));
  return project;
}
