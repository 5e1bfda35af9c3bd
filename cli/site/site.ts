/** The files of a program's page, which `run` serves and `pack` writes. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { PACK_FORMAT, type Asset, type Listing, type Manifest, type PieceName } from '../../src/player/manifest.js';
import { CommandError } from '../command.js';
import { inPackage, packageJson } from '../package.js';
import { readFolders, type Tree } from './folders.js';
import { layOut, MAX_PIECE_SIZE, type Layout } from './layout.js';
import type { SiteOptions } from './options.js';
import { readProgram, type ProgramFiles } from './program.js';
import { sizeOfContents, sourceFile, split, type Contents } from './sources.js';

/** What a site is made of. All of it has been checked, and none of it read. */
export interface Site extends Pick<Manifest, 'args' | 'environment' | 'validate' | 'claim'> {
  program: ProgramFiles;
  tree: Tree;
  layout: Layout;
  translator: string;
}

/** Makes a piece part of a site, and gives its name, which has this ending. */
export type Publish = (contents: Contents, ending: string) => Promise<string>;

/** A development server or a host may rewrite a `.js`, which would then fail its check. This is compressed all the same. */
const SCRIPT_ENDING = 'txt';

/** The WebAssembly of `naga-wasm`: beside the package or, if that is installed globally, in the project. */
function findTranslator(): string {
  // The runtime has the JavaScript of this very version.
  const version = packageJson().peerDependencies['naga-wasm'];
  const folder = [inPackage('package.json'), resolve('package.json')]
    .flatMap((place) => createRequire(place).resolve.paths('naga-wasm') ?? [])
    .map((modules) => join(modules, 'naga-wasm'))
    .filter((each) => existsSync(join(each, 'package.json')))
    .find((each) => JSON.parse(readFileSync(join(each, 'package.json'), 'utf8')).version === version);
  if (folder) return join(folder, 'dist/wasm/naga_bg.wasm');
  throw new CommandError(
    `naga-wasm ${version}, which translates shaders, is not installed. Run npm install naga-wasm@${version}.`,
  );
}

/** Lists the site of a command's program, as the files are now. `outputs` are the real paths that the command writes to. */
export function readSite(options: SiteOptions, outputs: string[], isServed: boolean): Site {
  const { args, dir = [], env = [], validate = false, claim = [] } = options;
  const program = readProgram(options.program);
  const tree = readFolders(dir, outputs);
  const layout = layOut(tree.files, isServed);
  return {
    args,
    environment: Object.fromEntries(env),
    validate,
    claim,
    program,
    tree,
    layout,
    translator: findTranslator(),
  };
}

/** Publishes each piece of a site, and gives its manifest. */
export async function publishSite(
  site: Site,
  publish: Publish,
  translations: [string, string][] = [],
): Promise<Manifest> {
  const { args, environment, validate, claim, program, tree, layout } = site;
  const addPieces = async (pieces: Contents[], ending: string): Promise<PieceName[]> => {
    const names: PieceName[] = [];
    for (const contents of pieces) names.push([await publish(contents, ending), sizeOfContents(contents)]);
    return names;
  };
  // Hosts choose by a file's ending whether to compress it.
  const addFile = (path: string, ending: string): Promise<Asset> =>
    addPieces(
      split(sourceFile(path), MAX_PIECE_SIZE).map((extent) => [extent]),
      ending,
    );
  const addJson = (value: unknown): Promise<Asset> => {
    const bytes = Buffer.from(JSON.stringify(value));
    const starts = Array.from({ length: Math.ceil(bytes.length / MAX_PIECE_SIZE) }, (_, at) => at * MAX_PIECE_SIZE);
    return addPieces(
      starts.map((start) => bytes.subarray(start, start + MAX_PIECE_SIZE)),
      'json',
    );
  };

  const listing: Listing = {
    folders: [...tree.folders],
    pieces: await addPieces(layout.pieces, 'bin'),
    files: layout.files,
  };
  const start: Manifest['start'] = {
    runtime: await addFile(inPackage('dist/pack', validate ? 'validating.js' : 'runtime.js'), SCRIPT_ENDING),
  };
  if (program.script) start.script = await addFile(program.script, SCRIPT_ENDING);
  if (program.wasm) start.wasm = await addFile(program.wasm, 'wasm');
  if (program.preloaded) start.preloaded = await addFile(program.preloaded, 'bin');
  if (listing.folders.length || listing.files.length) start.listing = await addJson(listing);
  if (translations.length) start.translations = await addJson(translations);
  const { name, needsJspi, hasThreads } = program;
  return {
    webgpuWsiPack: PACK_FORMAT,
    ...{ name, args, environment, validate, claim, needsJspi, hasThreads },
    modified: Math.floor([...tree.files.values()].reduce((latest, { modified }) => Math.max(latest, modified), 0)),
    start,
    translator: await addFile(site.translator, 'wasm'),
    archive: await addFile(inPackage('dist/pack/archive.js'), SCRIPT_ENDING),
  };
}

/** The text of `index.html`. */
export function pageWith(title: string): string {
  const escaped = title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return readFileSync(inPackage('dist/pack/index.html'), 'utf8').replace('%TITLE%', () => escaped);
}
