/** A user's project outside the checkout, with the packed package installed and Khronos's headers to hand. */
import { exec, execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../tools/browser/server.ts';
import { shaderHeader } from '../../tools/c/shaders.ts';
import { runCommand } from '../support/command.js';

/** Debian's `clang` is too old, and its newer one is in a folder of its own. */
const LLVM = process.env.LLVM_BIN ?? '/usr/lib/llvm-19/bin';
/** Where Debian's Emscripten has its optimiser's parser, which only Debian's own Node looks for. */
const NODE_PATH = '/usr/share/nodejs';
/** Without the checkout's tools: Debian's Emscripten would take its `wasm-opt`, whose output it cannot read. */
const PATH = [LLVM, ...process.env.PATH.split(delimiter).filter((path) => !path.includes('node_modules'))].join(
  delimiter,
);
const HEADERS = process.env.VULKAN_SDK ? join(process.env.VULKAN_SDK, 'include') : '/usr/include';

/** The major version of the `emcc` on the path, which is the one that is tested. */
export const EMSCRIPTEN_MAJOR = Number(execSync('emcc --version', { encoding: 'utf8' }).match(/(\d+)\.\d+\.\d+/)[1]);

export async function createProject(prefix = 'webgpu-wsi-c-') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  const env = { ...process.env, PATH, VULKAN_SDK: join(folder, 'sdk'), NODE_PATH };
  /** Runs a shell script in the project. It rejects with what the script has printed. */
  const shell = (script) =>
    promisify(exec)(`set -e\n${script}`, { cwd: folder, env, shell: 'bash' }).catch(({ stdout, stderr }) => {
      throw new Error(`${script}\n${stdout}${stderr}`.slice(0, 4000));
    });
  const write = (name, text) => writeFileSync(join(folder, name), text);

  write('package.json', JSON.stringify({ private: true, type: 'module' }));
  await shell(`npm install --no-audit --no-fund "./$(npm pack --silent '${ROOT}' | tail -n 1)"`);
  for (const name of ['@bjorn3/browser_wasi_shim', 'naga-wasm'])
    cpSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), { recursive: true });
  for (const source of ['c', 'toolchains']) cpSync(join(ROOT, 'test', source), folder, { recursive: true });
  cpSync(join(ROOT, 'test/scenes'), join(folder, 'scenes'), { recursive: true });
  write('scenes/shaders.h', shaderHeader(join(ROOT, 'test/scenes')));
  for (const name of ['c-cases.js', 'c-program.js']) cpSync(join(ROOT, 'test/support', name), join(folder, name));
  mkdirSync(join(folder, 'sdk/include'), { recursive: true });
  for (const name of ['vulkan', 'vk_video']) symlinkSync(join(HEADERS, name), join(folder, 'sdk/include', name));
  for (const name of ['volk.h', 'volk.c']) symlinkSync(join('/usr/include', name), join(folder, name));
  /** Runs a program under the installed command, and gives its exit code and what it has printed. */
  const run = (...words) =>
    runCommand(['run', '--headless', '--timeout', '60', ...words], {
      cwd: folder,
      root: join(folder, 'node_modules/webgpu-wsi'),
    });
  return { folder, shell, write, run };
}
