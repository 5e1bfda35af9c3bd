import type { Chromium } from './chromium.js';
import { within } from './deadline.js';

/** How long the page has to answer, and then the GPU to finish. In software, a frame can take many seconds. */
const SECONDS = { page: 15, gpu: 120 };

/** A PNG of the page. If there is none, the error says whether the program or the GPU is the cause. */
export async function takeScreenshot(
  browser: Pick<Chromium, 'evaluate' | 'screenshot'>,
  { page, gpu }: typeof SECONDS = SECONDS,
): Promise<Buffer> {
  await within(page, browser.evaluate('0'), 'There is no screenshot: the program blocks its page.');
  return within(gpu, browser.screenshot(), `There is no screenshot: the GPU has not finished in ${gpu} s.`);
}
