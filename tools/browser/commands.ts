/** What a test in the browser can ask of the runner. */
import type { TestRunnerPlugin } from '@web/test-runner';
import type { PlaywrightLauncher } from '@web/test-runner-playwright';
import type { Page } from 'playwright-core';

const COMMANDS: Record<string, ((page: Page, payload: { x: number; y: number }) => Promise<unknown>) | undefined> = {
  screenshot: async (page) => (await page.screenshot()).toString('base64'),
  click: async (page, { x, y }) => page.mouse.click(x, y).then(() => true),
};

/** The plugin that carries them out. */
export const commandsPlugin: TestRunnerPlugin<{ x: number; y: number }> = {
  name: 'commands',
  executeCommand: ({ command, payload, session }) =>
    COMMANDS[command]?.((session.browser as PlaywrightLauncher).getPage(session.id), payload!),
};
