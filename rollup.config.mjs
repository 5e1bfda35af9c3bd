import { readFileSync, rmSync } from 'node:fs';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((entry) => entry.default ?? []);

/** One file for each module: the entry points share one core, and a bundler can drop what a program does not use. */
const modules = {
  input: entries.map((path) => path.replace(/dist(.*)\.js/, 'src$1.ts')),
  output: { dir: 'dist', format: 'es', sourcemap: true, preserveModules: true, preserveModulesRoot: 'src' },
  treeshake: false,
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    typescript({ noEmitOnError: true }),
  ],
};

/** Reads a built module with its map, so that the minified files map back to the TypeScript. */
const withMaps = {
  name: 'with-maps',
  load: (id) => ({ code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') }),
};

/** For a page with no bundler: a file for each entry point, and `core.js` with all that the main one has. */
const minified = {
  input: Object.fromEntries(entries.map((path) => [path.match(/^\.\/dist\/(\w+)/)[1], path])),
  output: {
    dir: 'dist/min',
    format: 'es',
    sourcemap: true,
    chunkFileNames: '[name].js',
    manualChunks: { core: [exports['.'].default] },
  },
  plugins: [withMaps, terser()],
};

export default [modules, minified];
