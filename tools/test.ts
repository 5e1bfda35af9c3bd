/** Runs the tests in the browser, then those that drive one from Node, and prints one total. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defaultReporter, startTestRunner, type TestSuiteResult } from '@web/test-runner';
import Mocha from 'mocha';
import { launchChromium } from './browser/launch.js';
import { ROOT } from './browser/server.js';

const total = { passed: 0, failed: 0, skipped: 0 };

function count({ tests, suites }: TestSuiteResult): void {
  for (const { passed, skipped } of tests) total[skipped ? 'skipped' : passed ? 'passed' : 'failed']++;
  suites.forEach(count);
}

async function checkBrowser(): Promise<void> {
  try {
    await (await launchChromium()).close();
  } catch (error) {
    console.error(`${(error as Error).message}\n\nNo usable browser. Install Chromium or Chrome, or set CHROME_PATH.`);
    process.exit(1);
  }
}

async function runInBrowser(): Promise<void> {
  const config = { reporters: [defaultReporter({ reportTestProgress: false })] };
  const runner = (await startTestRunner({ config, autoExitProcess: false }))!;
  const passed = await new Promise<boolean>((resolve) => runner.on('stopped', resolve));
  for (const { testResults, errors } of runner.sessions.all()) {
    if (testResults) count(testResults);
    total.failed += errors.length;
  }
  if (!passed) total.failed ||= 1;
}

async function runInNode(): Promise<void> {
  const mocha = new Mocha({ timeout: 120_000, reporter: 'dot', grep: process.env.GREP });
  for (const file of readdirSync(join(ROOT, 'test/node')))
    if (file.endsWith('.test.js')) mocha.addFile(join(ROOT, 'test/node', file));
  await mocha.loadFilesAsync();
  await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', () => total.passed++)
      .on('fail', () => total.failed++)
      .on('pending', () => total.skipped++);
  });
}

await checkBrowser();
await runInBrowser();
await runInNode();
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exit(total.failed || !total.passed ? 1 : 0);
