/** `webgpu-wsi run`. */
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { findInstalledChromium } from './browser/find.js';
import { runHeadless } from './browser/headless.js';
import { CommandError, quote, tell, UsageError, type Command, type Words } from './command.js';
import { isFolder } from './files.js';
import { rejectOn, untilInterrupted } from './interruption.js';
import type { Ending } from './protocol.js';
import { servePage, type PageServices } from './serve/page.js';
import { SavesFolder } from './serve/saves-folder.js';
import { serveSite } from './serve/served-site.js';
import { serve, type Server } from './serve/server.js';
import { isWithin } from './site/folders.js';
import { nameOfProgram } from './site/program.js';
import { readSite, SITE_OPTIONS, type Site } from './site/site.js';
import { summarize } from './site/summary.js';

/** The longest that a timer can wait. */
const MAX_SECONDS = 2_000_000;

function readNumber(
  { last }: Words,
  option: string,
  isValid: (value: number) => boolean,
  kind: string,
): number | undefined {
  const text = last(option);
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && isValid(Number(text))) return Number(text);
  throw new UsageError(`--${option} takes ${kind}, not ${quote(text)}.`);
}

function findBrowser(): string {
  const path = findInstalledChromium(process.env);
  if (path) return path;
  throw new CommandError('Found no browser. Install Chromium or Chrome, or set CHROME_PATH to its executable.');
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

function chooseSaves({ operand, has, last }: Words): SavesFolder | undefined {
  if (has('no-saves') && has('saves')) throw new UsageError('--saves and --no-saves cannot go together.');
  if (has('no-saves')) return undefined;
  const folder = last('saves') ?? join(dirname(operand), `${nameOfProgram(operand)}.saves`);
  if (existsSync(folder) && !isFolder(folder))
    throw new CommandError(`${quote(folder)} is no folder, so it cannot have the saves. Choose another with --saves.`);
  return new SavesFolder(folder);
}

/** The program can change anything among its saves, and must not change itself or a named folder. */
function checkSaves(saves: SavesFolder, { operand }: Words, { tree }: Site): void {
  const inside = [realpathSync(operand), ...tree.named].find((path) => isWithin(path, realPathOf(saves.folder)));
  if (inside)
    throw new CommandError(
      `The folder of saves, ${quote(saves.folder)}, has ${quote(inside)} in it. Choose another with --saves.`,
    );
  saves.read();
}

async function startServer(words: Words, own: Pick<PageServices, 'saves' | 'readInput' | 'onEnd'>): Promise<Server> {
  const port = readNumber(words, 'port', (value) => Number.isInteger(value) && value < 65536, 'a number up to 65535');
  const services = {
    ...own,
    trace: words.has('trace'),
    shaderDump: words.last('dump-shaders'),
    shaderCache: words.last('shader-cache'),
  };
  const read = (): Site => readSite(words, own.saves ? [realPathOf(own.saves.folder)] : [], true);
  const site = read();
  if (own.saves) checkSaves(own.saves, words, site);
  if (words.has('dir')) for (const line of summarize(site.tree)) tell(line);
  for (const folder of [services.shaderDump, services.shaderCache]) if (folder) mkdirSync(folder, { recursive: true });
  return serve(port ?? 0, serveSite(site.program.name, read), (socket) => servePage(socket, services));
}

/** Serves until it is interrupted, so that the page can be loaded again. */
async function runServed(words: Words, signal: AbortSignal): Promise<number> {
  const needless = ['screenshot', 'timeout'].find(words.has);
  if (needless) throw new UsageError(`--${needless} goes with --headless.`);
  const server = await startServer(words, {
    saves: chooseSaves(words),
    onEnd: (ending) =>
      tell(ending.type === 'exit' ? `The program has exited with code ${ending.code}.` : ending.message),
  });
  console.log(`Open ${server.address} in a browser. Ctrl-C stops the server.`);
  return rejectOn(signal).finally(server.close);
}

async function runUnseen(words: Words, signal: AbortSignal): Promise<number> {
  const seconds = readNumber(words, 'timeout', (value) => value > 0 && value <= MAX_SECONDS, 'seconds above 0');
  const screenshot = words.last('screenshot');
  if (screenshot) checkScreenshot(screenshot);
  let onEnd: (ending: Ending) => void;
  const ended = new Promise<Ending>((resolve) => (onEnd = resolve));
  const saves = chooseSaves(words);
  // It is opened only for a program that reads it.
  let input: AsyncIterator<Buffer> | undefined;
  const readInput = async (): Promise<Buffer> =>
    (await (input ??= process.stdin[Symbol.asyncIterator]()).next().catch(() => undefined))?.value ?? Buffer.alloc(0);
  const { address, close } = await startServer(words, { saves, readInput, onEnd: onEnd! });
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
export const run: Command = {
  operand: 'PROGRAM',
  rest: '[-- ARGUMENTS]',
  summary: 'Serves a page that runs a program, and prints its output',
  details: `PROGRAM is an Emscripten module (.mjs or .js) or a WASI one (.wasm), linked with webgpu-wsi flags.

  npx webgpu-wsi run app.mjs --dir assets
  npx webgpu-wsi run test.wasm --headless --timeout 60 -- --verbose`,
  options: {
    ...SITE_OPTIONS,
    port: { value: 'N', help: 'The port on 127.0.0.1. The default is any that is free' },
    saves: {
      value: 'DIR',
      help: 'Where what the program writes is kept. The default is NAME.saves beside the program',
    },
    'no-saves': { help: 'Starts the program with no saves, and keeps none' },
    'shader-cache': { value: 'DIR', help: 'Adds each translation of a shader to the folder, for pack --shader-cache' },
    trace: { help: 'Prints each Vulkan call and its result to standard error' },
    'dump-shaders': { value: 'DIR', help: "Writes each shader's SPIR-V and WGSL" },
    headless: { help: "Runs it in Chromium or Chrome (CHROME_PATH chooses), and exits with the program's code" },
    screenshot: { value: 'FILE', help: 'With --headless, writes a PNG of the page when the program ends or times out' },
    timeout: { value: 'SECONDS', help: 'With --headless, ends the program after this long, with exit code 124' },
  },
  run: (words) => untilInterrupted((signal) => (words.has('headless') ? runUnseen : runServed)(words, signal)),
};
