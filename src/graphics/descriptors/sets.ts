/** Descriptor sets, and their pools. */
import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import type { BufferFormat } from '../../physical/format-table.js';
import { described } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { Buffer } from '../resources/buffer.js';
import type { ImageView } from '../resources/image-view.js';
import type { Sampler } from '../resources/sampler.js';
import type { SetLayout } from './layouts.js';

/** What has been written to a descriptor. */
export interface Descriptor {
  view?: ImageView;
  sampler?: Sampler;
  buffer?: Buffer;
  offset?: number;
  size?: number;
  texelFormat?: BufferFormat;
}

/** The members of a descriptor. */
export const DESCRIPTOR_PARTS = ['view', 'sampler', 'buffer', 'offset', 'size', 'texelFormat'] as const;

/** A `VkDescriptorSet`. */
export class DescriptorSet extends DeviceObject {
  static readonly typeName = 'VkDescriptorSet';
  /** A new object after each change. Bind groups are cached under it. */
  version: object = {};
  /** What a bind point has last made of this version, which only that reads. */
  latestGroup?: object;
  /** By the slots of the layout. */
  readonly descriptors: Descriptor[];
  /** The buffers of its inline uniform blocks, which go with it. */
  readonly owned: Buffer[] = [];

  constructor(
    readonly layout: SetLayout,
    pool?: DeviceObject,
  ) {
    super(layout.device, pool);
    this.descriptors = layout.slots.map(({ immutableSampler }) => ({ sampler: immutableSampler }));
  }

  get description(): string {
    return described('VkDescriptorSet', this);
  }

  /** A write of the same descriptor, as many engines do in every frame, keeps the version. */
  write(index: number, descriptor: Descriptor): void {
    const next = { ...descriptor, sampler: this.layout.slots[index].immutableSampler ?? descriptor.sampler };
    if (DESCRIPTOR_PARTS.every((part) => next[part] === this.descriptors[index][part])) return;
    this.descriptors[index] = next;
    this.version = {};
    this.latestGroup = undefined;
  }

  override release(): void {
    super.release();
    for (const buffer of this.owned) buffer.release();
  }
}

/** A `VkDescriptorPool`. It counts sets, so that an engine which adds a pool when one is full does so. */
export class DescriptorPool extends DeviceObject {
  static readonly typeName = 'VkDescriptorPool';

  constructor(
    device: Device,
    readonly maxSets: number,
  ) {
    super(device);
  }
}

/** Creates a pool. Its sets can be freed one by one, whatever its flags. */
export function vkCreateDescriptorPool(device: Device, info: vk.VkDescriptorPoolCreateInfo): [number, DescriptorPool] {
  return created(new DescriptorPool(device, info.maxSets));
}

/** Destroys a pool and its sets. */
export const vkDestroyDescriptorPool = destroyObject;

/** Frees each set of a pool. */
export function vkResetDescriptorPool(_device: Device, pool: DescriptorPool): number {
  for (const set of pool.children) set.destroy();
  return vk.VK_SUCCESS;
}

/** Allocates all the sets, or none. */
export function vkAllocateDescriptorSets(
  _device: Device,
  { descriptorPool, pSetLayouts }: vk.VkDescriptorSetAllocateInfo,
): [number, (DescriptorSet | null)[]] {
  const { children, maxSets } = descriptorPool;
  if (pSetLayouts.some((layout) => layout.isPushed))
    refuse('pAllocateInfo.pSetLayouts', 'for push descriptors', 'Push those with vkCmdPushDescriptorSetKHR');
  if (children.size + pSetLayouts.length > maxSets)
    return [vk.VK_ERROR_OUT_OF_POOL_MEMORY, pSetLayouts.map(() => null)];
  return [vk.VK_SUCCESS, pSetLayouts.map((layout) => new DescriptorSet(layout, descriptorPool).attach())];
}

/** Frees sets. */
export function vkFreeDescriptorSets(
  _device: Device,
  pool: DescriptorPool,
  sets: (DescriptorSet | null)[] | null,
): number {
  if (!sets?.every((set) => !set || set.parent === pool))
    refuse('pDescriptorSets', 'not all of descriptorPool', 'Pass sets that were allocated from it');
  for (const set of sets) set?.destroy();
  return vk.VK_SUCCESS;
}
