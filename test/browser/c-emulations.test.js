import { expect } from 'chai';
import { createGraphics } from 'webgpu-wsi/graphics';
import { titlesIn } from '../support/c-cases.js';
import { runProgram } from '../support/c-page.js';
import { replace, spy, test } from '../support/scope.js';

const titles = titlesIn(await (await fetch('/test/scenes/emulations.c')).text());
const run = async (program, title, options) =>
  (await runProgram(`../scenes/${program}.wasm`, { args: [title], ...options })).lines;

describe('Emulations:', () => {
  for (const title of titles)
    test(title, async () => expect((await run('emulations', title)).at(-1)).to.equal(`ok ${title}`));

  test('a pipeline that needs none binds nothing of the driver, and its pass has no queries', async () => {
    const layouts = spy(GPUDevice.prototype, 'createBindGroupLayout');
    const passes = spy(GPUCommandEncoder.prototype, 'beginRenderPass');
    await run('conventions', 'Y points down');
    const types = layouts.flatMap(([{ entries }]) => entries.map(({ buffer }) => buffer?.type));
    expect(new Set(types)).to.deep.equal(new Set(['uniform']));
    expect(passes.map(([descriptor]) => 'occlusionQuerySet' in descriptor))
      .to.include(false)
      .and.not.include(true);
  });

  test('a timestamp keeps its high word where the top bit of its low word is set', async () => {
    const times = BigUint64Array.of(0x5_8000_0000n, 0x6_0000_0000n, 0x6_ffff_ffffn);
    const { createBuffer } = GPUDevice.prototype;
    let source;
    let taken = 0;
    replace(GPUDevice.prototype, 'createBuffer', function ({ usage, ...rest }) {
      source ??= createBuffer.call(this, { size: 24, usage: GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST });
      this.queue.writeBuffer(source, 0, times);
      return createBuffer.call(this, { ...rest, usage: usage | GPUBufferUsage.COPY_DST });
    });
    replace(GPUCommandEncoder.prototype, 'resolveQuerySet', function (querySet, first, count, target, offset) {
      this.copyBufferToBuffer(source, 8 * taken++, target, offset, 8);
    });
    expect(await run('queries', 'timestamps are in order')).to.deep.equal(['ok timestamps are in order']);
    expect(taken).to.equal(3);
  });

  test('the same descriptors, pushed again, make no new bind group', async () => {
    const groups = spy(GPUDevice.prototype, 'createBindGroup');
    await run('bindings', 'descriptors are pushed, and those that are not stay');
    // Eight pushes combine two buffers with two images.
    expect(
      groups.filter(([{ entries }]) => entries.some(({ resource }) => resource instanceof GPUSampler)),
    ).to.have.length(4);
  });
});

describe('A claim', () => {
  const claiming = async (claim) =>
    (await run('emulations', titles.at(-1), { graphics: await createGraphics({ claim }) })).slice(0, 2);

  test('is not made by default', async () => expect(await claiming()).to.deep.equal(['reported 0 0', 'created -8 -7']));

  test('of a feature, or of an extension, reports just that', async () => {
    expect(await claiming(['descriptorIndexing'])).to.deep.equal(['reported 1 0', 'created 0 -7']);
    const extensions = [
      'VK_EXT_descriptor_indexing',
      'VK_EXT_descriptor_indexing',
      'VK_KHR_swapchain',
      'VK_KHR_spirv_1_4',
    ];
    expect(await claiming([...extensions, 'geometryShader'])).to.deep.equal(['reported 0 1', 'created -8 0']);
  });

  test('is checked', async () => {
    for (const claim of ['descriptorIndexing', ['descriptorindexing'], ['sType'], ['VK_'], [7], null]) {
      const error = await createGraphics({ claim }).catch((reason) => reason);
      expect(error, String(claim))
        .to.be.instanceOf(TypeError)
        .with.property('message')
        .that.matches(/^claim /);
    }
  });
});
