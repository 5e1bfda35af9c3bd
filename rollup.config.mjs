import { chmodSync, copyFileSync, readFileSync, rmSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

const { exports, bin, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((entry) => entry.default ?? []);
const translators = Object.keys(peerDependencies);

const withBuildDigest = {
  name: 'build-digest',
  renderChunk: (code) => ({ code: code.replace('%BUILD_DIGEST%', process.env.BUILD_DIGEST), map: null }),
};

/** One file for each module: the entry points share one core, and a bundler can drop what a program does not use. */
const modules = {
  input: entries.map((path) => path.replace(/dist(.*)\.js/, 'src$1.ts')),
  output: { dir: 'dist', format: 'es', sourcemap: true, preserveModules: true, preserveModulesRoot: 'src' },
  external: translators,
  treeshake: false,
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    // `verbatimModuleSyntax` would leave each member of a `const enum` as a property to look up.
    typescript({ noEmitOnError: true, verbatimModuleSyntax: false }),
    withBuildDigest,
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

/** The command and its page have configurations of their own. */
const typescriptOf = (tsconfig) =>
  typescript({ tsconfig, noEmit: false, sourceMap: false, inlineSources: false, noEmitOnError: true });

/** A comment with the licence of a library that is bundled. */
function licenceOf(name, file) {
  return `/*! This file contains ${name}, under this licence:\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`;
}

const command = {
  input: 'cli/main.ts',
  output: { file: bin['webgpu-wsi'], format: 'es', footer: licenceOf('ws', 'LICENSE') },
  plugins: [
    typescriptOf('cli/tsconfig.json'),
    withBuildDigest,
    nodeResolve({ preferBuiltins: true, exportConditions: ['node'] }),
    commonjs({ ignore: ['bufferutil', 'utf-8-validate'] }),
    { name: 'executable', writeBundle: ({ file }) => chmodSync(file, 0o755) },
  ],
};

/** The page of `run` and `pack`. In a site it lies beside the minified entry points. */
const page = {
  input: 'cli/page/main.ts',
  external: /^webgpu-wsi\//,
  output: {
    file: 'dist/page/page.js',
    format: 'es',
    paths: (id) => `${id.replace('webgpu-wsi', '.')}.js`,
    banner: licenceOf('@bjorn3/browser_wasi_shim', 'LICENSE-MIT'),
  },
  plugins: [
    typescriptOf('cli/page/tsconfig.json'),
    nodeResolve(),
    terser(),
    { name: 'html', writeBundle: () => copyFileSync('cli/page/index.html', 'dist/page/index.html') },
  ],
};

export default [modules, minified, minifiedForC, command, page];
