/** Finds an installed browser. */
import { Launcher as Chrome } from 'chrome-launcher';
import { Launcher as Edge } from 'chromium-edge-launcher';
import which from 'which';
import { CommandError } from '../command.js';

const CHROMIUM_NAMES = [
  ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  ...['microsoft-edge', 'microsoft-edge-stable'],
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];

/** The browser that the variable `setting` names, or else the first of `names` that is installed. */
export function findInstalled(setting: string, names: string[], env: NodeJS.ProcessEnv): string | undefined {
  const chosen = env[setting];
  const found = (chosen ? [chosen] : names)
    .map((name) => which.sync(name, { path: env.PATH, nothrow: true }))
    .find(Boolean);
  if (chosen && !found)
    throw new CommandError(`${setting} is "${chosen}", which is no executable. Correct it, or unset it.`);
  return found ?? undefined;
}

/** `CHROME_PATH`, else the system's Chromium, Chrome or Edge. */
export function findInstalledChromium(env: NodeJS.ProcessEnv): string | undefined {
  const found = findInstalled('CHROME_PATH', CHROMIUM_NAMES, env);
  // Linux has its browsers on the path. Under WSL the launchers would give those of Windows, which take no pipe from here.
  if (found || process.platform === 'linux') return found;
  return Chrome.getFirstInstallation() ?? Edge.getFirstInstallation();
}
