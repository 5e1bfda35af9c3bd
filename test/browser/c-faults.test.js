import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import { createGraphics } from 'webgpu-wsi/graphics';
import { controlHeadlessSurface } from 'webgpu-wsi/testing';
import { titlesIn } from '../support/c-cases.js';
import { runProgram, startProgram, SUSPENSIONS } from '../support/c-page.js';
import { useDefaultAdapter } from '../support/default-adapter.js';
import { spy, test } from '../support/scope.js';

const titles = titlesIn(await (await fetch('/test/scenes/faults.c')).text());
const [tooManyBytes, unasked] = titles.splice(-2);

/** What the page does for each word that the program prints before a handle. */
const ACTIONS = {
  lose: (device) => vk.vkGetGPUDeviceWEB(device).destroy(),
  close: (surface) => controlHeadlessSurface(surface).lose(),
  // No small allocation can be made to fail, so a large one fails in its place, where no call is waiting for it.
  starve: (device) =>
    vk
      .vkGetGPUDeviceWEB(device)
      .createTexture({ size: [8192, 8192, 6], format: 'rgba8unorm', usage: GPUTextureUsage.COPY_DST }),
};
const onLine = ([word, handle], host) => ACTIONS[word]?.(host.object(BigInt(handle)));

async function run(title, options, ending = '.wasm') {
  const { lines } = await runProgram(`../scenes/faults${ending}`, { args: [title], onLine, ...options });
  expect(lines.at(-1)).to.match(/^ok/);
  return lines.join('\n');
}

describe('In graphics,', () => {
  for (const title of titles) test(title, () => run(title));

  test('creation waits under Asyncify too', () =>
    run('a pipeline that the browser refuses is not created', {}, SUSPENSIONS.Asyncify));

  test(tooManyBytes, async () => {
    await useDefaultAdapter();
    await run(tooManyBytes);
  });

  test(`${unasked}, which only the validation layer reports`, async () => {
    expect(await run(unasked)).not.to.include('samplerAnisotropy');
    expect(await run(unasked, { layers: ['VK_LAYER_WEB_validation'] })).to.include('samplerAnisotropy is not enabled');
  });

  test('WGSL that the browser refuses is named, with its words', async () => {
    const graphics = await createGraphics({ translate: () => 'fn broken( {}' });
    const { exited, lines } = await startProgram('../scenes/conventions.wasm', { args: ['Y points down'], graphics });
    expect(await exited).to.equal(1);
    expect(lines.join('\n')).to.match(/The vertex shader is refused by the browser: .*expected/s);
  });

  test('pipelines with the same shaders share their translations, whatever their modules', async () => {
    const stages = [];
    const pipelines = spy(GPUDevice.prototype, 'createRenderPipelineAsync');
    const graphics = await createGraphics({ onShader: ({ stage }) => stages.push(stage) });
    await runProgram('../scenes/pipelines.wasm', { args: ['colours are blended'], graphics });
    expect(pipelines.length).to.be.above(4);
    expect(stages).to.deep.equal(['vertex', 'fragment']);
  });

  test("the GPUQueue's methods stay the browser's own", async () => {
    let own;
    const look = ([word, handle], host) => {
      if (word === 'device') own = Object.getOwnPropertyNames(vk.vkGetGPUDeviceWEB(host.object(BigInt(handle))).queue);
    };
    await runProgram('observed.wasm', { args: ['formats'], onLine: look });
    expect(own).to.deep.equal([]);
  });
});
