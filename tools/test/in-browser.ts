/** Runs the cases of `test/browser` and `test/conformance` in Chromium. */
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { defaultReporter, startTestRunner, type TestRunnerGroupConfig, type TestSuiteResult } from '@web/test-runner';
import { playwrightLauncher } from '@web/test-runner-playwright';
import { commandsPlugin } from '../browser/commands.js';
import { chromiumOptions } from '../browser/launch.js';
import { SERVER_CONFIG } from '../browser/server.js';
import type { Outcome } from './outcomes.js';

/** The runner counts each case that this leaves out as one that has not passed. */
const { GREP } = process.env;

/** Files of `test/` that run in a Chromium of their own. The page learns from `screen` what the flags should have done. */
export interface Group {
  /** It begins the titles of its cases, where those run in another group too. */
  name?: string;
  files: string[];
  flags?: string[];
  screen?: { pixelRatio?: number; hdr?: boolean };
}

async function configure({ files, flags = [], screen }: Group, index: number): Promise<TestRunnerGroupConfig> {
  const launcher = playwrightLauncher({
    launchOptions: await chromiumOptions(['--window-size=480,400', ...flags]),
    createBrowserContext: ({ browser }) => browser.newContext({ viewport: null }),
    // The launcher sets a viewport, and with it Playwright would emulate a pixel ratio of 1.
    createPage: async ({ context }) =>
      Object.assign(await context.newPage(), { setViewportSize: (): Promise<void> => Promise.resolve() }),
  });
  const testRunnerHtml = (framework: string): string => `<!doctype html>
    <body style="margin: 0">
      <script>globalThis.expectedScreen = ${JSON.stringify({ pixelRatio: 1, hdr: false, ...screen })}</script>
      <script type="module" src="${framework}"></script>
    </body>`;
  return { name: String(index), files: files.map((file) => `test/${file}`), browsers: [launcher], testRunnerHtml };
}

function outcomesIn({ name, tests, suites }: TestSuiteResult, path: string[]): Outcome[] {
  const own = name ? [...path, name] : path;
  return [
    ...tests
      .filter(({ passed, skipped, error }) => passed || skipped || error || !GREP)
      .map(({ name, passed, skipped }): Outcome => ({
        title: [...own, name].join(' '),
        state: skipped ? 'skipped' : passed ? 'passed' : 'failed',
      })),
    ...suites.flatMap((suite) => outcomesIn(suite, own)),
  ];
}

/** The runner must know its port before it listens, and by itself would count up from 8000. */
async function freePort(): Promise<number> {
  const server = createServer().listen(0, 'localhost');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs so many groups side by side, each a page at a time. */
export async function runInBrowser(jobs: number, groups: Group[]): Promise<Outcome[]> {
  const chosen = groups.filter(({ files }) => files.length);
  if (!chosen.length) return [];
  const config = {
    ...SERVER_CONFIG,
    port: await freePort(),
    plugins: [...SERVER_CONFIG.plugins, commandsPlugin],
    groups: await Promise.all(chosen.map(configure)),
    reporters: [defaultReporter({ reportTestProgress: false })],
    concurrency: 1,
    concurrentBrowsers: jobs,
    browserStartTimeout: 120_000,
    testsStartTimeout: 120_000,
    testsFinishTimeout: 600_000,
    testFramework: { config: { timeout: 120_000, grep: GREP } },
  };
  const runner = (await startTestRunner({
    config,
    readCliArgs: false,
    readFileConfig: false,
    autoExitProcess: false,
  }))!;
  const hasPassed = await new Promise<boolean>((resolve) => runner.on('stopped', resolve));
  const outcomes = [...runner.sessions.all()].flatMap(({ group, testFile, testResults, errors }) => [
    ...(testResults ? outcomesIn(testResults, [chosen[Number(group.name)].name ?? []].flat()) : []),
    ...errors.map((): Outcome => ({ title: testFile, state: 'failed' })),
  ]);
  const isExplained = hasPassed || GREP || outcomes.some(({ state }) => state === 'failed');
  return isExplained ? outcomes : [...outcomes, { title: 'The runner', state: 'failed' }];
}
