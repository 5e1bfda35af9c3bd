/** What makes a pattern cheap, in counts. The benchmark has the times. */
import { expect } from 'chai';
import { createGraphics } from 'webgpu-wsi/graphics';
import { bytesHeld } from '../bench/costs.js';
import { runProgram } from '../support/c-page.js';
import { spy, test } from '../support/scope.js';

/** Runs some work of the benchmark's so many times. */
function repeat(program, work, size, times, options) {
  const bench = { beginFrame() {}, endFrame: () => Number(--times > 0) };
  return runProgram(`../scenes/${program}.wasm`, { args: [work, String(size)], imports: { bench }, ...options });
}

describe('From C,', () => {
  for (const [work, title, plays, bundles] of [
    ['objects', 'a frame with the same draws as the last keeps its bundle', 1, 1],
    ['reordered', 'a frame with other draws than the last makes no bundle', 6, 0],
  ]) {
    test(title, async () => {
      const [played, bundled] = [GPURenderPassEncoder, GPURenderBundleEncoder].map(({ prototype }) =>
        spy(prototype, 'drawIndexed'),
      );
      await repeat('bench', work, 40, 6);
      expect([played.length, bundled.length]).to.deep.equal([40 * plays, 40 * bundles]);
    });
  }

  test('the push constants of many draws go up packed', async () => {
    const writes = spy(GPUQueue.prototype, 'writeBuffer');
    await repeat('bench', 'objects', 2000, 1);
    const bytes = writes.map(([, , data, , count]) => (count ?? data.byteLength) * (data.BYTES_PER_ELEMENT ?? 1));
    expect(bytes.reduce((sum, each) => sum + each)).to.be.within(2000 * 36, 2000 * 100);
  });

  test('one call for many pipelines translates one shader in a task', async () => {
    const channel = new MessageChannel();
    let inTask = 0;
    let most = 0;
    let all = 0;
    channel.port1.onmessage = () => (inTask = 0);
    const onShader = () => {
      most = Math.max(most, ++inTask);
      all = all + 1;
      channel.port2.postMessage(0);
    };
    const blocking = spy(GPUDevice.prototype, 'createRenderPipeline');
    await repeat('bench-costs', 'oneCall', 8, 1, { graphics: await createGraphics({ onShader }) });
    channel.port1.close();
    expect([most, all, blocking.length]).to.deep.equal([1, 9, 0]);
  });

  test('words that alternate with those of a pending batch go up in one piece', async () => {
    const writes = spy(GPUQueue.prototype, 'writeBuffer');
    await runProgram('../scenes/frames.wasm', { args: ['the host and a pending batch write alternate words'] });
    // The scene's own updates take most of these. Each of its three rounds changes 4,096 words.
    expect(writes.length).to.be.below(100);
  });

  test('many ranges of a buffer are read back through one', async () => {
    const maps = spy(GPUBuffer.prototype, 'mapAsync');
    await runProgram('../scenes/frames.wasm', { args: ['many ranges of one buffer are read back'] });
    expect(maps).to.have.length(1);
  });

  test('uneven rows are uploaded with no shader', async () => {
    const passes = spy(GPUCommandEncoder.prototype, 'beginComputePass');
    await repeat('bench-costs', 'uploadTexture', 100, 1);
    expect(passes).to.have.length(0);
  });

  test('read-backs leave at most 32 MiB behind', async () =>
    expect(await bytesHeld('readBack', 7)).to.be.within(1, 32 << 20));
});
