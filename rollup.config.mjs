import { readFileSync, rmSync } from 'node:fs';
import typescript from '@rollup/plugin-typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((entry) => entry.default?.replace(/dist(.*)\.js/, 'src$1.ts') ?? []);

export default {
  input: entries,
  // One file for each module: the entry points share one core, and a bundler can drop what a program does not use.
  output: { dir: 'dist', format: 'es', sourcemap: true, preserveModules: true, preserveModulesRoot: 'src' },
  treeshake: false,
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    typescript({ noEmitOnError: true }),
  ],
};
