/** The files of a program's page, which `run` serves and `pack` writes. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { canBeClaimed } from '../../src/physical/claims.js';
import { PACK_FORMAT, type Asset, type Listing, type Manifest, type PieceName } from '../../src/player/manifest.js';
import { CommandError, quote, UsageError, type Option, type Words } from '../command.js';
import { inPackage, packageJson } from '../package.js';
import { readFolders, type Tree } from './folders.js';
import { layOut, MAX_PIECE_SIZE, type Layout } from './layout.js';
import { readProgram, type Program } from './program.js';
import { sizeOfContents, sourceFile, split, type Contents } from './sources.js';

/** What a site is made of. All of it has been checked, and none of it read. */
export interface Site extends Pick<Manifest, 'args' | 'environment' | 'validate' | 'claim'> {
  program: Program;
  tree: Tree;
  layout: Layout;
  translator: string;
}

/** Makes a piece part of a site, and gives its name, which has this ending. */
export type Publish = (contents: Contents, ending: string) => Promise<string>;

/** The options that shape a site. */
export const SITE_OPTIONS: Record<string, Option> = {
  dir: {
    value: 'PATH[:MOUNT]',
    help: 'Gives the program a folder or a file, at MOUNT or else at PATH, less dot files and node_modules. May be repeated',
  },
  env: { value: 'NAME=VALUE', help: "Sets a variable of the program's environment. May be repeated" },
  validate: { help: 'Turns the validation layer on' },
  claim: { value: 'FEATURE', help: 'Reports a feature or an extension that the device lacks. May be repeated' },
};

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

function readVariable(option: string): string[] {
  const at = option.indexOf('=');
  if (at < 1) throw new UsageError(`--env takes NAME=VALUE, not ${quote(option)}.`);
  return [option.slice(0, at), option.slice(at + 1)];
}

function readClaim(name: string): string {
  if (canBeClaimed(name)) return name;
  throw new UsageError(`--claim takes a feature of Vulkan 1.3 or the name of an extension, not ${quote(name)}.`);
}

/** Lists the site of a command's program, as the files are now. `outputs` are the real paths that the command writes to. */
export function readSite({ operand, rest, has, all }: Words, outputs: string[], isServed: boolean): Site {
  const environment = Object.fromEntries(all('env').map(readVariable));
  const claim = all('claim').map(readClaim);
  const program = readProgram(operand);
  const tree = readFolders(all('dir'), outputs);
  const layout = layOut(tree.files, isServed);
  return {
    args: rest,
    environment,
    validate: has('validate'),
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
