/** Finds an installed browser, and knows what Chromium needs in order to run WebGPU without a GPU. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CommandError } from '../command.js';

/** Without the Vulkan and ANGLE flags there is an adapter, but the device is lost once it draws to a canvas. */
export const SOFTWARE_GPU_FLAGS: string[] = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  // Debian turns this on, and SwiftShader then compiles shaders to paint each page.
  '--disable-gpu-rasterization',
];

/**
 * Chromium heeds only the last `--disable-features`, so each launcher joins these to its own. The first two load pages for
 * an address bar that nobody sees, which takes half a second for each tab. The others use the network.
 */
export const UNUSED_FEATURES: string[] = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch'],
];

/** Keeps Chromium off the network. */
export const QUIET_FLAGS: string[] = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const CHROMIUM_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The browser that the variable `setting` names, or else the first of `names` that is installed. */
export function findInstalled(setting: string, names: string[], env: NodeJS.ProcessEnv): string | undefined {
  const folders = env.PATH?.split(delimiter) ?? [];
  const locate = (name: string): string[] =>
    /[/\\]/.test(name) ? [name] : folders.map((folder) => join(folder, name));
  const chosen = env[setting];
  const found = (chosen ? [chosen] : names).flatMap(locate).find(isExecutable);
  if (chosen && !found)
    throw new CommandError(`${setting} is "${chosen}", which is no executable. Correct it, or unset it.`);
  return found;
}

/** `CHROME_PATH`, else the system's Chromium or Chrome. */
export function findInstalledChromium(env: NodeJS.ProcessEnv): string | undefined {
  return findInstalled('CHROME_PATH', CHROMIUM_NAMES, env);
}
