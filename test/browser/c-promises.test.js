/** The queries tell the truth, on this machine's adapter and on the least that WebGPU allows. */
import { expect } from 'chai';
import { titlesIn } from '../support/c-cases.js';
import { runProgram } from '../support/c-page.js';
import { useDefaultAdapter } from '../support/default-adapter.js';
import { test } from '../support/scope.js';

const read = async (path) => (await fetch(path)).text();
const titles = titlesIn(await read('/test/scenes/promises.c'));
const required = titles.pop();
const [, section] = (await read('/docs/graphics-limits.md')).match(/## Less than Vulkan requires\n(.*?)(\n## |$)/s);
const documented = [...section.matchAll(/`(\w+)`/g)].map(([, name]) => name);

const ADAPTERS = { 'this adapter': () => undefined, 'default limits and no features': useDefaultAdapter };

async function shortfalls() {
  const { lines } = await runProgram('../scenes/promises.wasm', { args: [required] });
  return lines.flatMap((line) => line.match(/^lacks (.*)/)?.[1] ?? []);
}

for (const [adapter, prepare] of Object.entries(ADAPTERS)) {
  describe(`With ${adapter},`, () => {
    for (const title of titles) {
      test(title, async () => {
        await prepare();
        const { lines } = await runProgram('../scenes/promises.wasm', { args: [title] });
        expect(lines.at(-1)).to.equal(`ok ${title}`);
      });
    }
  });
}

describe('What Vulkan requires', () => {
  test('is there, or is in the docs', async () => expect(documented).to.include.members(await shortfalls()));

  test('is missing under default limits just where the docs say', async () => {
    await useDefaultAdapter();
    expect(await shortfalls()).to.have.members(documented);
  });
});
