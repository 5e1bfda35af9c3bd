import { chmodSync, readFileSync, rmSync } from 'node:fs';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

const { exports, bin, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((entry) => entry.default ?? []);
const translators = Object.keys(peerDependencies);

/** One file for each module: the entry points share one core, and a bundler can drop what a program does not use. */
const modules = {
  input: entries.map((path) => path.replace(/dist(.*)\.js/, 'src$1.ts')),
  output: { dir: 'dist', format: 'es', sourcemap: true, preserveModules: true, preserveModulesRoot: 'src' },
  external: translators,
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

const nameOf = (path) => path.match(/dist\W(\w+)/)[1];
const isForC = (path) => /wasm|graphics/.test(path);
const minify = (paths, output) => ({
  input: Object.fromEntries(paths.map((path) => [nameOf(path), path])),
  output: { dir: 'dist/min', format: 'es', sourcemap: true, ...output },
  plugins: [withMaps, terser()],
});

/** For a page with no bundler: a file for each entry point, and `core.js` with all that the main one has. */
const others = entries.filter((path) => !isForC(path));
const minified = minify(others, { chunkFileNames: '[name].js', manualChunks: { core: [exports['.'].default] } });

/** The entry points for C import the others' files, as a page would, and share `abi.js`. */
const fileOf = (id) => (/dist.(api|index)\b/.test(id) ? './index.js' : /dist.platforms/.test(id) && './platforms.js');
const minifiedForC = {
  ...minify(entries.filter(isForC), { chunkFileNames: 'abi.js', paths: fileOf }),
  external: (id, _, isResolved) => translators.includes(id) || (isResolved && !!fileOf(id)),
};

/** The command is for Node, and so has a configuration of its own. */
const command = {
  input: 'cli/main.ts',
  external: /^node:/,
  output: { file: bin['webgpu-wsi'], format: 'es' },
  plugins: [
    typescript({
      tsconfig: 'cli/tsconfig.json',
      noEmit: false,
      sourceMap: false,
      inlineSources: false,
      noEmitOnError: true,
    }),
    { name: 'executable', writeBundle: ({ file }) => chmodSync(file, 0o755) },
  ],
};

export default [modules, minified, minifiedForC, command];
