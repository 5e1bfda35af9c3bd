/** `webgpu-wsi run`. */
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { findInstalledChromium } from './browser/find.js';
import { runHeadless } from './browser/headless.js';
import { CommandError, numberOption, pathOption, quote, tell, UsageError } from './command.js';
import { isFolder } from './files.js';
import { rejectOn, untilInterrupted } from './interruption.js';
import type { RunEnding } from './protocol.js';
import { servePage, type PageServices } from './serve/page.js';
import { SavesFolder } from './serve/saves-folder.js';
import { serveSite } from './serve/served-site.js';
import { serve, type Server } from './serve/server.js';
import { isWithin } from './site/folders.js';
import { createSiteCommand, type SiteOptions } from './site/options.js';
import { nameOfProgram } from './site/program.js';
import { readSite, type Site } from './site/site.js';
import { summarize } from './site/summary.js';

/** The longest that a timer can wait. */
const MAX_SECONDS = 2_000_000;

interface RunOptions extends SiteOptions {
  port?: number;
  saves?: string;
  noSaves?: boolean;
  shaderCache?: string;
  trace?: boolean;
  dumpShaders?: string;
  headless?: boolean;
  screenshot?: string;
  timeout?: number;
}

function findBrowser(): string {
  const path = findInstalledChromium(process.env);
  if (path) return path;
  throw new CommandError('Found no browser. Install Chromium, Chrome or Edge, or set CHROME_PATH to its executable.');
}

/** Checks now what would otherwise fail only once the program has run. */
function checkScreenshot(path: string): void {
  if (isFolder(path) || !isFolder(dirname(path)))
    throw new CommandError(`--screenshot cannot write ${quote(path)}. Name a file in a folder that exists.`);
}

/** The real path of something that may not exist yet. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(resolve(path))), basename(path));
}

function chooseSaves({ program, saves, noSaves }: RunOptions): SavesFolder | undefined {
  if (noSaves) return undefined;
  const folder = saves ?? join(dirname(program), `${nameOfProgram(program)}.saves`);
  if (existsSync(folder) && !isFolder(folder))
    throw new CommandError(`${quote(folder)} is no folder, so it cannot have the saves. Choose another with --saves.`);
  return new SavesFolder(folder);
}

/** The program can change anything among its saves, and must not change itself or a named folder. */
function checkSaves(saves: SavesFolder, { program }: RunOptions, { tree }: Site): void {
  const inside = [realpathSync(program), ...tree.named].find((path) => isWithin(path, realPathOf(saves.folder)));
  if (inside)
    throw new CommandError(
      `The folder of saves, ${quote(saves.folder)}, has ${quote(inside)} in it. Choose another with --saves.`,
    );
  saves.read();
}

async function startServer(
  options: RunOptions,
  own: Pick<PageServices, 'saves' | 'readInput' | 'onEnd'>,
): Promise<Server> {
  const services = {
    ...own,
    trace: !!options.trace,
    shaderDump: options.dumpShaders,
    shaderCache: options.shaderCache,
  };
  const read = (): Site => readSite(options, own.saves ? [realPathOf(own.saves.folder)] : [], true);
  const site = read();
  if (own.saves) checkSaves(own.saves, options, site);
  if (options.dir) for (const line of summarize(site.tree)) tell(line);
  for (const folder of [services.shaderDump, services.shaderCache]) if (folder) mkdirSync(folder, { recursive: true });
  return serve(options.port ?? 0, serveSite(site.program.name, read), (socket) => servePage(socket, services));
}

/** Serves until it is interrupted, so that the page can be loaded again. */
async function runServed(options: RunOptions, signal: AbortSignal): Promise<number> {
  const needless = (['screenshot', 'timeout'] as const).find((name) => options[name]);
  if (needless) throw new UsageError(`--${needless} goes with --headless.`);
  const server = await startServer(options, {
    saves: chooseSaves(options),
    onEnd: (ending) =>
      tell(ending.type === 'exit' ? `The program has exited with code ${ending.code}.` : ending.message),
  });
  console.log(`Open ${server.address} in a browser. Ctrl-C stops the server.`);
  return rejectOn(signal).finally(server.close);
}

async function runHeadlessly(options: RunOptions, signal: AbortSignal): Promise<number> {
  const { timeout: seconds, screenshot } = options;
  if (screenshot) checkScreenshot(screenshot);
  let onEnd: (ending: RunEnding) => void;
  const ended = new Promise<RunEnding>((resolve) => (onEnd = resolve));
  const saves = chooseSaves(options);
  // It is opened only for a program that reads it.
  let input: AsyncIterator<Buffer> | undefined;
  const readInput = async (): Promise<Buffer> =>
    (await (input ??= process.stdin[Symbol.asyncIterator]()).next().catch(() => undefined))?.value ?? Buffer.alloc(0);
  const { address, close } = await startServer(options, { saves, readInput, onEnd: onEnd! });
  try {
    const ending = await runHeadless({ browser: findBrowser(), address, ended, seconds, screenshot, signal });
    if (ending.type === 'failure') throw new CommandError(ending.message);
    if (saves?.hasLostChanges && !ending.code)
      throw new CommandError('The program has exited, but its saves have not been kept.');
    return ending.code & 0xff;
  } finally {
    close();
    if (input) process.stdin.destroy();
  }
}

/** Shows a program in a browser. */
export function runCommand(args: string[]): Command {
  const details = `  npx webgpu-wsi run app.mjs --dir assets
  npx webgpu-wsi run test.wasm --headless --timeout 60 -- --verbose`;
  const isPort = (value: number): boolean => Number.isInteger(value) && value < 65536;
  const isTime = (value: number): boolean => value > 0 && value <= MAX_SECONDS;
  const noSaves = new Option('--no-saves', 'Starts the program with no saves, and keeps none').conflicts('saves');
  // It is an option of its own, and not a value of --saves.
  noSaves.negate = false;
  return createSiteCommand('run', 'Serves a page that runs a program, and prints its output', details)
    .addOption(
      numberOption(
        '--port <N>',
        'The port on 127.0.0.1. The default is any that is free',
        isPort,
        'a number up to 65535',
      ),
    )
    .addOption(
      pathOption(
        '--saves <DIR>',
        'Where what the program writes is kept. The default is NAME.saves beside the program',
      ),
    )
    .addOption(noSaves)
    .addOption(
      pathOption('--shader-cache <DIR>', 'Adds each translation of a shader to the folder, for pack --shader-cache'),
    )
    .option('--trace', 'Prints each Vulkan call and its result to standard error')
    .addOption(pathOption('--dump-shaders <DIR>', "Writes each shader's SPIR-V and WGSL"))
    .option(
      '--headless',
      "Runs it in Chromium, Chrome or Edge (CHROME_PATH chooses), and exits with the program's code",
    )
    .addOption(
      pathOption('--screenshot <FILE>', 'With --headless, writes a PNG of the page when the program ends or times out'),
    )
    .addOption(
      numberOption(
        '--timeout <SECONDS>',
        'With --headless, ends the program after this long, with exit code 124',
        isTime,
        'seconds above 0',
      ),
    )
    .action(async (program: string, options: RunOptions) => {
      const run = options.headless ? runHeadlessly : runServed;
      process.exitCode = await untilInterrupted((signal) => run({ ...options, program, args }, signal));
    });
}
