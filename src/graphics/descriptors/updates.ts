/** Writes and copies descriptors, one by one or by a template. A call that is refused changes nothing. */
import { refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { lengthWithin, needed, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { BufferView } from '../resources/buffer-view.js';
import { planInlineRead, planInlineWrite } from './inline-blocks.js';
import { INLINE, type SetLayout, type Slot } from './layouts.js';
import type { Descriptor, DescriptorSet } from './sets.js';

/** Consecutive descriptors, as a write and a template both give them. */
type DescriptorRange = Pick<
  vk.VkWriteDescriptorSet,
  'dstBinding' | 'dstArrayElement' | 'descriptorCount' | 'descriptorType'
>;
type Change = () => void;

/** What a descriptor is written from, by the member of a write that has it. */
interface Infos {
  pBufferInfo: vk.VkDescriptorBufferInfo;
  pImageInfo: vk.VkDescriptorImageInfo;
  pTexelBufferView: BufferView | null;
}

/** Some descriptors to write. Their infos are read once their type has been checked. */
export interface Write extends DescriptorRange {
  read<Member extends keyof Infos>(member: Member): Infos[Member][];
  /** The data of an inline uniform block. */
  readBytes(): Uint8Array;
}

const TEXEL: number[] = [vk.VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, vk.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER];
const INFO_TYPES: Record<keyof Infos, string> = {
  pBufferInfo: 'VkDescriptorBufferInfo',
  pImageInfo: 'VkDescriptorImageInfo',
  pTexelBufferView: 'VkBufferView',
};

function readBuffer(slot: Slot, { buffer, offset, range }: vk.VkDescriptorBufferInfo): Descriptor {
  const { size, device } = needed(buffer, 'pBufferInfo.buffer');
  const { minUniformBufferOffsetAlignment: uniform, minStorageBufferOffsetAlignment: storage } =
    device.capabilities.limits;
  const alignment = slot.kinds[0] === 'uniform' ? uniform : storage;
  if (Number(offset) % alignment) refuse('pBufferInfo.offset', String(offset), `Pass a multiple of ${alignment}`);
  return { buffer: buffer!, offset: Number(offset), size: lengthWithin(size, offset, range, 'pBufferInfo') };
}

function readImage({ kinds, immutableSampler }: Slot, info: vk.VkDescriptorImageInfo): Descriptor {
  return {
    view: kinds.includes('image') ? needed(info.imageView, 'pImageInfo.imageView') : undefined,
    sampler: kinds.includes('sampler') && !immutableSampler ? needed(info.sampler, 'pImageInfo.sampler') : undefined,
  };
}

function readTexels({ type }: Slot, view: BufferView | null): Descriptor {
  const name = 'pTexelBufferView';
  const { buffer, offset, size, texelFormat, canBeStored } = needed(view, name);
  const isStored = type === vk.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
  buffer.requireUsage(isStored ? 'STORAGE_TEXEL_BUFFER' : 'UNIFORM_TEXEL_BUFFER', `The buffer of ${name}`);
  if (isStored && !canBeStored)
    unsupported(`storage texel buffers of ${texelFormat}`, 'Ask for its bufferFeatures first');
  return { buffer, offset, size, texelFormat };
}

/** Checks a write against a layout. It gives the index of the first slot, and the descriptors from there on. */
export function readWrite(layout: SetLayout, write: Write): [first: number, Descriptor[]] {
  const { slots } = layout;
  const first = layout.findRange(write.dstBinding, write.dstArrayElement, write.descriptorCount, write.descriptorType);
  const readAll = <Member extends keyof Infos>(
    member: Member,
    readOne: (slot: Slot, info: Infos[Member]) => Descriptor,
  ): Descriptor[] => write.read(member).map((info, index) => readOne(slots[first + index], info));
  if (!write.descriptorCount) return [first, []];
  if (TEXEL.includes(write.descriptorType)) return [first, readAll('pTexelBufferView', readTexels)];
  const isBuffer = slots[first].kinds.some((kind) => kind === 'uniform' || kind === 'storage');
  return [first, isBuffer ? readAll('pBufferInfo', readBuffer) : readAll('pImageInfo', readImage)];
}

/** The write of a `VkWriteDescriptorSet`. */
export function writeOf(info: vk.VkWriteDescriptorSet): Write {
  const { dstBinding, dstArrayElement, descriptorCount, descriptorType } = info;
  return {
    ...{ dstBinding, dstArrayElement, descriptorCount, descriptorType },
    read: (member) => needed(info[member], member) as never,
    readBytes: () =>
      needed(
        findInChain(info, vk.VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK),
        'VkWriteDescriptorSetInlineUniformBlock',
      ).pData,
  };
}

function planWrite(set: DescriptorSet, write: Write): Change {
  if (write.descriptorType === INLINE) {
    const store = planInlineWrite(set, write.dstBinding, write.dstArrayElement, write.descriptorCount);
    const bytes = write.readBytes();
    if (bytes.length !== write.descriptorCount)
      refuseValue('dataSize', bytes.length, 'Pass the same as descriptorCount');
    return () => store(bytes);
  }
  const [first, descriptors] = readWrite(set.layout, write);
  return () => descriptors.forEach((descriptor, index) => set.write(first + index, descriptor));
}

function planCopy(copy: vk.VkCopyDescriptorSet): Change {
  const { srcSet: source, dstSet: target, descriptorCount: count } = copy;
  if (source.layout.slots[source.layout.find(copy.srcBinding, 0)]?.type === INLINE) {
    const load = planInlineRead(source, copy.srcBinding, copy.srcArrayElement, count);
    const store = planInlineWrite(target, copy.dstBinding, copy.dstArrayElement, count);
    return () => store(load());
  }
  const from = source.layout.findRange(copy.srcBinding, copy.srcArrayElement, count);
  const to = target.layout.findRange(copy.dstBinding, copy.dstArrayElement, count, source.layout.slots[from]?.type);
  return () => source.descriptors.slice(from, from + count).forEach((each, index) => target.write(to + index, each));
}

/** Writes, and then copies. */
export function vkUpdateDescriptorSets(
  _device: Device,
  writes: vk.VkWriteDescriptorSet[],
  copies: vk.VkCopyDescriptorSet[],
): void {
  const changes = writes.map((info) => planWrite(needed(info.dstSet, 'dstSet'), writeOf(info)));
  for (const change of [...changes, ...copies.map(planCopy)]) change();
}

/** A `VkDescriptorUpdateTemplate`. */
export class Template extends DeviceObject {
  static readonly typeName = 'VkDescriptorUpdateTemplate';

  constructor(
    device: Device,
    readonly entries: vk.VkDescriptorUpdateTemplateEntry[],
    /** It has one if it is for push descriptors. */
    readonly bindPoint?: number,
  ) {
    super(device);
  }

  /** The writes of the descriptors that lie in some data. */
  writesIn(data: vk.TemplateData): Write[] {
    return this.entries.map((entry) => ({
      ...entry,
      read: (member) =>
        Array.from(
          { length: entry.descriptorCount },
          (_, index) => data.read(INFO_TYPES[member], entry.offset + index * entry.stride) as never,
        ),
      readBytes: () => data.readBytes(entry.offset, entry.descriptorCount),
    }));
  }
}

/** Creates a template. */
export function vkCreateDescriptorUpdateTemplate(
  device: Device,
  info: vk.VkDescriptorUpdateTemplateCreateInfo,
): [number, Template] {
  const bindPoint = info.templateType ? info.pipelineBindPoint : undefined;
  return created(new Template(device, info.pDescriptorUpdateEntries, bindPoint));
}

/** Destroys a template. */
export const vkDestroyDescriptorUpdateTemplate = destroyObject;

/** Writes the descriptors that lie in some data as the template says. */
export function vkUpdateDescriptorSetWithTemplate(
  _device: Device,
  set: DescriptorSet,
  template: Template,
  data: vk.TemplateData,
): void {
  const writes = template.writesIn(data);
  for (const change of writes.map((write) => planWrite(set, write))) change();
}
