/** `webgpu-wsi run`. */
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { findInstalledChromium } from './browser/find.js';
import { runHeadless } from './browser/headless.js';
import { CommandError, quote, tell, UsageError, type Command, type Words } from './command.js';
import { isFolder } from './files.js';
import { rejectOn, untilInterrupted } from './interruption.js';
import { describeEnding, type Ending } from './protocol.js';
import { serve, type Server } from './serve/server.js';
import { listenTo } from './serve/terminal.js';
import { readSite, SITE_OPTIONS, type Site } from './site/site.js';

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

async function startServer(words: Words, onEnd: (ending: Ending) => void): Promise<Server> {
  const port = readNumber(words, 'port', (value) => Number.isInteger(value) && value < 65536, 'a number up to 65535');
  const shaderFolder = words.last('dump-shaders');
  const terminal = { trace: words.has('trace'), shaders: !!shaderFolder, isHeadless: words.has('headless') };
  const read = (): Site => {
    const site = readSite(words);
    return { ...site, manifest: { ...site.manifest, terminal } };
  };
  const site = read();
  for (const line of site.summary) tell(line);
  if (shaderFolder) mkdirSync(shaderFolder, { recursive: true });
  return serve(port ?? 0, site, read, (socket) => listenTo(socket, shaderFolder, onEnd));
}

/** Serves until it is interrupted, so that the page can be loaded again. */
async function runServed(words: Words, signal: AbortSignal): Promise<number> {
  const needless = ['screenshot', 'timeout'].find(words.has);
  if (needless) throw new UsageError(`--${needless} goes with --headless.`);
  const server = await startServer(words, (ending) => tell(describeEnding(ending)));
  console.log(`Open ${server.address} in a browser. Ctrl-C stops the server.`);
  return rejectOn(signal).finally(server.close);
}

async function runUnseen(words: Words, signal: AbortSignal): Promise<number> {
  const seconds = readNumber(words, 'timeout', (value) => value > 0 && value <= MAX_SECONDS, 'seconds above 0');
  const screenshot = words.last('screenshot');
  if (screenshot) checkScreenshot(screenshot);
  let onEnd: (ending: Ending) => void;
  const ended = new Promise<Ending>((resolve) => (onEnd = resolve));
  const { address, close } = await startServer(words, onEnd!);
  try {
    const ending = await runHeadless({ browser: findBrowser(), address, ended, seconds, screenshot, signal });
    if (ending.type === 'failure') throw new CommandError(ending.message);
    return ending.code & 0xff;
  } finally {
    close();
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
    trace: { help: 'Prints each Vulkan call and its result to standard error' },
    'dump-shaders': { value: 'DIR', help: "Writes each shader's SPIR-V and WGSL" },
    headless: { help: "Runs it in Chromium or Chrome (CHROME_PATH chooses), and exits with the program's code" },
    screenshot: { value: 'FILE', help: 'With --headless, writes a PNG of the page when the program ends or times out' },
    timeout: { value: 'SECONDS', help: 'With --headless, ends the program after this long, with exit code 124' },
  },
  run: (words) => untilInterrupted((signal) => (words.has('headless') ? runUnseen : runServed)(words, signal)),
};
