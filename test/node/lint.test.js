import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import { ROOT } from '../../tools/browser/server.ts';

/** The rules that a source file breaks once `line` is added to it. */
async function rulesBrokenBy(file, line) {
  const filePath = join(ROOT, 'src', file);
  const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(readFileSync(filePath, 'utf8') + line, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

describe('ESLint', () => {
  const FAULTS = [
    [
      'a circle of types',
      'device/semaphore.ts',
      `export type { Device } from './device.js';`,
      'project/no-import-circles',
    ],
    ['an import outward', 'surface/images.ts', `export * from '../canvas/layout-pin.js';`, 'no-restricted-imports'],
    ['an import of a command', 'canvas/layout-pin.ts', `export * from '../api/call/read.js';`, 'no-restricted-imports'],
    ['wasm/ in the core', 'api/core/fence.ts', `export * from '../../wasm/vulkan.js';`, 'no-restricted-imports'],
    ['the DOM in surface/', 'surface/images.ts', `export const { body } = document;`, 'no-restricted-globals'],
  ];
  for (const [title, file, line, rule] of FAULTS) {
    it(`forbids ${title}`, async () => {
      expect(await rulesBrokenBy(file, '')).to.deep.equal([]);
      expect(await rulesBrokenBy(file, line)).to.deep.equal([rule]);
    });
  }
});
