import { sameExtent } from '../base/extent.js';
import type { Rect } from '../swapchain/present-request.js';
import type * as vk from '../vulkan.js';
import { texelMap, uprightExtent } from './geometry.js';
import type { ColorPlan } from './plan.js';
import { presentShader } from './shader.js';

const UNIFORM_FLOATS = 16;

const pipelines = new WeakMap<GPUDevice, Map<string, GPURenderPipeline>>();

function pipelineFor(gpu: GPUDevice, plan: ColorPlan): GPURenderPipeline {
  const cache = pipelines.get(gpu) ?? new Map<string, GPURenderPipeline>();
  const code = presentShader(plan);
  const key = plan.canvas.format + code;
  if (!cache.has(key)) {
    const module = gpu.createShaderModule({ code });
    const fragment = { module, targets: [{ format: plan.canvas.format }] };
    cache.set(
      key,
      gpu.createRenderPipeline({ label: 'webgpu-wsi present', layout: 'auto', vertex: { module }, fragment }),
    );
  }
  pipelines.set(gpu, cache);
  return cache.get(key)!;
}

/** One drawing of an image onto a canvas. */
export interface Drawing {
  image: GPUTexture;
  source: Rect;
  destination: Rect;
  transform: vk.VkSurfaceTransformFlagBitsKHR;
  /** See `toneCurve`. */
  tone: number[];
}

/** The render pass that converts, turns and scales the images of one swapchain. */
export class PresentPass {
  readonly #pipeline: GPURenderPipeline;
  readonly #uniforms: GPUBuffer;
  readonly #bindGroups = new Map<GPUTexture, GPUBindGroup>();
  #written: number[] = [];

  constructor(
    private readonly gpu: GPUDevice,
    private readonly plan: ColorPlan,
  ) {
    this.#pipeline = pipelineFor(gpu, plan);
    this.#uniforms = gpu.createBuffer({
      size: UNIFORM_FLOATS * 4,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
  }

  /** Records the pass. What lies outside the destination becomes black, or clear on a canvas with alpha. */
  encode(encoder: GPUCommandEncoder, canvas: GPUTexture, drawing: Drawing): void {
    this.#writeUniforms(drawing);
    const { x, y, width, height } = drawing.destination;
    const left = Math.max(x, 0);
    const top = Math.max(y, 0);
    const clearValue = [0, 0, 0, Number(this.plan.alpha === 'opaque')];
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: canvas.createView(), loadOp: 'clear', clearValue, storeOp: 'store' }],
    });
    pass.setPipeline(this.#pipeline);
    pass.setBindGroup(0, this.#bindGroupFor(drawing.image));
    pass.setScissorRect(left, top, Math.min(x + width, canvas.width) - left, Math.min(y + height, canvas.height) - top);
    pass.draw(3);
    pass.end();
  }

  destroy(): void {
    this.#uniforms.destroy();
  }

  #writeUniforms({ source, destination, transform, tone }: Drawing): void {
    const isScaled = !sameExtent(uprightExtent(source, transform), destination);
    const bounds = [source.x, source.y, source.x + source.width - 1, source.y + source.height - 1];
    const values = [...texelMap(source, destination, transform), ...bounds, Number(isScaled), 0, ...tone];
    if (values.every((value, i) => value === this.#written[i])) return;
    this.gpu.queue.writeBuffer(this.#uniforms, 0, new Float32Array((this.#written = values)));
  }

  #bindGroupFor(image: GPUTexture): GPUBindGroup {
    if (!this.#bindGroups.has(image)) {
      const entries = [
        { binding: 0, resource: { buffer: this.#uniforms } },
        { binding: 1, resource: image.createView({ format: this.plan.view }) },
      ];
      this.#bindGroups.set(image, this.gpu.createBindGroup({ layout: this.#pipeline.getBindGroupLayout(0), entries }));
    }
    return this.#bindGroups.get(image)!;
  }
}
