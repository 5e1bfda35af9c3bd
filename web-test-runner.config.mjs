import { playwrightLauncher } from '@web/test-runner-playwright';
import { register } from 'tsx/esm/api';

register();
const { commandsPlugin } = await import('./tools/browser/commands.ts');
const { chromiumOptions } = await import('./tools/browser/launch.ts');
const { SERVER_CONFIG } = await import('./tools/browser/server.ts');

/** Runs `files` in a Chromium of its own. The page learns from `expected` what the flags should have done. */
async function group(name, files, flags = [], expected = {}) {
  const launcher = playwrightLauncher({
    launchOptions: await chromiumOptions(['--window-size=480,400', ...flags]),
    createBrowserContext: ({ browser }) => browser.newContext({ viewport: null }),
    // The launcher sets a viewport, and with it Playwright would emulate a pixel ratio of 1.
    createPage: async ({ context }) => Object.assign(await context.newPage(), { setViewportSize: async () => {} }),
  });
  const testRunnerHtml = (framework) => `<!doctype html>
    <body style="margin: 0">
      <script>globalThis.expectedScreen = ${JSON.stringify({ pixelRatio: 1, hdr: false, ...expected })}</script>
      <script type="module" src="${framework}"></script>
    </body>`;
  return { name, files, browsers: [launcher], testRunnerHtml };
}

const scaled = (pixelRatio) =>
  group(`ratio-${pixelRatio}`, 'test/browser/layout.test.js', [`--force-device-scale-factor=${pixelRatio}`], {
    pixelRatio,
  });

export default {
  ...SERVER_CONFIG,
  plugins: [...SERVER_CONFIG.plugins, commandsPlugin],
  // Software compositing keeps up with one page only.
  concurrency: 1,
  concurrentBrowsers: 1,
  browserStartTimeout: 120_000,
  testsStartTimeout: 120_000,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 60_000, grep: process.env.GREP } },
  groups: [
    await group('main', process.env.FILES ?? 'test/{browser,conformance}/*.test.js'),
    await scaled(1.5),
    await scaled(2),
    await group('hdr', 'test/conformance/color-space.test.js', ['--force-color-profile=scrgb-linear'], { hdr: true }),
  ],
};
