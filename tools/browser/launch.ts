/** Starts browsers: Chromium under Playwright, or either browser on its own. */
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Browser as BrowserName, createProfile, launch } from '@puppeteer/browsers';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';
import { HARDWARE_GPU_FLAGS, QUIET_FLAGS, SOFTWARE_GPU_FLAGS, UNUSED_FEATURES } from '../../cli/browser/flags.js';
import { findChromium, findFirefox } from './find.js';

const FIREFOX_PREFERENCES: Record<string, boolean | string> = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  'termsofuse.bypassNotification': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
};

/** This takes the place of Playwright's list, of which the tests need those that hold back input or full screen. */
const FEATURES_OFF = [...UNUSED_FEATURES, 'PaintHolding', 'SuppressFullscreenFromUnfocusedView', 'HttpsUpgrades'];
const GPU_FLAGS = process.env.GPU ? HARDWARE_GPU_FLAGS : SOFTWARE_GPU_FLAGS;
const CHROMIUM_FLAGS = [...GPU_FLAGS, ...QUIET_FLAGS, `--disable-features=${FEATURES_OFF}`];

/** Playwright's options for a Chromium with WebGPU, which runs in software unless `GPU` is set. */
export async function chromiumOptions(flags: string[] = []): Promise<LaunchOptions> {
  const { path, env } = await findChromium();
  const setsProfile = flags.some((flag) => flag.startsWith('--force-color-profile'));
  return {
    executablePath: path,
    env,
    args: [...CHROMIUM_FLAGS, ...flags],
    ignoreDefaultArgs: setsProfile ? ['--force-color-profile=srgb'] : [],
  };
}

/** Starts Chromium under Playwright. */
export async function launchChromium(flags?: string[]): Promise<Browser> {
  return chromium.launch(await chromiumOptions(flags));
}

/** A browser that runs on its own, with a profile that is thrown away. */
export interface BrowserProcess {
  profile: string;
  /** Rejects if the browser ends before it is closed. */
  crashed: Promise<never>;
  close(): Promise<void>;
}

/** Opens a page with no driver attached. Playwright cannot drive a stock Firefox, and never lets a tab be hidden. */
export async function spawnBrowser(
  name: 'chromium' | 'firefox',
  url: string,
  flags: string[] = [],
): Promise<BrowserProcess> {
  const { path, env } = name === 'firefox' ? findFirefox() : await findChromium();
  const profile = mkdtempSync(join(tmpdir(), 'webgpu-wsi-'));
  let args = [...CHROMIUM_FLAGS, `--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  if (name === 'firefox') {
    await createProfile(BrowserName.FIREFOX, { path: profile, preferences: FIREFOX_PREFERENCES });
    args = ['--no-remote', '--profile', profile];
  }
  const browser = launch({ executablePath: path, args: ['--headless', ...args, ...flags, url], env });
  const crashed = browser.hasClosed().then((): never => {
    throw new Error(`${name} ended early:\n${browser.getRecentLogs().slice(-10).join('\n')}`);
  });
  crashed.catch(() => undefined);
  const close = (): Promise<void> =>
    browser.close().then(() => rm(profile, { recursive: true, force: true, maxRetries: 10 }));
  return { profile, crashed, close };
}
