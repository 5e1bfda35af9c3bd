/** The objects of `test/scenes/bench.c`, as hand-written WebGPU. */
const KINDS = 16;
const SLOT = 256;
const CODE = `
  struct Place { edges: vec4f, color: vec4f, depth: f32 }
  @group(0) @binding(0) var<uniform> tint: vec4f;
  @group(1) @binding(0) var<uniform> place: Place;
  @vertex fn corner(@location(0) position: vec2f) -> @builtin(position) vec4f {
    return vec4f(mix(place.edges.xy, place.edges.zw, position), place.depth * 0.8125, 1);
  }
  @fragment fn tinted() -> @location(0) vec4f { return tint; }`;

export async function objectsByHand(count, isReordered, { beginFrame, endFrame }) {
  const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
  gpu.pushErrorScope('validation');
  const bufferOf = (data, usage) => {
    const buffer = gpu.createBuffer({ size: data.byteLength, usage: GPUBufferUsage[usage] | GPUBufferUsage.COPY_DST });
    gpu.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
  const layouts = [
    { visibility: GPUShaderStage.FRAGMENT, buffer: {} },
    { visibility: GPUShaderStage.VERTEX, buffer: { hasDynamicOffset: true } },
  ].map((entry) => gpu.createBindGroupLayout({ entries: [{ binding: 0, ...entry }] }));
  const groupOf = (index, resource) =>
    gpu.createBindGroup({ layout: layouts[index], entries: [{ binding: 0, resource }] });
  const kinds = Array.from({ length: KINDS }, () => ({
    group: groupOf(0, { buffer: bufferOf(Float32Array.of(0, 1, 0, 1), 'UNIFORM') }),
    vertices: bufferOf(Float32Array.of(0, 0, 1, 0, 0, 1), 'VERTEX'),
    indices: bufferOf(Uint32Array.of(0, 1, 2), 'INDEX'),
  }));
  const data = new Float32Array((count * SLOT) / 4);
  const buffer = bufferOf(data, 'UNIFORM');
  const places = groupOf(1, { buffer, size: 48 });
  const offsets = Uint32Array.from({ length: count }, (_, object) => object * SLOT);
  const values = Float32Array.of(0, 0, 0.01, 0.01, 0, 0, 0, 1, 0.5);
  const module = gpu.createShaderModule({ code: CODE });
  const format = 'rgba8unorm';
  const pipeline = gpu.createRenderPipeline({
    layout: gpu.createPipelineLayout({ bindGroupLayouts: layouts }),
    vertex: {
      module,
      buffers: [{ arrayStride: 8, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x2' }] }],
    },
    fragment: { module, targets: [{ format }] },
  });
  const view = gpu.createTexture({ size: [16, 16], format, usage: GPUTextureUsage.RENDER_ATTACHMENT }).createView();

  let frame = 0;
  const drawFrame = () => {
    if (isReordered) frame++;
    const encoder = gpu.createCommandEncoder();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    for (let object = 0; object < count; object++) {
      const { group, vertices, indices } = kinds[(frame + object) % KINDS];
      values[4] = object;
      for (let at = 0; at < 9; at++) data[(object * SLOT) / 4 + at] = values[at];
      pass.setBindGroup(0, group);
      pass.setVertexBuffer(0, vertices);
      pass.setIndexBuffer(indices, 'uint32');
      pass.setBindGroup(1, places, offsets, object, 1);
      pass.drawIndexed(3);
    }
    pass.end();
    gpu.queue.writeBuffer(buffer, 0, data);
    gpu.queue.submit([encoder.finish()]);
  };
  do {
    await gpu.queue.onSubmittedWorkDone();
    await beginFrame();
    drawFrame();
  } while (endFrame());
  const error = await gpu.popErrorScope();
  await gpu.queue.onSubmittedWorkDone();
  gpu.destroy();
  if (error) throw new Error(error.message);
}
