/** Runs a suite of tests, by default that of `npm test`, and prints one total. `FILES` and `GREP` choose among its cases. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { launchChromium } from './browser/launch.js';
import { ROOT } from './browser/server.js';
import { runInBrowser } from './test/in-browser.js';
import { runInNode } from './test/in-node.js';
import { judge, type Outcome } from './test/outcomes.js';

/** Browsers or processes that run side by side. Each keeps about one core busy. */
const JOBS = 2;
/** The cases of the scheduler, which need no page. */
const STEPPED = /^browser\/(model|pacing|scheduler|validation-bounds)\./;

const chosen = (...files: string[]): string[] => files.filter((file) => new RegExp(process.env.FILES ?? '').test(file));

function filesIn(folder: string): string[] {
  const names = readdirSync(join(ROOT, 'test', folder)).filter((name) => name.endsWith('.test.js'));
  return chosen(...names.map((name) => `${folder}/${name}`));
}

async function checkBrowser(): Promise<void> {
  try {
    await (await launchChromium()).close();
  } catch (error) {
    console.error(`${(error as Error).message}\n\nNo usable browser. Install Chromium or Chrome, or set CHROME_PATH.`);
    process.exit(1);
  }
}

async function runMain(): Promise<Outcome[]> {
  await checkBrowser();
  const pages = filesIn('browser');
  const isC = (file: string): boolean => file.startsWith('browser/c-');
  // The C programs keep a core busy, and the other pages mostly wait for refreshes, so the two go well side by side.
  const inBrowser = await runInBrowser(JOBS, [
    { files: pages.filter(isC) },
    { files: pages.filter((file) => !isC(file)) },
    { files: chosen('conformance/index.js') },
    ...[1.5, 2].map((pixelRatio) => ({
      name: `At a pixel ratio of ${pixelRatio}:`,
      files: chosen('browser/layout.test.js'),
      flags: [`--force-device-scale-factor=${pixelRatio}`],
      screen: { pixelRatio },
    })),
    {
      name: 'On an HDR screen:',
      files: chosen('conformance/color-space.test.js'),
      flags: ['--force-color-profile=scrgb-linear'],
      screen: { hdr: true },
    },
  ]);
  return [...inBrowser, ...(await runInNode(filesIn('node'), { timeout: 120_000, jobs: JOBS }))];
}

const SUITES: Record<string, () => Promise<Outcome[]>> = {
  main: runMain,
  toolchains: () => runInNode(filesIn('toolchains'), { timeout: 600_000, jobs: JOBS }),
  package: () => runInNode(filesIn('package'), { timeout: 300_000 }),
  async dawn() {
    await import(String(new URL('../test/support/dawn.js', import.meta.url)));
    const stepped = filesIn('browser').filter((file) => STEPPED.test(file));
    return runInNode([...filesIn('dawn'), ...stepped], { timeout: 60_000 });
  },
};

const [name = 'main'] = process.argv.slice(2);
process.exit(judge(name, await SUITES[name]()));
