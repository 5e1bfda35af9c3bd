/** Builds `dist/` and `native/lib/`, unless nothing that they are made of has changed since the last build. */
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const INPUTS = [
  'src',
  'cli',
  'native',
  ...['tools/native', 'tools/c/llvm.ts', 'tools/build.ts', 'tools/build-native.ts'],
  'package.json',
  'package-lock.json',
  'rollup.config.mjs',
  'tsconfig.json',
];
const OUTPUTS = ['dist', join('native', 'lib')];
const STAMP = 'build/inputs.sha256';

function filesIn(path: string): string[] {
  if (OUTPUTS.includes(path)) return [];
  return statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];
}

const hash = createHash('sha256');
for (const file of INPUTS.flatMap(filesIn).sort()) hash.update(`${file}\0`).update(readFileSync(file));
const digest = hash.digest('hex');

if (![STAMP, ...OUTPUTS].every(existsSync) || readFileSync(STAMP, 'utf8') !== digest) {
  // A build that fails or is interrupted must not count.
  rmSync(STAMP, { force: true });
  execSync('rollup --config --silent', { stdio: 'inherit', env: { ...process.env, BUILD_DIGEST: digest } });
  await import('./build-native.js');
  mkdirSync('build', { recursive: true });
  writeFileSync(STAMP, digest);
}
