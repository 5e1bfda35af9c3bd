/** The layouts of sets and pipelines. WebGPU's own need more than these say, so they come from the shaders. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { INLINE_BLOCKS, maxSetsOf, PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { WORD } from '../common/arithmetic.js';
import { lengthWithin, lookUp, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { Sampler } from '../resources/sampler.js';
import type { ShaderResource } from '../spirv/reflection.js';

/** What a descriptor of some type gives a shader. */
export type Kind = ShaderResource['kind'];

/** The type of an inline uniform block. */
export const INLINE: number = vk.VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;

const KINDS: Record<number, Kind[] | undefined> = {
  [vk.VK_DESCRIPTOR_TYPE_SAMPLER]: ['sampler'],
  [vk.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER]: ['image', 'sampler'],
  [vk.VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE]: ['image'],
  [vk.VK_DESCRIPTOR_TYPE_STORAGE_IMAGE]: ['image'],
  [vk.VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT]: ['image'],
  [vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER]: ['uniform'],
  [vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC]: ['uniform'],
  [vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER]: ['storage'],
  [vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC]: ['storage'],
  [INLINE]: ['uniform'],
  [vk.VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER]: ['storage'],
  [vk.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER]: ['storage'],
};
const PUSHED = vk.VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
const DYNAMIC: number[] = [vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC];

/** One descriptor of a layout. Those of a set lie in the order of their bindings, so a write can continue into the next binding. */
export interface Slot {
  type: number;
  kinds: Kind[];
  immutableSampler?: Sampler;
  /** Which of the set's dynamic offsets is its own, or -1. */
  dynamicIndex: number;
  /** The bytes of an inline uniform block. */
  inlineSize?: number;
}

/** Refuses a block of a size that a layout cannot have. */
function checkInlineSize(size: number): number {
  if (size % WORD || size > INLINE_BLOCKS.size)
    refuseValue(
      'The descriptorCount of an inline uniform block',
      size,
      `Pass a multiple of 4 up to ${INLINE_BLOCKS.size}`,
    );
  return size;
}

/** A `VkDescriptorSetLayout`. */
export class SetLayout extends DeviceObject {
  static readonly typeName = 'VkDescriptorSetLayout';
  readonly slots: Slot[] = [];
  /** It is for push descriptors. */
  readonly isPushed: boolean;
  readonly dynamicCount: number = 0;
  private readonly bindings = new Map<number, { first: number; count: number }>();

  constructor(device: Device, { flags, pBindings }: vk.VkDescriptorSetLayoutCreateInfo) {
    super(device);
    if (flags & ~PUSHED) unsupported('updates after binding', 'Pass no flag but the one for push descriptors');
    this.isPushed = !!flags;
    const most = device.capabilities.limits.maxBindingsPerBindGroup;
    for (const info of [...pBindings].sort((a, b) => a.binding - b.binding)) {
      const { binding, descriptorType: type, descriptorCount } = info;
      const inlineSize = type === INLINE ? checkInlineSize(descriptorCount) : undefined;
      const count = inlineSize ? 1 : descriptorCount;
      if (this.bindings.has(binding)) refuseValue('pBindings.binding', binding, 'Give each binding once');
      this.bindings.set(binding, { first: this.slots.length, count });
      if (!count) continue;
      if (this.slots.length + count > most) unsupported(`sets of more than ${most} descriptors`, 'Use more sets');
      if (this.isPushed && (inlineSize || DYNAMIC.includes(type)))
        refuseValue('pBindings.descriptorType', type, 'Pass a type that can be pushed');
      const kinds = lookUp(KINDS, type, 'pBindings.descriptorType');
      const samplers = kinds.includes('sampler') ? info.pImmutableSamplers : null;
      for (let element = 0; element < count; element++) {
        const dynamicIndex = DYNAMIC.includes(type) ? this.dynamicCount++ : -1;
        this.slots.push({ type, kinds, immutableSampler: samplers?.[element] ?? undefined, dynamicIndex, inlineSize });
      }
    }
  }

  /** The index of a descriptor's slot, or -1. */
  find(binding: number, element: number): number {
    const found = this.bindings.get(binding);
    return found && element < found.count ? found.first + element : -1;
  }

  /** The index of the first of some consecutive descriptors, which must all be of one type. */
  findRange(binding: number, element: number, count: number, type?: number): number {
    const first = (this.bindings.get(binding)?.first ?? Infinity) + element;
    const what = `${count} from element ${element} of binding ${binding}`;
    if (first + count > this.slots.length) refuse('The descriptors', what, "Stay within the set's layout");
    for (const slot of this.slots.slice(first, first + count))
      if (slot.type !== (type ??= slot.type))
        refuseValue('descriptorType', type, `Pass the layout's, which is ${slot.type}`);
    return first;
  }
}

/** A `VkPipelineLayout`. */
export class PipelineLayout extends DeviceObject {
  static readonly typeName = 'VkPipelineLayout';

  constructor(
    device: Device,
    readonly sets: (SetLayout | null)[],
  ) {
    super(device);
  }
}

/** Creates the layout of a set. */
export function vkCreateDescriptorSetLayout(
  device: Device,
  info: vk.VkDescriptorSetLayoutCreateInfo,
): [number, SetLayout] {
  return created(new SetLayout(device, info));
}

/** Whether such a layout can be created. */
export function vkGetDescriptorSetLayoutSupport(
  device: Device,
  info: vk.VkDescriptorSetLayoutCreateInfo,
): { supported: boolean } {
  try {
    return { supported: !!new SetLayout(device, info) };
  } catch (error) {
    if (error instanceof Failure && error.result === vk.VK_ERROR_FEATURE_NOT_PRESENT) return { supported: false };
    throw error;
  }
}

/** Destroys the layout of a set. */
export const vkDestroyDescriptorSetLayout = destroyObject;

/** Creates the layout of a pipeline. */
export function vkCreatePipelineLayout(device: Device, info: vk.VkPipelineLayoutCreateInfo): [number, PipelineLayout] {
  const most = maxSetsOf(device.capabilities);
  if (info.setLayoutCount > most)
    refuseValue('pCreateInfo.setLayoutCount', info.setLayoutCount, `Pass at most maxBoundDescriptorSets, ${most}`);
  for (const { offset, size } of info.pPushConstantRanges)
    lengthWithin(PUSH_CONSTANTS_SIZE, offset, size, 'pCreateInfo.pPushConstantRanges');
  return created(new PipelineLayout(device, info.pSetLayouts ?? []));
}

/** Destroys the layout of a pipeline. */
export const vkDestroyPipelineLayout = destroyObject;
