import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import * as c from '../../dist/registry/c/constants.js';
import { IMAGE_FORMATS, VERTEX_FORMATS } from '../../dist/physical/format-table.js';
import { runProgram } from '../support/c-page.js';
import { screenshot } from '../support/page.js';
import { test } from '../support/scope.js';

describe('Graphics', () => {
  const FORMATS = { B8G8R8A8_UNORM: 51, R8G8B8A8_SRGB: 124, R16G16B16A16_SFLOAT: 51 };
  const USAGES = { transfers: 0, 'transfers and rendering': vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT };

  for (const [format, red] of Object.entries(FORMATS)) {
    for (const [purpose, usage] of Object.entries(USAGES)) {
      test(`clears an image of ${format} for ${purpose}, at each submit of one buffer`, async () => {
        let gpu;
        const onLine = ([word, handle], host) => {
          const object = host.object(BigInt(handle));
          if (word === 'device') gpu = vk.vkGetGPUDeviceWEB(object);
          else gpu.queue.writeTexture({ texture: object, origin: [4, 4] }, new Uint8Array(8), {}, [1, 1]);
        };
        const args = ['clears', vk[`VK_FORMAT_${format}`], usage | vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT].map(String);
        await runProgram('observed.wasm', { args, onLine });
        const [r, ...rest] = (await screenshot()).at(4, 4);
        expect(r).to.be.closeTo(red, 1);
        expect(rest).to.deep.equal([255, 0, 255]);
      });
    }
  }

  for (const usage of ['TRANSFER_DST', 'COLOR_ATTACHMENT']) {
    test(`blits and copies to a swapchain's image that has only ${usage}`, async () => {
      await runProgram('observed.wasm', { args: ['blits', String(vk[`VK_IMAGE_USAGE_${usage}_BIT`])] });
      const picture = await screenshot();
      expect([1, 2, 5, 6, 8].map((at) => picture.at(at, at)[1])).to.deep.equal([0, 255, 255, 0, 255]);
    });
  }

  test("shows what is drawn to images that are bound to the swapchain's", async () => {
    await runProgram('aliases.wasm', { args: ['draws'] });
    expect((await screenshot()).at(4, 4)).to.deep.equal([0, 255, 255, 255]);
  });

  test("refuses an image that is unlike the swapchain's, or has outlived it", async () =>
    expect((await runProgram('aliases.wasm', { args: ['refusals'] })).lines).to.deep.equal(['ok refusals']));

  test('takes flags from the structs of VK_KHR_extended_flags', () => runProgram('observed.wasm', { args: ['flags'] }));

  test("passes WebGPU's errors to the program, with the debug name", async () => {
    let view;
    await runProgram('observed.wasm', {
      args: ['error'],
      onLine: ([, id], host) => (view ??= host.object(BigInt(id))),
    });
    expect(view).to.be.instanceOf(GPUTextureView);
  });
});

describe('The queries of a C program', () => {
  async function ask() {
    const { host, lines } = await runProgram('observed.wasm', { args: ['formats'] });
    const [[device], limits, ...formats] = lines.map((line) => line.split(' ').slice(1).map(Number));
    const gpu = vk.vkGetGPUDeviceWEB(host.object(device));
    const accepts = async (attempt) => {
      gpu.pushErrorScope('validation');
      attempt();
      return !(await gpu.popErrorScope());
    };
    return { gpu, limits, formats, accepts };
  }

  test('give the limits of its device', async () => {
    const { gpu, limits } = await ask();
    const names = ['maxTextureDimension2D', 'maxStorageBufferBindingSize', 'maxComputeWorkgroupStorageSize'];
    names.push('maxStorageBuffersPerShaderStage', 'minUniformBufferOffsetAlignment');
    expect(limits).to.deep.equal(names.map((name) => gpu.limits[name]));
  });

  test('say of each image format exactly what its device accepts', async () => {
    const { gpu, formats, accepts } = await ask();
    const images = formats.filter(([, features]) => features);
    expect(images.length).to.be.above(40);
    for (const [format, features, , sampleCounts] of images) {
      const { texture, block, bytes } = IMAGE_FORMATS.get(format);
      const create = (usage, sampleCount) => gpu.createTexture({ format: texture, size: block, usage, sampleCount });
      const { RENDER_ATTACHMENT, STORAGE_BINDING, TEXTURE_BINDING, COPY_DST } = GPUTextureUsage;
      const filter = () => {
        const layout = gpu.createBindGroupLayout({ entries: [{ binding: 0, visibility: 2, texture: {} }] });
        gpu.createBindGroup({ layout, entries: [{ binding: 0, resource: create(TEXTURE_BINDING).createView() }] });
      };
      const blend = () => {
        const module = gpu.createShaderModule({
          code: `@vertex fn v() -> @builtin(position) vec4f { return vec4f(); }
            @fragment fn f() -> @location(0) vec4f { return vec4f(); }`,
        });
        const targets = [{ format: texture, blend: { color: {}, alpha: {} } }];
        gpu.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment: { module, targets } });
      };
      const write = (size) => () =>
        gpu.queue.writeTexture({ texture: create(COPY_DST) }, new Uint8Array(size), {}, block);
      const attachment = c.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | c.VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
      const claims = {
        sampled: [features & c.VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT, () => create(TEXTURE_BINDING)],
        storage: [features & c.VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT, () => create(STORAGE_BINDING)],
        attachment: [features & attachment, () => create(RENDER_ATTACHMENT)],
        filter: [features & c.VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT, filter],
        blend: [features & c.VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT, blend],
        // Depth and stencil are copied by drawing, which the scenes test.
        ...(!texture.includes('depth') && { copy: [features & c.VK_FORMAT_FEATURE_TRANSFER_DST_BIT, write(bytes)] }),
        'copy of too few bytes': [false, write(bytes - 1)],
        // Vulkan has one limit for all integer formats, and WebGPU multisamples only some.
        ...(!texture.endsWith('int') && { samples: [sampleCounts & 4, () => create(RENDER_ATTACHMENT, 4)] }),
      };
      const verdicts = await Promise.all(Object.values(claims).map(([, attempt]) => accepts(attempt)));
      Object.entries(claims).forEach(([name, [isClaimed]], index) =>
        expect(verdicts[index], `${name} of ${texture}`).to.equal(!!isClaimed),
      );
    }
  });

  test('list vertex formats that its device accepts', async () => {
    const { gpu, formats, accepts } = await ask();
    const listed = formats
      .filter(([, , features]) => features & c.VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT)
      .map(([format]) => VERTEX_FORMATS.get(format));
    expect(listed).to.include.members(['float32x3', 'unorm8x4', 'sint16x2', 'float16x4', 'uint32']);
    const module = gpu.createShaderModule({ code: '@vertex fn v() -> @builtin(position) vec4f { return vec4f(); }' });
    for (const format of listed) {
      const buffers = [{ arrayStride: 16, attributes: [{ format, offset: 0, shaderLocation: 0 }] }];
      const descriptor = { layout: 'auto', vertex: { module, buffers }, depthStencil: { format: 'stencil8' } };
      expect(await accepts(() => gpu.createRenderPipeline(descriptor)), format).to.equal(true);
    }
  });
});
