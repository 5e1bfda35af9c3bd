/** The files of a program's page, which `run` serves and `pack` writes. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { canBeClaimed } from '../../src/physical/claims.js';
import { CommandError, quote, UsageError, type Option, type Words } from '../command.js';
import { inPackage } from '../package.js';
import { SUPPORT, type Manifest } from '../protocol.js';
import { readFolders } from './folders.js';
import { readProgram } from './program.js';
import { summarize } from './summary.js';

/** A site: its manifest, and the real path of the file behind each of its other paths. */
export interface Site {
  manifest: Manifest;
  files: Map<string, string>;
  /** Lines for the user, on what `--dir` has taken and left out. */
  summary: string[];
}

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

const LIBRARY_FILES = ['core', 'index', 'platforms', 'validation', 'abi', 'wasm', 'graphics'];
const TRANSLATOR_FILES = [
  ...['dist/index.js', 'dist/version.js', 'dist/wasm/naga.js', 'dist/wasm/naga_bg.wasm'],
  ...['LICENSE-MIT', 'LICENSE-APACHE'],
];

/** The folder of `naga-wasm`: beside the package or, if that is installed globally, in the project. */
function findTranslator(): string {
  const places = [inPackage('package.json'), resolve('package.json')];
  const found = places
    .flatMap((place) => createRequire(place).resolve.paths('naga-wasm') ?? [])
    .map((modules) => join(modules, 'naga-wasm'))
    .find((folder) => TRANSLATOR_FILES.every((file) => existsSync(join(folder, file))));
  if (found) return found;
  throw new CommandError('naga-wasm, which translates shaders, is not installed. Run npm install naga-wasm@30.1.0.');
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

/** Lists the site of a command's program, as the files are now. `out` is the folder that it is being packed to. */
export function readSite({ operand, rest, has, all }: Words, out?: string): Site {
  const environment = Object.fromEntries(all('env').map(readVariable));
  const claim = all('claim').map(readClaim);
  const { files: programFiles, ...program } = readProgram(operand);
  const tree = readFolders(all('dir'), out);
  const translator = findTranslator();
  // By number, as hosts differ in what they do with a name that has a leading dot, a % or a capital.
  const assets = [...tree.files].map(([mount, file], at) => ({ ...file, mount, path: `${SUPPORT}/files/${at}.bin` }));
  const files = [
    ['index.html', inPackage('dist/page/index.html')],
    [`${SUPPORT}/page.js`, inPackage('dist/page/page.js')],
    [`${SUPPORT}/LICENSE`, inPackage('LICENSE')],
    ...LIBRARY_FILES.map((name) => [`${SUPPORT}/${name}.js`, inPackage(`dist/min/${name}.js`)]),
    ...TRANSLATOR_FILES.map((file) => [`${SUPPORT}/naga-wasm/${file}`, join(translator, file)]),
    ...programFiles,
    ...assets.map(({ path, source }) => [path, source]),
  ];
  return {
    manifest: {
      ...program,
      args: rest,
      environment,
      folders: [...tree.folders],
      files: assets.map(({ path, size, mount }) => ({ path, size, mount })),
      validate: has('validate'),
      claim,
    },
    files: new Map(files.map(([path, source]) => [path, realpathSync(source)])),
    summary: has('dir') ? summarize(tree) : [],
  };
}
