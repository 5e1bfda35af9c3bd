/** Runs a page to its end in a browser that nobody sees. */
import { readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { PACK_FILES } from '../../src/player/manifest.js';
import { CommandError } from '../command.js';
import { rejectOn } from '../interruption.js';
import type { RunEnding } from '../protocol.js';
import { Chromium } from './chromium.js';
import { after, within } from './deadline.js';
import { HARDWARE_GPU_FLAGS, SOFTWARE_GPU_FLAGS } from './flags.js';
import { takeScreenshot } from './screenshot.js';

/** What a headless run needs. */
export interface HeadlessRun {
  browser: string;
  address: string;
  ended: Promise<RunEnding>;
  seconds?: number;
  screenshot?: string;
  signal: AbortSignal;
}

/** That of GNU's `timeout`. */
const TIMEOUT_EXIT_CODE = 124;
const START_SECONDS = 60;

/** Those of Mesa, NVIDIA, WSL, Arm and Qualcomm. */
const GPU_DEVICES = /^(dri|nvidia|dxg|mali|kgsl)/;
const HAS_GPU = 'navigator.gpu?.requestAdapter().then((adapter) => adapter?.info.isFallbackAdapter === false)';

/** Runs `work` in a new browser, which is gone afterwards whatever happens. */
async function withBrowser<T>(
  { browser: path, signal }: HeadlessRun,
  flags: string[],
  work: (browser: Chromium) => Promise<T>,
): Promise<T> {
  const browser = new Chromium(path, flags);
  try {
    return await Promise.race([work(browser), browser.crashed, rejectOn(signal)]);
  } finally {
    await browser.close();
  }
}

async function runIn(browser: Chromium, { address, ended, seconds, screenshot }: HeadlessRun): Promise<RunEnding> {
  await within(START_SECONDS, browser.open(address), 'The browser has not started.');
  const ending = await Promise.race([ended, ...(seconds ? [after(seconds, undefined)] : [])]);
  if (screenshot) await writeFile(screenshot, await takeScreenshot(browser));
  if (ending) return ending;
  throw new CommandError(`The program has timed out after ${seconds} s.`, TIMEOUT_EXIT_CODE);
}

/** Gives nothing if the browser finds no GPU. */
function runOnGpu(run: HeadlessRun): Promise<RunEnding | undefined> {
  return withBrowser(run, HARDWARE_GPU_FLAGS, async (browser) => {
    // Only a secure page has WebGPU, and any of the server's will do.
    const hasGpu = browser.open(`${run.address}${PACK_FILES.player}`).then(() => browser.evaluate(HAS_GPU));
    return (await within(START_SECONDS, hasGpu, 'The browser has not started.')) ? runIn(browser, run) : undefined;
  });
}

/** Linux reaches a GPU only through a device file. Without one, no browser need be started to look for it. */
function mayHaveGpu(): boolean {
  return process.platform !== 'linux' || readdirSync('/dev').some((name) => GPU_DEVICES.test(name));
}

/** Says how the program has ended. It runs on the GPU if the browser finds one, and else in software. */
export async function runHeadless(run: HeadlessRun): Promise<RunEnding> {
  const onGpu = mayHaveGpu() ? await runOnGpu(run) : undefined;
  return onGpu ?? withBrowser(run, SOFTWARE_GPU_FLAGS, (browser) => runIn(browser, run));
}
