import * as vk from '../../wasm/vulkan.js';
import { clamp } from '../arithmetic.js';
import { lookUp, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../device.js';
import type { Filter } from '../spirv/reflection.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkSampler: Sampler;
  }
}

/** By `VkCompareOp`. */
// prettier-ignore
export const COMPARE_OPS: GPUCompareFunction[] = [
  'never', 'less', 'equal', 'less-equal', 'greater', 'not-equal', 'greater-equal', 'always',
];
/** By `VkFilter`, and by `VkSamplerMipmapMode`. */
export const FILTERS: GPUFilterMode[] = ['nearest', 'linear'];
const ADDRESS_MODES: GPUAddressMode[] = ['repeat', 'mirror-repeat', 'clamp-to-edge'];
/** Beyond the last level of any image. */
const MAX_LOD = 32;
const MAX_ANISOTROPY = 16;
const NEAREST = { magFilter: 'nearest', minFilter: 'nearest', mipmapFilter: 'nearest', maxAnisotropy: 1 } as const;

function addressMode(info: vk.VkSamplerCreateInfo, member: `addressMode${'U' | 'V' | 'W'}`): GPUAddressMode {
  if (info[member] === vk.VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER)
    unsupported('VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER', `Clamp ${member} to the edge, and test in the shader`);
  if (info[member] === vk.VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE)
    unsupported('samplerMirrorClampToEdge', `Pass another ${member}`);
  return lookUp(ADDRESS_MODES, info[member], `pCreateInfo.${member}`);
}

function describe(info: vk.VkSamplerCreateInfo): GPUSamplerDescriptor {
  if (info.unnormalizedCoordinates) unsupported('unnormalizedCoordinates', 'Use texelFetch');
  if (info.mipLodBias) unsupported('mipLodBias in a sampler', 'Pass the bias to texture() in the shader');
  const filters = (['magFilter', 'minFilter', 'mipmapMode'] as const).map((member) =>
    lookUp(FILTERS, info[member], `pCreateInfo.${member}`),
  );
  const [magFilter, minFilter, mipmapFilter] = filters;
  const lodMinClamp = clamp(info.minLod, 0, MAX_LOD);
  // Vulkan lets an implementation use less anisotropy, and WebGPU has none unless every filter is linear.
  const isAnisotropic = info.anisotropyEnable && !filters.includes('nearest');
  return {
    ...{ magFilter, minFilter, mipmapFilter, lodMinClamp },
    lodMaxClamp: clamp(info.maxLod, lodMinClamp, MAX_LOD),
    addressModeU: addressMode(info, 'addressModeU'),
    addressModeV: addressMode(info, 'addressModeV'),
    addressModeW: addressMode(info, 'addressModeW'),
    maxAnisotropy: isAnisotropic ? Math.floor(clamp(info.maxAnisotropy, 1, MAX_ANISOTROPY)) : 1,
    compare: info.compareEnable ? lookUp(COMPARE_OPS, info.compareOp, 'pCreateInfo.compareOp') : 'always',
  };
}

/** A `VkSampler`. */
export class Sampler extends DeviceObject {
  /** It has one if any of its filters is linear. */
  readonly filter?: Filter;
  private readonly samplers: Partial<Record<GPUSamplerBindingType, GPUSampler>> = {};

  constructor(
    device: Device,
    private readonly descriptor: GPUSamplerDescriptor,
  ) {
    super(device);
    const [mag, min, mip] = [descriptor.magFilter, descriptor.minFilter, descriptor.mipmapFilter].map(
      (each) => each === 'linear',
    );
    if (mag || min || mip)
      this.filter = { mag, min, mip, minLod: descriptor.lodMinClamp!, maxLod: descriptor.lodMaxClamp! };
  }

  /** WebGPU has three types of sampler, and a binding takes only its own. */
  as(type: GPUSamplerBindingType): GPUSampler {
    const { filter } = this;
    return (this.samplers[type] ??= this.device.gpu.createSampler({
      ...this.descriptor,
      // A shader that filters by itself samples the whole levels on either side of a clamp.
      ...(type === 'non-filtering' &&
        filter && { ...NEAREST, lodMinClamp: Math.floor(filter.minLod), lodMaxClamp: Math.ceil(filter.maxLod) }),
      compare: type === 'comparison' ? this.descriptor.compare : undefined,
      label: this.label,
    }));
  }
}

/** Creates a sampler. */
export function vkCreateSampler(device: object, info: vk.VkSamplerCreateInfo): [number, Sampler] {
  if (info.anisotropyEnable) Device.of(device).expectFeature('samplerAnisotropy', 'A sampler has anisotropyEnable');
  return [vk.VK_SUCCESS, new Sampler(Device.of(device), describe(info))];
}

/** Destroys a sampler. */
export const vkDestroySampler = destructor('sampler');
