import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { needed, unsupported } from '../common/checks.js';
import { Pipeline, type Bindings } from './pipeline.js';
import type { Shader } from './shader.js';

function checkWorkgroup({ capabilities: { limits } }: Device, { name, reflection }: Shader): void {
  const size = reflection.workgroupSize ?? [0];
  const most = [limits.maxComputeWorkgroupSizeX, limits.maxComputeWorkgroupSizeY, limits.maxComputeWorkgroupSizeZ];
  const invocations = size.reduce((all, side) => all * side);
  const total = limits.maxComputeInvocationsPerWorkgroup;
  if (!invocations || invocations > total || size.some((side, axis) => side > most[axis]))
    refuse(`The workgroup of the ${name}`, size.join(' × '), `Stay within ${most.join(' × ')}, and ${total} in all`);
}

/** A pipeline for compute. */
export class ComputePipeline extends Pipeline<{ gpu?: GPUComputePipeline }> {
  constructor(device: Device, info: vk.VkComputePipelineCreateInfo, [shader]: Shader[]) {
    if (info.flags & vk.VK_PIPELINE_CREATE_DISPATCH_BASE_BIT)
      unsupported('base for a dispatch', 'Pass the base as a push constant');
    if (shader.stage !== 'compute') refuse('stage', `the ${shader.stage} stage`, 'Pass VK_SHADER_STAGE_COMPUTE_BIT');
    checkWorkgroup(device, shader);
    super(needed(info.layout, 'layout'), [shader]);
  }

  variant(bindings: Bindings): GPUComputePipeline {
    const { gpu } = this.device;
    return this.variantFor(bindings, '', () => {
      const variant = {};
      this.build(variant, bindings, {
        keys: [{ inputs: [], outputs: [] }],
        describe: (common, [module]) => ({ ...common, compute: { module } }),
        create: (descriptor: GPUComputePipelineDescriptor) => gpu.createComputePipeline(descriptor),
        createAsync: (descriptor) => gpu.createComputePipelineAsync(descriptor),
      });
      return variant;
    }).gpu!;
  }

  protected makeLikeliest(bindings: Bindings): void {
    this.variant(bindings);
  }
}
