/** Descriptor sets, and their pools. */
import { refuse } from '../../base/failure.js';
import type { BufferFormat } from '../../physical/format-table.js';
import * as vk from '../../dispatch/vulkan.js';
import { described } from '../checks.js';
import { destructor, Device, DeviceObject } from '../object.js';
import type { Buffer } from '../resources/buffer.js';
import type { ImageView } from '../resources/image-view.js';
import type { Sampler } from '../resources/sampler.js';
import type { SetLayout } from './layouts.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkDescriptorPool: DescriptorPool;
    VkDescriptorSet: DescriptorSet;
  }
}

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
    private readonly siblings: Set<DescriptorSet>,
  ) {
    super(layout.device);
    this.descriptors = layout.slots.map(({ immutableSampler }) => ({ sampler: immutableSampler }));
    siblings.add(this);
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

  override onRelease(): void {
    super.onRelease();
    this.siblings.delete(this);
    for (const buffer of this.owned) buffer.onRelease();
  }
}

/** A `VkDescriptorPool`. It counts sets, so that an engine which adds a pool when one is full does so. */
export class DescriptorPool extends DeviceObject {
  readonly sets = new Set<DescriptorSet>();

  constructor(
    device: Device,
    readonly maxSets: number,
  ) {
    super(device);
  }

  reset(): void {
    for (const set of this.sets) this.device.program.handles.release(set);
  }

  override onRelease(): void {
    super.onRelease();
    this.reset();
  }
}

/** Creates a pool. Its sets can be freed one by one, whatever its flags. */
export function vkCreateDescriptorPool(device: object, info: vk.VkDescriptorPoolCreateInfo): [number, DescriptorPool] {
  return [vk.VK_SUCCESS, new DescriptorPool(Device.of(device), info.maxSets)];
}

/** Destroys a pool and its sets. */
export const vkDestroyDescriptorPool = destructor('descriptorPool');

/** Frees each set of a pool. */
export function vkResetDescriptorPool(device: object, pool: DescriptorPool): number {
  Device.of(device).own(pool, 'descriptorPool').reset();
  return vk.VK_SUCCESS;
}

/** Allocates all the sets, or none. */
export function vkAllocateDescriptorSets(
  handle: object,
  { descriptorPool, pSetLayouts }: vk.VkDescriptorSetAllocateInfo,
): [number, (DescriptorSet | null)[]] {
  const device = Device.of(handle);
  const { sets, maxSets } = device.own(descriptorPool, 'pAllocateInfo.descriptorPool');
  if (pSetLayouts.some((layout) => device.own(layout, 'pAllocateInfo.pSetLayouts').isPushed))
    refuse('pAllocateInfo.pSetLayouts', 'for push descriptors', 'Push those with vkCmdPushDescriptorSetKHR');
  if (sets.size + pSetLayouts.length > maxSets) return [vk.VK_ERROR_OUT_OF_POOL_MEMORY, pSetLayouts.map(() => null)];
  return [vk.VK_SUCCESS, pSetLayouts.map((layout) => new DescriptorSet(layout, sets))];
}

/** Frees sets. */
export function vkFreeDescriptorSets(
  device: object,
  pool: DescriptorPool,
  sets: (DescriptorSet | null)[] | null,
): number {
  Device.of(device).own(pool, 'descriptorPool');
  if (!sets?.every((set) => !set || pool.sets.has(set)))
    refuse('pDescriptorSets', 'not all of descriptorPool', 'Pass sets that were allocated from it');
  return vk.VK_SUCCESS;
}
