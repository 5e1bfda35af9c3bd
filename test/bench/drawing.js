/** The work of `test/scenes/bench.c`, run as that, from JavaScript, and as hand-written WebGPU. */
import { EMULATIONS, emulateByHand } from './emulations.js';
import { objectsByHand } from './objects.js';
import { drawFromScript } from './script-drawing.js';
import { createAlternatingClocks, createClock, startC } from './timing.js';

const SLOT = 256;
const CODE = `
  struct Quad { edges: vec4f, color: vec4f, depth: f32 }
  struct Corner { @builtin(position) position: vec4f, @location(0) color: vec4f }
  @group(0) @binding(0) var<uniform> quad: Quad;
  const CORNERS = array(vec2f(0, 0), vec2f(1, 0), vec2f(0, 1), vec2f(0, 1), vec2f(1, 0), vec2f(1, 1));
  @vertex fn corner(@builtin(vertex_index) index: u32) -> Corner {
    return Corner(vec4f(mix(quad.edges.xy, quad.edges.zw, CORNERS[index]), quad.depth, 1), quad.color);
  }
  @fragment fn plain(corner: Corner) -> @location(0) vec4f { return corner.color; }
  @fragment fn heavy(corner: Corner) -> @location(0) vec4f {
    var value = corner.position.x;
    for (var step = 0; step < i32(corner.color.r * 255); step++) { value = sin(value + corner.position.y); }
    return vec4f(value, 0, 0, 1);
  }`;

const addCanvas = (side) =>
  document.body.appendChild(Object.assign(document.createElement('canvas'), { width: side, height: side }));

async function byHand(work, size, canvas, { beginFrame, endFrame }) {
  const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
  gpu.pushErrorScope('validation');
  const isHeavy = work === 'heavy';
  const format = 'rgba8unorm';
  const count = isHeavy ? 1 : size;
  const data = new Float32Array((count * SLOT) / 4);
  const buffer = gpu.createBuffer({ size: data.byteLength, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const layout = gpu.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.VERTEX, buffer: { hasDynamicOffset: true } }],
  });
  const group = gpu.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer, size: 48 } }] });
  const module = gpu.createShaderModule({ code: CODE });
  const pipeline = gpu.createRenderPipeline({
    layout: gpu.createPipelineLayout({ bindGroupLayouts: [layout] }),
    vertex: { module },
    fragment: { module, entryPoint: isHeavy ? 'heavy' : 'plain', targets: [{ format }] },
  });
  const picture = gpu.createTexture({ size: [16, 16], format, usage: GPUTextureUsage.RENDER_ATTACHMENT }).createView();
  const context = canvas.getContext('webgpu');
  context.configure({ device: gpu, format });

  const values = Float32Array.from(
    isHeavy ? [-1, -1, 1, 1, (size + 0.5) / 255, 0, 0, 0, 0] : [0, 0, 0.01, 0.01, 0, 0, 0, 1, 0.5],
  );
  const offsets = Uint32Array.from({ length: count }, (_, draw) => draw * SLOT);
  const upload = () => {
    for (let draw = 0; draw < count; draw++) {
      if (!isHeavy) values[4] = draw;
      for (let at = 0; at < 9; at++) data[(draw * SLOT) / 4 + at] = values[at];
    }
    gpu.queue.writeBuffer(buffer, 0, data);
  };
  const encode = (pass) => {
    pass.setPipeline(pipeline);
    for (let draw = 0; draw < count; draw++) {
      pass.setBindGroup(0, group, offsets, draw, 1);
      pass.draw(isHeavy ? 6 : 3);
    }
    return pass;
  };
  upload();
  const bundle = work === 'bundle' && encode(gpu.createRenderBundleEncoder({ colorFormats: [format] })).finish();

  const inFlight = [];
  do {
    await inFlight.at(isHeavy ? -2 : -1);
    if (isHeavy) await new Promise(requestAnimationFrame);
    await beginFrame();
    if (work === 'draws') upload();
    const encoder = gpu.createCommandEncoder();
    const view = isHeavy ? context.getCurrentTexture().createView() : picture;
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    if (bundle) pass.executeBundles([bundle]);
    else encode(pass);
    pass.end();
    gpu.queue.submit([encoder.finish()]);
  } while (endFrame() && inFlight.push(gpu.queue.onSubmittedWorkDone()));
  const error = await gpu.popErrorScope();
  await gpu.queue.onSubmittedWorkDone();
  gpu.destroy();
  if (error) throw new Error(error.message);
}

async function run([side, work, size], clock) {
  const canvas = addCanvas(128);
  if (side === 'C') await (await startC('bench', work, size, clock, canvas)).finished;
  else if (side === 'TypeScript') await drawFromScript(work, size, clock);
  else if (work === 'objects' || work === 'reordered') await objectsByHand(size, work === 'reordered', clock);
  else if (work in EMULATIONS) await emulateByHand(work, size, clock);
  else await byHand(work, size, canvas, clock);
  canvas.remove();
  return clock.figures();
}

/** The frame rates of two works, which run one after the other. */
export async function compareRates(ours, theirs, milliseconds) {
  return [(await run(ours, createClock(milliseconds))).rate, (await run(theirs, createClock(milliseconds))).rate];
}

/** The script times of two works, whose frames take turns. */
export async function compareScriptTimes(ours, theirs, milliseconds) {
  const clocks = createAlternatingClocks(2 * milliseconds);
  const figures = await Promise.all([run(ours, clocks[0]), run(theirs, clocks[1])]);
  return figures.map(({ script }) => script);
}

/** Starts frames that make and drop objects. `until` runs them up to a count, and `sizes` says what is alive then. */
export async function startChurn() {
  const objects = { alive: 0 };
  const registry = new FinalizationRegistry(() => objects.alive--);
  const creators = [GPUDevice.prototype, GPUTexture.prototype].flatMap((owner) =>
    Object.getOwnPropertyNames(owner).flatMap((name) =>
      /^create(?!.*Async)/.test(name) ? [[owner, name, owner[name]]] : [],
    ),
  );
  for (const [owner, name, create] of creators) {
    owner[name] = function (...args) {
      const object = create.apply(this, args);
      registry.register(object);
      objects.alive++;
      return object;
    };
  }
  let frames = 0;
  let goal = 0;
  let onGoal;
  let resume;
  const canvas = addCanvas(32);
  // The program stands still between two goals, so that the sizes are taken at the same point of a frame.
  const endFrame = new WebAssembly.Suspending(() =>
    ++frames < goal ? 1 : new Promise((resolve) => onGoal((resume = resolve))),
  );
  const until = (count) => new Promise((resolve) => (([goal, onGoal] = [count, () => resolve()]), resume?.(1)));
  const started = until(1);
  const { instance, finished } = await startC('bench', 'churn', 4096, { beginFrame() {}, endFrame }, canvas);
  await Promise.race([started, finished]);
  return {
    until: (count) => Promise.race([until(count), finished]),
    sizes: () => ({ objects: objects.alive, wasm: instance.exports.memory.buffer.byteLength }),
    async stop() {
      resume(0);
      await finished;
      for (const [owner, name, create] of creators) owner[name] = create;
      canvas.remove();
    },
  };
}
