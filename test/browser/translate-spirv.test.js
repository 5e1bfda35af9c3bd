import { expect } from 'chai';
import { translateSpirv } from 'webgpu-wsi/graphics';
import { quad, SIDE, spirvOf } from '../support/drawing.js';
import { getSharedGpu } from '../support/rig.js';
import { rejection, test, verify } from '../support/scope.js';

const translate = (name, options) => translateSpirv(spirvOf(name), options);
const NAMES = Object.keys(await (await fetch('/test/scenes/shaders/compiled.json')).json());

/** A program that draws with WebGPU, and knows of its shaders only what `translateSpirv` says. */
async function openPort() {
  const gpu = await getSharedGpu();
  gpu.pushErrorScope('validation');
  verify(async () => expect((await gpu.popErrorScope())?.message).to.equal(undefined));
  const { COPY_DST, COPY_SRC, MAP_READ, STORAGE, UNIFORM } = GPUBufferUsage;

  const bufferOf = (data, size = data.byteLength) => {
    const buffer = gpu.createBuffer({ size, usage: COPY_DST | COPY_SRC | STORAGE | UNIFORM });
    gpu.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
  const viewOf = (...texels) => {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = gpu.createTexture({ size: [1, texels.length], format: 'rgba8unorm', usage });
    gpu.queue.writeTexture({ texture }, Uint8Array.from(texels.flat()), { bytesPerRow: 4 }, [1, texels.length]);
    return texture.createView();
  };

  /** The layout of some stages, and what binds its groups. */
  const bind = (stages, constants, resourceOf, driverValueOf) => {
    const groups = [];
    const push = new Uint8Array(1024);
    push.set(new Uint8Array(constants.buffer));
    for (const { pushConstants } of stages)
      for (const value of pushConstants?.driverValues ?? [])
        new Uint32Array(push.buffer)[value.offset / 4] = driverValueOf(value);
    for (const { descriptors, pushConstants } of stages) {
      for (const each of [...descriptors, pushConstants ?? []].flat()) {
        const { group, layout } = each;
        const resource = each.kind ? resourceOf(each) : bufferOf(push.slice(0, layout.buffer.minBindingSize));
        (groups[group] ??= []).push({
          ...layout,
          resource: resource instanceof GPUBuffer ? { buffer: resource } : resource,
        });
      }
    }
    const bindGroupLayouts = groups.map((entries) => gpu.createBindGroupLayout({ entries }));
    const setGroups = (pass) =>
      groups.forEach((entries, at) =>
        pass.setBindGroup(at, gpu.createBindGroup({ layout: bindGroupLayouts[at], entries })),
      );
    return { layout: gpu.createPipelineLayout({ bindGroupLayouts }), setGroups };
  };
  const stageOf = ({ wgsl }) => ({ module: gpu.createShaderModule({ code: wgsl }) });
  const readBack = async (encoder, copy) => {
    const buffer = gpu.createBuffer({ size: 256 * SIDE, usage: COPY_DST | MAP_READ });
    copy(buffer);
    gpu.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return buffer.getMappedRange();
  };

  async function draw([vertex, fragment], { constants = Uint8Array.of(), resourceOf, driverValueOf, count = 6 }) {
    const format = 'rgba8unorm';
    const { layout, setGroups } = bind([vertex, fragment], constants, resourceOf, driverValueOf);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const texture = gpu.createTexture({ size: [SIDE, SIDE], format, usage });
    const encoder = gpu.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(
      gpu.createRenderPipeline({
        layout,
        vertex: stageOf(vertex),
        fragment: { ...stageOf(fragment), targets: [{ format }] },
      }),
    );
    setGroups(pass);
    pass.draw(count);
    pass.end();
    const bytes = await readBack(encoder, (buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, [SIDE, SIDE]),
    );
    return (x, y) => [...new Uint8Array(bytes, 256 * y + 4 * x, 4)];
  }

  async function dispatch(stage, buffers, constants = Uint8Array.of()) {
    const sizeOf = ({ descriptor }) => buffers[descriptor.binding].size;
    const { layout, setGroups } = bind([stage], constants, ({ binding }) => buffers[binding], sizeOf);
    const encoder = gpu.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(gpu.createComputePipeline({ layout, compute: stageOf(stage) }));
    setGroups(pass);
    pass.dispatchWorkgroups(1);
    pass.end();
    const { size } = buffers[0];
    return [
      ...new Uint32Array(
        await readBack(encoder, (buffer) => encoder.copyBufferToBuffer(buffers[0], 0, buffer, 0, size)),
        0,
        size / 4,
      ),
    ];
  }

  return { gpu, bufferOf, viewOf, draw, dispatch, sampler: gpu.createSampler() };
}

const placesOf = ({ descriptors }) =>
  descriptors.map(
    ({ set, binding, element, kind, group, layout }) =>
      `${set}.${binding}[${element}] ${kind}: ${group}.${layout.binding}`,
  );

describe('translateSpirv', () => {
  test('gives a combined image sampler two bindings, and push constants a uniform buffer', async () => {
    const { bufferOf, viewOf, draw, sampler } = await openPort();
    const stages = [await translate('quad.vert'), await translate('pushed.frag')];
    expect(placesOf(stages[1])).to.have.members(['0.0[0] uniform: 0.0', '0.2[0] image: 0.2', '0.2[0] sampler: 0.700']);
    expect(stages[0].pushConstants).to.deep.equal({
      group: 0,
      layout: { binding: 399, visibility: GPUShaderStage.VERTEX, buffer: { type: 'uniform', minBindingSize: 48 } },
      driverValues: [],
    });
    const resources = {
      sampler,
      uniform: bufferOf(Float32Array.of(1, 1, 0, 1)),
      image: viewOf([255, 0, 255, 255], [0, 255, 255, 255]),
    };
    const at = await draw(stages, {
      constants: quad([-1, -1, 1, 0], [0, 0, 0, 0]),
      resourceOf: ({ kind }) => resources[kind],
    });
    expect([at(0, 1), at(0, 6), at(0, 9)]).to.deep.equal([
      [255, 0, 0, 255],
      [0, 255, 0, 255],
      [0, 0, 0, 0],
    ]);
  });

  test('keeps Y up if it is told to, and puts push constants where it is told to', async () => {
    const { draw } = await openPort();
    const vertex = await translate('quad.vert', { flipY: false, pushConstants: { group: 0, binding: 3 } });
    expect(vertex.pushConstants.layout.binding).to.equal(3);
    const at = await draw([vertex, await translate('plain.frag')], { constants: quad([-1, -1, 1, 0], [1, 0, 0, 1]) });
    expect([at(0, 1), at(0, 9)]).to.deep.equal([
      [0, 0, 0, 0],
      [255, 0, 0, 255],
    ]);
  });

  test('gives each element of an array a binding', async () => {
    const { viewOf, draw, sampler } = await openPort();
    const fragment = await translate('arrays.frag');
    expect(placesOf(fragment).filter((place) => /: 0\.\d$/.test(place))).to.have.members([
      '0.2[0] image: 0.2',
      '0.5[0] image: 0.5',
      '0.7[0] sampler: 0.7',
    ]);
    const resourceOf = ({ kind, binding, element }) =>
      kind === 'sampler' ? sampler : viewOf(new Array(4).fill(10 * binding + element));
    const at = await draw([await translate('quad.vert'), fragment], {
      constants: quad([-1, -1, 1, 1], [0, 0, 0, 0]),
      resourceOf,
    });
    expect(at(5, 5)).to.deep.equal([20, 21, 50, 255]);
  });

  test('links a vertex shader to its fragment shader, or to none', async () => {
    const { draw } = await openPort();
    const fragment = await translate('varyings.frag');
    const pixels = [];
    for (const options of [{}, { fragment }])
      pixels.push((await draw([await translate('varyings.vert', options), fragment], { count: 3 }))(0, 0));
    expect(pixels.map(([, , blue]) => blue)).to.deep.equal([104, 104]);
    // At location 1, this vertex shader has an input and no output.
    const textured = await translate('textured.frag');
    const countIn = async (options) => (await translate('mesh.vert', options)).wgsl.match(/@location\(1\)/g).length;
    expect([await countIn(), await countIn({ fragment: textured })]).to.deep.equal([1, 2]);
  });

  test('applies specialisation constants, and says which lengths a shader must be told', async () => {
    const { bufferOf, dispatch } = await openPort();
    const specializationInfo = { pMapEntries: [{ constantID: 2, size: 4 }], pData: Uint32Array.of(5) };
    const special = await translate('constants.comp', { specializationInfo });
    expect((await dispatch(special, [bufferOf(Uint32Array.of(0, 1), 48)]))[4]).to.equal(1 << 5);

    const lengths = await translate('lengths.comp');
    expect([lengths.stage, lengths.workgroupSize]).to.deep.equal(['compute', [1, 1, 1]]);
    const buffers = [20, 48, 16].map((size) => bufferOf(Uint32Array.of(), size));
    expect(await dispatch(lengths, buffers, Uint32Array.of(1))).to.deep.equal([0, 2, 3, 5, 2]);
    const { driverValues } = (await translate('parameters.vert')).pushConstants;
    expect(driverValues.map(({ kind }) => kind)).to.have.members(['baseVertex', 'baseInstance', 'drawIndex']);
  });

  test('gives for each shader of the scenes WGSL that the browser takes with its layout, or names what WebGPU lacks', async () => {
    const { gpu } = await openPort();
    const refused = [];
    for (const name of NAMES) {
      const stage = await translate(name).catch(({ message }) => void refused.push(message));
      // These need a feature of the device, or more of it than the default.
      if (!stage || /^enable /m.test(stage.wgsl) || /^(roomy|five|sets|eight|bindless)/.test(name)) continue;
      const module = gpu.createShaderModule({ label: name, code: stage.wgsl });
      if (stage.stage !== 'compute') continue;
      const all = [...stage.descriptors, stage.pushConstants ?? []].flat();
      const entriesOf = (index) => all.filter(({ group }) => group === index).map(({ layout }) => layout);
      const bindGroupLayouts = [0, 1, 2, 3].map((index) => gpu.createBindGroupLayout({ entries: entriesOf(index) }));
      gpu.createComputePipeline({
        label: name,
        layout: gpu.createPipelineLayout({ bindGroupLayouts }),
        compute: { module },
      });
    }
    expect(refused.length).to.be.below(NAMES.length / 5);
    for (const message of refused)
      expect(message).to.match(
        /^The shader cannot be translated: it (has a texel buffer|needs \w+, which|uses .*, which WebGPU)/,
      );
  });

  test('rejects bad arguments with a TypeError, and a bad shader with an Error', async () => {
    const words = spirvOf('quad.vert');
    const cases = [
      ['#version 450', {}, /^words is "#version 450". Pass a typed array/],
      [new TextEncoder().encode('#version 450\n'), {}, /^words is not a SPIR-V module but text/],
      [new Uint8Array(), {}, /^words is empty/],
      [words, null, /^options is null/],
      [words, { stage: 'fragment' }, /entry points vertex "main". Choose one of them/],
      [words, { entryPoint: 'other' }, /entry points vertex "main"/],
      [words, { flipY: 'no' }, /^flipY is "no"/],
      [words, { fragment: {} }, /^fragment is an object/],
      [words, { translate: 1 }, /^translate is 1/],
      [words, { pushConstants: { group: -1 } }, /^pushConstants.group is -1/],
      [words, { specializationInfo: { pMapEntries: [{ size: 4 }] } }, /pMapEntries is 4 bytes from 0, of 0/],
    ];
    for (const [code, options, pattern] of cases) {
      const error = await rejection(translateSpirv(code, options));
      expect([error.name, error.message], pattern).to.satisfy(
        ([name, message]) => name === 'TypeError' && pattern.test(message),
        error.message,
      );
    }
    const clash = await rejection(translate('lengths.comp', { pushConstants: { group: 0, binding: 1 } }));
    expect(clash.message).to.match(/^pushConstants is the place of the descriptor at set 0, binding 1/);
    const cut = await rejection(translateSpirv(words.subarray(0, 400)));
    expect([cut.name, cut.message.split(':')[0]]).to.deep.equal(['Error', 'The shader cannot be translated']);
  });
});
