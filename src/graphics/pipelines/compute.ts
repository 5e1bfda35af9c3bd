import { reject } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { needed, unsupported } from '../checks.js';
import type { GroupLayout, GroupShape } from '../descriptors/groups.js';
import type { Device } from '../device.js';
import { BindingMap } from './binding-map.js';
import { createEach, keyOf, Pipeline } from './pipeline.js';
import { Shader } from './shader-module.js';

function checkWorkgroup({ capabilities: { limits } }: Device, { name, reflection }: Shader): void {
  const size = reflection.workgroupSize ?? [0];
  const most = [limits.maxComputeWorkgroupSizeX, limits.maxComputeWorkgroupSizeY, limits.maxComputeWorkgroupSizeZ];
  const [invocations, total] = [size.reduce((all, side) => all * side), limits.maxComputeInvocationsPerWorkgroup];
  if (!invocations || invocations > total || size.some((side, axis) => side > most[axis]))
    reject(`The workgroup of the ${name}`, size.join(' × '), `Stay within ${most.join(' × ')}, and ${total} in all`);
}

/** A pipeline for compute. */
export class ComputePipeline extends Pipeline {
  readonly shapes: GroupShape[];
  private readonly module: GPUShaderModule;
  private readonly variants = new Map<string, GPUComputePipeline>();

  constructor(device: Device, info: vk.VkComputePipelineCreateInfo) {
    super(device);
    if (info.flags & vk.VK_PIPELINE_CREATE_DISPATCH_BASE_BIT)
      unsupported('base for a dispatch', 'Pass the base as a push constant');
    const shader = new Shader(device, info.stage);
    if (shader.stage !== 'compute') reject('stage', `the ${shader.stage} stage`, 'Pass VK_SHADER_STAGE_COMPUTE_BIT');
    checkWorkgroup(device, shader);
    const bindingMap = new BindingMap(device.own(needed(info.layout, 'layout'), 'layout'), [shader]);
    const bindings = bindingMap.bindingsOf(shader);
    const code = shader.translate({ bindings, inputs: [], outputs: [], negatesY: false, reversesZ: false });
    this.nameAfter([shader]);
    this.shapes = bindingMap.shapes(new Map([[shader, code]]));
    this.module = device.gpu.createShaderModule({ label: shader.label, code });
    this.variant(this.shapes.map((shape) => shape.layout()));
  }

  variant(layouts: GroupLayout[]): GPUComputePipeline {
    const key = keyOf(layouts);
    if (!this.variants.has(key)) {
      const descriptor = { label: this.label, layout: this.createLayout(layouts), compute: { module: this.module } };
      this.variants.set(key, this.device.gpu.createComputePipeline(descriptor));
    }
    return this.variants.get(key)!;
  }
}

/** Creates pipelines for compute. */
export function vkCreateComputePipelines(
  device: object,
  _cache: unknown,
  infos: vk.VkComputePipelineCreateInfo[],
): unknown {
  return createEach('vkCreateComputePipelines', device, infos, (owner, info) => new ComputePipeline(owner, info));
}
