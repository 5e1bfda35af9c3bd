import { spawnBrowser } from './launch.js';
import { startServer } from './server.js';

/** Opens a page of the checkout or of `project` in a browser with no driver, and returns what it posts to `/report`. */
export async function collectReport<Report>(
  name: 'chromium' | 'firefox',
  path: string,
  minutes: number,
  flags?: string[],
  project?: string,
): Promise<Report> {
  let onReport!: (report: Report) => void;
  const reported = new Promise<Report>((resolve, reject) => {
    onReport = resolve;
    setTimeout(() => reject(new Error(`${name} sent no report within ${minutes} minutes.`)), minutes * 60_000).unref();
  });
  const server = await startServer({ onReport, project });
  try {
    const browser = await spawnBrowser(name, server.origin + path, flags);
    return await Promise.race([reported, browser.crashed]).finally(browser.close);
  } finally {
    await server.stop();
  }
}
