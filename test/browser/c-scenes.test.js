import { expect } from 'chai';
import { createGraphics } from 'webgpu-wsi/graphics';
import { FAST_PATHS } from '../../dist/wasm/fast-paths.js';
import { titlesIn } from '../support/c-cases.js';
import { runProgram, startProgram } from '../support/c-page.js';
import { useDefaultAdapter } from '../support/default-adapter.js';
import { compareScenes, differences, readKept, readScenes } from '../support/scenes.js';
import { spy, test } from '../support/scope.js';

const kept = await (await fetch('/test/scenes/lavapipe.json')).json();
for (const program of Object.keys(kept)) kept[program] = await readKept(kept[program]);
const [conventions] = kept.conventions;

async function runScenes(program, options) {
  const { exited, lines } = await startProgram(`../scenes/${program}.wasm`, options);
  return { outcome: await exited.catch(String), lines };
}

for (const [program, scenes] of Object.entries(kept)) {
  describe(`As on lavapipe, in ${program}.c`, () => compareScenes(scenes, () => runScenes(program)));

  describe(`With default limits and no features, in ${program}.c`, () =>
    compareScenes(scenes, () => useDefaultAdapter().then(() => runScenes(program))));
}

// A trace turns the fast paths off.
describe('Through the marshaller alone,', () => {
  const traced = new Set();
  const trace = (line) => traced.add(line.split('(')[0]);
  for (const program of ['descriptors', 'draws', 'vertices'])
    describe(`in ${program}.c`, () => compareScenes(kept[program], () => runScenes(program, { trace })));

  describe('those programs', () =>
    it('have called each command that has a fast path', () => {
      const fast = Object.keys(FAST_PATHS);
      expect(fast).to.include('vkCmdDraw');
      expect([...traced]).to.include.members(fast);
    }));
});

const refusals = titlesIn(await (await fetch('/test/scenes/refusals.c')).text());

describe('Graphics refuses:', () => {
  for (const title of refusals) {
    test(title, async () => {
      const { lines } = await runProgram('../scenes/refusals.wasm', { args: [title] });
      expect(lines.at(-1)).to.equal(`ok ${title}`);
    });
  }
});

describe('createGraphics', () => {
  const { title } = conventions;

  async function drawWith(translate) {
    const graphics = await createGraphics({ translate });
    const { exited, lines } = await startProgram('../scenes/conventions.wasm', { args: [title], graphics });
    await exited;
    return lines;
  }

  for (const [habit, edit] of [
    ['turns Y over', (wgsl) => wgsl],
    ['leaves Y alone', (wgsl) => wgsl.replace(/^.*\.y = -.*$/gm, '')],
  ]) {
    test(`draws the same picture with a translator that ${habit}`, async () => {
      const naga = await import('naga-wasm');
      await naga.init();
      const lines = await drawWith((source) => edit(naga.translate({ from: 'spirv', to: 'wgsl', source })));
      expect(differences((await readScenes(lines))[0], conventions)).to.deep.equal([]);
    });
  }

  test('passes on why a translator has failed', async () => {
    const lines = await drawWith(() => {
      throw new Error('out of ink');
    });
    expect(lines.join('\n')).to.match(/vertex shader cannot be translated: the translator says: out of ink/);
    expect((await drawWith(async () => '')).join('\n')).to.include('translate has returned no string');
  });

  test('rejects a translator that is no function', async () => {
    const error = await createGraphics({ translate: 'naga' }).catch((reason) => reason);
    expect(error).to.be.instanceOf(TypeError);
  });
});

describe('A submit', () => {
  test('uploads what its draws reach, and not the megabytes around that', async () => {
    const writes = spy(GPUQueue.prototype, 'writeBuffer');
    const args = ['draws take their parts of one large mapped buffer'];
    await runProgram('../scenes/draws.wasm', { args });
    const sizes = writes.map(([, , data, , count]) => count * (data.BYTES_PER_ELEMENT ?? 1));
    expect(sizes.reduce((all, size) => all + size)).to.be.within(100, 10_000);
  });
});
