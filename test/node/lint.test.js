import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import { ROOT } from '../../tools/browser/server.ts';
import { writeFiles } from '../support/command.js';

describe('The check of imports', () => {
  /** Each is an import of one file by another, with the rule that it breaks. */
  const IMPORTS = [
    ['surface/a', 'canvas/b', 'one-way'],
    ['api/core/c', 'wasm/d', 'one-way'],
    ['graphics/memory/e', 'graphics/recording/f', 'one-way'],
    ['graphics/commands/g', 'wasm/h', 'one-way'],
    ['wasm/i', 'graphics/memory/j', 'host-without-graphics'],
    ['presenter/k', 'device/l', 'presenter-on-public-api'],
    ['wasm/m', 'validation/n', 'optional-entry-point'],
    ['device/o', 'device/p', 'no-circle'],
    ['device/p', 'device/o', 'no-circle', 'type'],
    ['graphics/recording/q', 'graphics/memory/r'],
    ['wasm/s', 'graphics/memory/t', undefined, 'type'],
  ];

  it('finds each import that runs the wrong way, a circle of types too, and no other', () => {
    const cwd = mkdtempSync(join(tmpdir(), 'webgpu-wsi-'));
    const files = Object.fromEntries(IMPORTS.map(([, to]) => [`src/${to}.ts`, 'export class A {}']));
    for (const [from, to, , type = ''] of IMPORTS)
      files[`src/${from}.ts`] =
        `import ${type} { A } from './${posix.relative(posix.dirname(from), to)}.js'; export { A };`;
    writeFiles(cwd, files);
    const args = ['src', '--config', join(ROOT, '.dependency-cruiser.mjs'), '--output-type', 'json'];
    const { stdout } = spawnSync(join(ROOT, 'node_modules/.bin/depcruise'), args, { cwd, encoding: 'utf8' });
    rmSync(cwd, { recursive: true });
    const found = JSON.parse(stdout).modules.flatMap(({ source, dependencies }) =>
      dependencies.flatMap(({ rules = [] }) => rules.map(({ name }) => `${source} ${name}`)),
    );
    expect(found).to.have.members(IMPORTS.flatMap(([from, , rule]) => (rule ? `src/${from}.ts ${rule}` : [])));
  });
});

describe('ESLint', () => {
  async function rulesBrokenBy(file, line) {
    const filePath = join(ROOT, file);
    const text = readFileSync(filePath, 'utf8') + line;
    const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(text, { filePath });
    return messages.map(({ ruleId }) => ruleId);
  }

  const FAULTS = [
    ['the DOM in surface/', 'src/surface/images.ts', `export const { body } = document;`, 'no-restricted-globals'],
    ['a later file of the glue', 'native/emscripten/life.js', 'VulkanHost.get();', 'no-undef'],
  ];
  for (const [title, file, line, rule] of FAULTS) {
    it(`forbids ${title}`, async () => {
      expect(await rulesBrokenBy(file, '')).to.deep.equal([]);
      expect(await rulesBrokenBy(file, line)).to.deep.equal([rule]);
    });
  }
});
