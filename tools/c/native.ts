/** Builds the scenes for this machine, and runs them on Mesa's lavapipe under Khronos's validation layer. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shaderHeader } from './shaders.js';

const ROOT = join(import.meta.dirname, '../..');
const [SCENES, BUILD] = [join(ROOT, 'test/scenes'), join(ROOT, 'build/native')];
const DRIVERS = '/usr/share/vulkan/icd.d';

/** The programs that are valid Vulkan on any driver. */
export const SCENE_PROGRAMS: string[] = readdirSync(SCENES)
  .flatMap((name) => name.match(/^(\w+)\.c$/)?.[1] ?? [])
  .filter((program) => !['refusals', 'bench'].includes(program));

/** The lines that a program prints. It throws them if the program fails, as it does on any message of the layer's. */
export function runNatively(program: string): string[] {
  mkdirSync(BUILD, { recursive: true });
  writeFileSync(join(BUILD, 'shaders.h'), shaderHeader(SCENES));
  const binary = join(BUILD, program);
  const flags = ['-Wall', '-Wextra', '-Werror', '-DVALIDATE', `-I${BUILD}`];
  execFileSync('cc', [...flags, join(SCENES, `${program}.c`), '-lvulkan', '-o', binary], { stdio: 'inherit' });
  const drivers = readdirSync(DRIVERS).filter((name) => name.startsWith('lvp_'));
  const env = { ...process.env, VK_ICD_FILENAMES: drivers.map((name) => join(DRIVERS, name)).join(':') };
  const { status, stdout, stderr } = spawnSync(binary, { env, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${program} fails on lavapipe:\n${stdout.replace(/^picture .*\n/gm, '')}${stderr}`);
  return stdout.trimEnd().split('\n');
}
