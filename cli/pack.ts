/** `webgpu-wsi pack`. */
import * as fs from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { browsersFor, ISOLATION, PACK_FILES, PIECES_FOLDER } from '../src/player/manifest.js';
import { CommandError, pathOption, quote, tell } from './command.js';
import { untilInterrupted } from './interruption.js';
import { inPackage } from './package.js';
import { createSiteCommand, type SiteOptions } from './site/options.js';
import { findReplaceable, hashOfSync, signManifest } from './site/packed.js';
import { readTranslations } from './site/shader-cache.js';
import { pageWith, publishSite, readSite, type Publish, type Site } from './site/site.js';
import { readPiece } from './site/sources.js';
import { summarize } from './site/summary.js';

interface PackOptions extends SiteOptions {
  out: string;
  title?: string;
  id?: string;
  shaderCache?: string;
}

/** The files with a fixed name, apart from the manifest. */
function fixedFiles({ program }: Site, title = program.name): Map<string, string> {
  const scripts = [PACK_FILES.player, ...(program.hasThreads ? [PACK_FILES.serviceWorker] : [])];
  const texts = scripts.map((name): [string, string] => [name, fs.readFileSync(inPackage('dist/pack', name), 'utf8')]);
  return new Map(
    [[PACK_FILES.page, pageWith(title)], ...texts].map(([name, text]) => [name, text.replaceAll('\r\n', '\n')]),
  );
}

/**
 * Writes what is new beside the folder's own files, and moves it into place only once all is there. What has not changed is not
 * touched, so a host and a browser see no change in it.
 */
async function write(site: Site, { out, title, id, shaderCache }: PackOptions, signal: AbortSignal): Promise<void> {
  const translations = shaderCache ? readTranslations(shaderCache) : [];
  const texts = fixedFiles(site, title);
  const earlier = new Set(findReplaceable(out, [...texts.keys(), PACK_FILES.manifest]));
  const created = fs.mkdirSync(out, { recursive: true });
  const staging = fs.mkdtempSync(join(out, '.pack-'));
  const current = new Set<string>();
  const staged: string[] = [];
  const add = async (path: string, data: Buffer | string, isThere: boolean): Promise<void> => {
    signal.throwIfAborted();
    if (!isThere && !current.has(path))
      await writeFile(join(staging, basename(path)), data).then(() => staged.push(path));
    current.add(path);
  };
  const publish: Publish = async (contents, ending) => {
    const bytes = readPiece(contents);
    const path = join(PIECES_FOLDER, `${hashOfSync(bytes)}.${ending}`);
    await add(path, bytes, earlier.has(path));
    return basename(path);
  };
  try {
    const manifest = { ...(await publishSite(site, publish, translations)), id };
    // The manifest comes last, so that it never names a file that is not there.
    texts.set(PACK_FILES.manifest, signManifest(manifest, texts));
    for (const [name, text] of texts)
      await add(name, text, earlier.has(name) && fs.readFileSync(join(out, name), 'utf8') === text);
    fs.mkdirSync(join(out, PIECES_FOLDER), { recursive: true });
    for (const path of staged) fs.renameSync(join(staging, basename(path)), join(out, path));
    for (const path of earlier) if (!current.has(path)) fs.rmSync(join(out, path));
    fs.rmdirSync(staging);
  } catch (error) {
    fs.rmSync(created ?? staging, { recursive: true, force: true });
    throw error;
  }
}

/** What a pack in a named folder must not take of itself. */
function outputsIn(out: string): string[] {
  const stats = fs.statSync(out, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) throw new CommandError(`${quote(out)} is no folder. Choose another --out.`);
  return ['', PIECES_FOLDER, ...Object.values(PACK_FILES)].map((name) => join(fs.realpathSync(out), name));
}

async function pack(options: PackOptions): Promise<void> {
  const { out } = options;
  const site = readSite(options, outputsIn(out), false);
  if (options.dir) for (const line of summarize(site.tree)) tell(line);
  await untilInterrupted((signal) => write(site, options, signal));
  const { program } = site;
  console.log(`Wrote ${join(out, PACK_FILES.page)} and the files that it needs.`);
  console.log(`It needs WebGPU${program.needsJspi ? ' and JSPI' : ''}: ${browsersFor(program)}, or a later version.`);
  const headers = Object.entries(ISOLATION).map((header) => `\n  ${header.join(': ')}`);
  if (program.hasThreads)
    console.log(
      `The program has threads. Its page isolates itself by a service worker, unless the host sends:${headers.join('')}`,
    );
}

/** A variable that a script has left unset would otherwise name the page, or its saves. */
function readName(text: string): string {
  if (!text) throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

/** Writes a program's page as a static folder. */
export function packCommand(args: string[]): Command {
  const details = `The host must serve the folder over HTTPS or on localhost, as WebGPU asks.

  npx webgpu-wsi pack app.mjs --dir assets --out site`;
  const out = 'The folder to write. An earlier pack in it is replaced, unless it has been edited';
  return createSiteCommand(
    'pack',
    "Writes a program's page as a static folder, which works from any path of any host",
    details,
  )
    .addOption(pathOption('--out <DIR>', out).makeOptionMandatory())
    .option('--title <TEXT>', "Names the page before the program does. The default is the program's file", readName)
    .option(
      '--id <NAME>',
      "Keeps a visitor's saves under this name, for a host whose address changes with each upload",
      readName,
    )
    .addOption(pathOption('--shader-cache <DIR>', 'Ships the translations that run --shader-cache has made'))
    .action((program: string, options: PackOptions) => pack({ ...options, program, args }));
}
