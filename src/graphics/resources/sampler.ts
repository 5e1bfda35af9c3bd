import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { MAX_LOD_BIAS } from '../../physical/limits.js';
import { clamp } from '../common/arithmetic.js';
import { lookUp, unsupported } from '../common/checks.js';
import { expectFeature } from '../common/messages.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { Filter, SamplerState } from '../spirv/descriptor-keys.js';

/** By `VkCompareOp`. */
// prettier-ignore
export const COMPARE_OPS: GPUCompareFunction[] = [
  'never', 'less', 'equal', 'less-equal', 'greater', 'not-equal', 'greater-equal', 'always',
];
/** By `VkFilter`, and by `VkSamplerMipmapMode`. */
export const FILTERS: GPUFilterMode[] = ['nearest', 'linear'];
/** By `VkSamplerAddressMode`. The shader adds a border. */
const ADDRESS_MODES: GPUAddressMode[] = ['repeat', 'mirror-repeat', 'clamp-to-edge', 'clamp-to-edge'];
/** By `VkBorderColor`, which has each as floats and as integers. */
const BORDER_COLORS = [
  [0, 0, 0, 0],
  [0, 0, 0, 1],
  [1, 1, 1, 1],
].flatMap((color) => [color, color]);
/** Beyond the last level of any image. */
const MAX_LOD = 32;
const MAX_ANISOTROPY = 16;
const NEAREST = { magFilter: 'nearest', minFilter: 'nearest', mipmapFilter: 'nearest', maxAnisotropy: 1 } as const;

function addressMode(info: vk.VkSamplerCreateInfo, member: `addressMode${'U' | 'V' | 'W'}`): GPUAddressMode {
  if (info[member] === vk.VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE)
    unsupported('samplerMirrorClampToEdge', `Pass another ${member}`);
  return lookUp(ADDRESS_MODES, info[member], `pCreateInfo.${member}`);
}

function describe(info: vk.VkSamplerCreateInfo): GPUSamplerDescriptor {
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

/** The state that is left to shaders, if there is any. */
function shaderStateOf(info: vk.VkSamplerCreateInfo, filter: Filter): SamplerState | undefined {
  const axes = [info.addressModeU, info.addressModeV, info.addressModeW].map(
    (mode) => mode === vk.VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER,
  );
  const compareOp = info.compareEnable ? info.compareOp : vk.VK_COMPARE_OP_ALWAYS;
  const border = axes.includes(true)
    ? { axes, compareOp, color: lookUp(BORDER_COLORS, info.borderColor, 'pCreateInfo.borderColor') }
    : undefined;
  const bias = clamp(info.mipLodBias, -MAX_LOD_BIAS, MAX_LOD_BIAS);
  const isUnnormalized = info.unnormalizedCoordinates;
  // Engines give each texture its own clamps, and a bias alone should not need a variant for each.
  if (!border && !isUnnormalized) return bias ? { bias } : undefined;
  return { filter, border, bias, isUnnormalized };
}

/** A `VkSampler`. */
export class Sampler extends DeviceObject {
  static readonly typeName = 'VkSampler';
  /** It has one if any of its filters is linear. */
  readonly filter?: Filter;
  readonly shaderState?: SamplerState;
  private readonly descriptor: GPUSamplerDescriptor;
  private readonly samplers = new Map<string, GPUSampler>();

  constructor(device: Device, info: vk.VkSamplerCreateInfo) {
    super(device);
    const descriptor = (this.descriptor = describe(info));
    const [mag, min, mip] = [descriptor.magFilter, descriptor.minFilter, descriptor.mipmapFilter].map(
      (each) => each === 'linear',
    );
    const filter = { mag, min, mip, minLod: descriptor.lodMinClamp!, maxLod: descriptor.lodMaxClamp! };
    if (mag || min || mip) this.filter = filter;
    this.shaderState = shaderStateOf(info, filter);
  }

  /** WebGPU has three types of sampler, and a binding takes only its own. `hasWholeLevels` is as a resource has it. */
  as(type: GPUSamplerBindingType, hasWholeLevels = false): GPUSampler {
    const { descriptor, samplers } = this;
    const key = `${type} ${hasWholeLevels}`;
    const isFilteredByShader = type === 'non-filtering' && this.filter;
    if (!samplers.has(key)) {
      const sampler = this.device.gpu.createSampler({
        ...descriptor,
        ...(isFilteredByShader && NEAREST),
        // Such a shader samples the whole levels on either side of a clamp.
        ...((isFilteredByShader || hasWholeLevels) && {
          lodMinClamp: Math.floor(descriptor.lodMinClamp!),
          lodMaxClamp: Math.ceil(descriptor.lodMaxClamp!),
        }),
        compare: type === 'comparison' ? descriptor.compare : undefined,
        label: this.label,
      });
      samplers.set(key, sampler);
    }
    return samplers.get(key)!;
  }
}

/** Creates a sampler. */
export function vkCreateSampler(device: Device, info: vk.VkSamplerCreateInfo): [number, Sampler] {
  if (info.anisotropyEnable) expectFeature(device, 'samplerAnisotropy', 'A sampler has anisotropyEnable');
  return created(new Sampler(device, info));
}

/** Destroys a sampler. */
export const vkDestroySampler = destroyObject;
