/** Planets around a sun. `u.load` adds work for the GPU, and `u.shift` moves the view sideways, in widths. */
export const ORBITS = `
fn scene(p: vec2f) -> vec3f {
  var color = mix(vec3f(.03, .04, .1), vec3f(.1, .06, .16), p.y + .5);
  color += vec3f(1, .5, .25) * .004 / (dot(p, p) + .002);
  for (var i = 1.; i < 5; i += 1) {
    let radii = vec2f(.24 * i * u.span, .1 * i);
    let angle = u.time * 1.6 / i + i * 2.4;
    let tint = .62 + .38 * cos(i * 1.4 + vec3f(0, 2, 4));
    color += tint * .25 * smoothstep(.012, 0, abs(length(p / radii) - 1) * .3 * i);
    color = mix(color, tint, smoothstep(.05, .044, distance(p, radii * vec2f(cos(angle), sin(angle)))));
  }
  var noise = p.x;
  for (var i = 0.; i < u.load; i += 1) { noise = sin(noise * 1.7 + i); }
  return color + noise * 1e-4;
}`;

/** What a frame of a scene is drawn with. */
export interface SceneInputs {
  /** In seconds. */
  time: number;
  load?: number;
  shift?: number;
  /** How wide the orbits are. */
  span?: number;
}

/** Draws a WGSL function `scene`, from a position to a colour, over a whole texture. */
export class Scene {
  private readonly uniforms: GPUBuffer;
  private readonly module: GPUShaderModule;
  private readonly pipelines = new Map<GPUTextureFormat, [GPURenderPipeline, GPUBindGroup]>();

  constructor(
    private readonly gpu: GPUDevice,
    source: string = ORBITS,
  ) {
    this.uniforms = gpu.createBuffer({ size: 32, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    this.module = gpu.createShaderModule({
      code: `
        struct Uniforms { size: vec2f, time: f32, load: f32, shift: f32, span: f32 }
        @group(0) @binding(0) var<uniform> u: Uniforms;
        ${source}
        @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
          return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, 0, 1);
        }
        @fragment fn shade(@builtin(position) at: vec4f) -> @location(0) vec4f {
          return vec4f(scene((at.xy - u.size * vec2f(.5 - u.shift, .5)) / u.size.y), 1);
        }`,
    });
  }

  /** Records a frame. Submit it before recording the next. */
  record(target: GPUTexture, { time, load = 0, shift = 0, span = 1 }: SceneInputs): GPUCommandBuffer {
    const [pipeline, bindGroup] = this.pipelineFor(target.format);
    this.gpu.queue.writeBuffer(this.uniforms, 0, Float32Array.of(target.width, target.height, time, load, shift, span));
    const encoder = this.gpu.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: target.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.draw(3);
    pass.end();
    return encoder.finish();
  }

  draw(target: GPUTexture, inputs: SceneInputs): void {
    this.gpu.queue.submit([this.record(target, inputs)]);
  }

  destroy(): void {
    this.uniforms.destroy();
  }

  private pipelineFor(format: GPUTextureFormat): [GPURenderPipeline, GPUBindGroup] {
    const { gpu, module, pipelines } = this;
    if (!pipelines.has(format)) {
      const pipeline = gpu.createRenderPipeline({
        layout: 'auto',
        vertex: { module },
        fragment: { module, targets: [{ format }] },
      });
      const entries = [{ binding: 0, resource: { buffer: this.uniforms } }];
      pipelines.set(format, [pipeline, gpu.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries })]);
    }
    return pipelines.get(format)!;
  }
}

/** Keeps the CPU busy, as an engine's own work would. */
export function spin(milliseconds: number): void {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
}
