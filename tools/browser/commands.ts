/** What a test in the browser can ask of the runner. */
import type { TestRunnerPlugin } from '@web/test-runner';
import type { PlaywrightLauncher } from '@web/test-runner-playwright';
import type { CDPSession, Page } from 'playwright-core';

type Payload = Record<'x' | 'y' | 'ratio', number>;

/** An emulation lasts as long as the session that set it. */
const sessions = new WeakMap<Page, CDPSession>();

const COMMANDS: Record<string, ((page: Page, payload: Payload) => Promise<unknown>) | undefined> = {
  screenshot: async (page) => (await page.screenshot()).toString('base64'),
  click: (page, { x, y }) => page.mouse.click(x, y).then(() => true),
  /** A ratio of zero ends the emulation. */
  async pixelRatio(page, { ratio }) {
    if (!sessions.has(page)) sessions.set(page, await page.context().newCDPSession(page));
    if (!ratio) return sessions.get(page)!.send('Emulation.clearDeviceMetricsOverride');
    return sessions
      .get(page)!
      .send('Emulation.setDeviceMetricsOverride', { width: 0, height: 0, mobile: false, deviceScaleFactor: ratio });
  },
};

/** The plugin that carries them out. */
export const commandsPlugin: TestRunnerPlugin<Payload> = {
  name: 'commands',
  executeCommand: ({ command, payload, session }) =>
    COMMANDS[command]?.((session.browser as PlaywrightLauncher).getPage(session.id), payload!),
};
