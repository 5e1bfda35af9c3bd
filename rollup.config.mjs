import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

const { exports, bin, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((entry) => entry.default ?? []);
const translators = Object.keys(peerDependencies);

/** What the build fills in for src/base/build.ts. */
const BUILD = { BUILD_DIGEST: process.env.BUILD_DIGEST, TRANSLATOR_VERSION: peerDependencies['naga-wasm'] };
const withBuild = {
  name: 'with-build',
  renderChunk: (code) => ({ code: code.replace(/%([A-Z_]+)%/g, (text, name) => BUILD[name] ?? text), map: null }),
};

/** What the command puts into a pack, by its name in `dist/pack/`. */
const PACKED = {
  player: 'player/standalone',
  'service-worker': 'player/service-worker',
  runtime: 'player/runtime/index',
  validating: 'player/runtime/validating',
  archive: 'files/saves/archive',
};
const LICENCE_FILES = { 'naga-wasm': 'LICENSE-MIT' };

/** One file for each module: the entry points share one core, and a bundler can drop what a program does not use. */
const modules = {
  input: [
    ...entries.map((path) => path.replace(/dist(.*)\.js/, 'src$1.ts')),
    ...Object.values(PACKED).map((module) => `src/${module}.ts`),
  ],
  output: { dir: 'dist', format: 'es', sourcemap: true, preserveModules: true, preserveModulesRoot: 'src' },
  external: /^(naga-wasm|@noble|@zip\.js)\b/,
  treeshake: false,
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    // `verbatimModuleSyntax` would leave each member of a `const enum` as a property to look up.
    typescript({ noEmitOnError: true, verbatimModuleSyntax: false }),
    withBuild,
  ],
};

/** Reads a built module with its map, so that the minified files map back to the TypeScript. */
const withMaps = {
  name: 'with-maps',
  load: (id) => ({ code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') }),
};

const nameOf = (path) => path.match(/dist\W(\w+)/)[1];

/**
 * For a page with no bundler: a file for each entry point, `core.js` with all that the main one has, and `abi.js` with what
 * the host and graphics share. Each module is in one file, so its state exists once.
 */
function chunkOf(id, { getModuleInfo }) {
  const reaches = (from, seen = new Set()) =>
    from === id ||
    (!seen.has(from) && seen.add(from) && getModuleInfo(from).importedIds.some((to) => reaches(to, seen)));
  const isIn = (entry) => reaches(resolve(exports[entry].default));
  if (isIn('.')) return 'core';
  return isIn('./wasm') && isIn('./graphics') ? 'abi' : undefined;
}

/** The host and graphics take two other entry points whole, so they import their files as a page would. */
const withSiblings = {
  name: 'with-siblings',
  resolveId(source, importer) {
    const [, sibling] = source.match(/\.\.\/(index(?=\.js)|platforms(?=\/))/) ?? [];
    return sibling && /dist.(wasm|graphics)\b/.test(importer) ? { id: `./${sibling}.js`, external: 'absolute' } : null;
  },
};

const minified = {
  input: Object.fromEntries(entries.filter((path) => !path.includes('player')).map((path) => [nameOf(path), path])),
  output: { dir: 'dist/min', format: 'es', sourcemap: true, chunkFileNames: '[name].js', manualChunks: chunkOf },
  external: translators,
  plugins: [withSiblings, withMaps, terser()],
};

/** The command and its page have configurations of their own. */
const typescriptOf = (tsconfig) =>
  typescript({ tsconfig, noEmit: false, sourceMap: false, inlineSources: false, noEmitOnError: true });

/** A comment with the licence of a library that is bundled. */
function licenceOf(name, folder = name === 'webgpu-wsi' ? '.' : `node_modules/${name}`) {
  const file = LICENCE_FILES[name] ?? readdirSync(folder).find((each) => /^licen[cs]e(\.|$)/i.test(each));
  return `/*! This file contains ${name}, under this licence:\n\n${readFileSync(`${folder}/${file}`, 'utf8')}*/`;
}

/** The licence of each library in a chunk. */
function licencesIn({ moduleIds }) {
  const libraries = moduleIds.flatMap((id) => {
    const [, folder, name] = id.replaceAll('\\', '/').match(/^\0?(.*node_modules\/((?:@[^/]+\/)?[^/]+))\//) ?? [];
    return name ? [[name, folder]] : [];
  });
  return [...new Map(libraries)].map((library) => licenceOf(...library)).join('\n');
}

const command = {
  input: 'cli/main.ts',
  output: { file: bin['webgpu-wsi'], format: 'es', footer: licencesIn },
  plugins: [
    typescriptOf('cli/tsconfig.json'),
    withBuild,
    nodeResolve({ preferBuiltins: true, exportConditions: ['node'] }),
    commonjs({ ignore: ['bufferutil', 'utf-8-validate'] }),
    { name: 'executable', writeBundle: ({ file }) => chmodSync(file, 0o755) },
  ],
};

const ALIASES = {
  // The package exports no way to start it without waiting, though this file has one.
  'naga-wasm/dist/wasm/naga.js': 'naga-wasm/dist/wasm/naga.js',
  // This build leaves compression to the browser.
  '@zip.js/zip.js': '@zip.js/zip.js/lib/zip-core-custom.js',
};
const aliases = { name: 'aliases', resolveId: (id) => ALIASES[id] && resolve('node_modules', ALIASES[id]) };

/** Each is one file, since the player imports it from a blob. */
const packed = Object.entries(PACKED).map(([name, module]) => ({
  input: `dist/${module}.js`,
  output: {
    file: `dist/pack/${name}.js`,
    format: 'es',
    inlineDynamicImports: true,
    banner: (chunk) => `${licenceOf('webgpu-wsi')}\n${licencesIn(chunk)}`,
  },
  plugins: [
    aliases,
    nodeResolve({ browser: true }),
    // This one is for debugging, and minifying it would make the build a quarter longer.
    name !== 'validating' && terser({ format: { comments: /^! This file contains|@vite-ignore|webpackIgnore/ } }),
  ],
}));

/** The page of `run` and `pack`, and the player that `run` gives it. */
const page = {
  input: 'cli/page/main.ts',
  output: { file: 'dist/pack/run.js', format: 'es' },
  plugins: [
    typescriptOf('cli/page/tsconfig.json'),
    { name: 'html', writeBundle: () => copyFileSync('cli/page/index.html', 'dist/pack/index.html') },
  ],
};

export default [modules, minified, ...packed, command, page];
