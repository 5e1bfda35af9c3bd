/** What a program for WebGPU would write in place of large points and of a border, as `test/scenes/bench.c` draws them. */

const SIDE = 512;
const FORMAT = 'rgba8unorm';
const CODE = `
  struct Corner { @builtin(position) position: vec4f, @location(0) uv: vec2f }
  const CORNERS = array(vec2f(0, 0), vec2f(1, 0), vec2f(0, 1), vec2f(0, 1), vec2f(1, 0), vec2f(1, 1));
  fn square(centre: vec2f, uv: vec2f) -> Corner { return Corner(vec4f(centre + (uv - 0.5) * 8 / ${SIDE}, 0.5, 1), uv); }

  @vertex fn instanced(@builtin(vertex_index) index: u32, @location(0) centre: vec2f) -> Corner {
    return square(centre, vec2f(f32(index & 1), f32(index >> 1)));
  }
  @group(0) @binding(0) var<storage> centres: array<vec2f>;
  @vertex fn fetched(@builtin(vertex_index) index: u32) -> Corner { return square(centres[index / 6], CORNERS[index % 6]); }
  @fragment fn sprite(corner: Corner) -> @location(0) vec4f { return vec4f(corner.uv, 0, 1); }

  @group(0) @binding(1) var image: texture_2d<f32>;
  @group(0) @binding(2) var linear: sampler;
  @vertex fn cover(@builtin(vertex_index) index: u32) -> Corner {
    return Corner(vec4f(CORNERS[index] * 2 - 1, 0.5, 1), CORNERS[index]);
  }
  @fragment fn bordered(corner: Corner) -> @location(0) vec4f {
    let at = corner.uv * 2 - 0.5;
    let within = saturate(min(at, 1 - at) * vec2f(textureDimensions(image)) + 0.5);
    return mix(vec4f(1), textureSample(image, linear, at), within.x * within.y);
  }`;

function createCentres(gpu, count) {
  const usage = GPUBufferUsage.VERTEX | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
  const buffer = gpu.createBuffer({ size: 8 * count, usage });
  gpu.queue.writeBuffer(
    buffer,
    0,
    Float32Array.from({ length: 2 * count }, (_, at) => ((at * (at % 2 ? 613 : 389)) % 1999) / 1000 - 1),
  );
  return buffer;
}

/** Each gives its entry points, what it binds, and its draws. */
export const EMULATIONS = {
  'instanced points'(gpu, count) {
    const centres = createCentres(gpu, count);
    const buffers = [
      { arrayStride: 8, stepMode: 'instance', attributes: [{ shaderLocation: 0, format: 'float32x2', offset: 0 }] },
    ];
    const draw = (pass) => {
      pass.setVertexBuffer(0, centres);
      pass.draw(4, count);
    };
    return { vertex: { entryPoint: 'instanced', buffers }, fragment: 'sprite', topology: 'triangle-strip', draw };
  },
  'fetched points': (gpu, count) => ({
    vertex: { entryPoint: 'fetched' },
    fragment: 'sprite',
    entries: [{ binding: 0, resource: { buffer: createCentres(gpu, count) } }],
    draw: (pass) => pass.draw(6 * count),
  }),
  border: (gpu, count) => ({
    vertex: { entryPoint: 'cover' },
    fragment: 'bordered',
    entries: [
      {
        binding: 1,
        resource: gpu
          .createTexture({ size: [16, 16], format: FORMAT, usage: GPUTextureUsage.TEXTURE_BINDING })
          .createView(),
      },
      { binding: 2, resource: gpu.createSampler({ magFilter: 'linear', minFilter: 'linear' }) },
    ],
    draw(pass) {
      for (let draw = 0; draw < count; draw++) pass.draw(6);
    },
  }),
};

/** Draws one of them in each frame, and waits for the GPU between frames. */
export async function emulateByHand(work, size, { beginFrame, endFrame }) {
  const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
  gpu.pushErrorScope('validation');
  const { vertex, fragment, topology, entries, draw } = EMULATIONS[work](gpu, size);
  const module = gpu.createShaderModule({ code: CODE });
  const pipeline = gpu.createRenderPipeline({
    layout: 'auto',
    vertex: { module, ...vertex },
    primitive: { topology },
    fragment: { module, entryPoint: fragment, targets: [{ format: FORMAT }] },
  });
  const group = entries && gpu.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const view = gpu
    .createTexture({ size: [SIDE, SIDE], format: FORMAT, usage: GPUTextureUsage.RENDER_ATTACHMENT })
    .createView();
  do {
    await gpu.queue.onSubmittedWorkDone();
    beginFrame();
    const encoder = gpu.createCommandEncoder();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    if (group) pass.setBindGroup(0, group);
    draw(pass);
    pass.end();
    gpu.queue.submit([encoder.finish()]);
  } while (endFrame());
  const error = await gpu.popErrorScope();
  await gpu.queue.onSubmittedWorkDone();
  gpu.destroy();
  if (error) throw new Error(error.message);
}
