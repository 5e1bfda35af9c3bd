import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { findInstalledChromium } from '../../cli/browser/find.ts';
import { writeFiles } from '../support/command.js';
import { defer, replace, test } from '../support/scope.js';

/** A folder with one executable, and that. */
function install(path) {
  const folder = mkdtempSync(join(tmpdir(), 'webgpu-wsi-'));
  defer(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, { [path]: '' });
  chmodSync(join(folder, path), 0o755);
  return [folder, join(folder, path)];
}

describe('Finding a browser', () => {
  it('prefers the setting, and says so when that is wrong', () => {
    const PATH = dirname(process.execPath);
    expect(findInstalledChromium({ CHROME_PATH: process.execPath, PATH })).to.equal(process.execPath);
    expect(() => findInstalledChromium({ CHROME_PATH: 'nothing', PATH })).to.throw('CHROME_PATH is "nothing"');
  });

  test('finds Edge on the path', () => {
    const [PATH, edge] = install('microsoft-edge');
    expect(findInstalledChromium({ PATH })).to.equal(edge);
  });

  const ON_WINDOWS = {
    LOCALAPPDATA: 'Google/Chrome/Application/chrome.exe',
    'PROGRAMFILES(X86)': 'Microsoft/Edge/Application/msedge.exe',
  };
  for (const [variable, path] of Object.entries(ON_WINDOWS)) {
    test(`finds ${path} in ${variable} where the platform is given as Windows`, () => {
      const [folder, browser] = install(path);
      replace(process, 'platform', 'win32');
      replace(process, 'env', { [variable]: folder });
      expect(findInstalledChromium({ PATH: folder })).to.equal(browser);
    });
  }
});
