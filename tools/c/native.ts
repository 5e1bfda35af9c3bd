/** Builds the scenes for this machine, and runs them on Mesa's lavapipe under Khronos's validation layer. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { shaderHeader } from './shaders.js';

const SCENES = join(import.meta.dirname, '../../test/scenes');
const SYSTEM_DRIVERS = '/usr/share/vulkan/icd.d';
const NEW_DRIVERS =
  process.env.NEW_LAVAPIPE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'webgpu-wsi/mesa/share/vulkan/icd.d');

/**
 * These need a newer lavapipe than Debian 12's. Mesa 22 gets values wrong that outlast a divergent loop, and cannot index
 * images by a variable.
 */
const NEED_NEW_DRIVER = ['generated', 'bindings', 'addresses', 'primitives', 'samplers', 'queries'];

/** The files that name lavapipe to the loader. */
function driversFor(program: string): string {
  const folder = NEED_NEW_DRIVER.includes(program) ? NEW_DRIVERS : SYSTEM_DRIVERS;
  if (!existsSync(folder))
    throw new Error(`There is no lavapipe in ${folder}. docs/development.md says how to get it.`);
  return readdirSync(folder)
    .filter((name) => name.startsWith('lvp_'))
    .map((name) => join(folder, name))
    .join(':');
}

/** The programs that are valid Vulkan on any driver. */
export const SCENE_PROGRAMS: string[] = readdirSync(SCENES)
  .flatMap((name) => name.match(/^(\w+)\.c$/)?.[1] ?? [])
  .filter((program) => !['refusals', 'faults', 'promises', 'emulations', 'leaks', 'cached', 'bench'].includes(program));

/** The lines that a program prints. It throws them if the program fails, as it does on any message of the layer's. */
export function runNatively(program: string, header: string = shaderHeader(SCENES), args: string[] = []): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'webgpu-wsi-native-'));
  try {
    writeFileSync(join(folder, 'shaders.h'), header);
    const binary = join(folder, program);
    const flags = ['-Wall', '-Wextra', '-Werror', '-DVALIDATE', `-I${folder}`];
    execFileSync('cc', [...flags, join(SCENES, `${program}.c`), '-lvulkan', '-o', binary], { stdio: 'inherit' });
    const env = { ...process.env, VK_ICD_FILENAMES: driversFor(program) };
    const { status, stdout, stderr } = spawnSync(binary, args, { env, encoding: 'utf8', maxBuffer: Infinity });
    if (status === 0) return stdout.trimEnd().split('\n');
    throw new Error(`${program} fails on lavapipe:\n${stdout.replace(/^picture .*\n/gm, '')}${stderr}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
