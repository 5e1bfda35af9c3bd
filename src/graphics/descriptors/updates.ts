/** Writes and copies descriptors, one by one or by a template. A call that is refused changes nothing. */
import { refuse, refuseValue } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import { Call } from '../../wasm/marshal/call.js';
import { sizeOf } from '../../wasm/marshal/layout.js';
import { decoderOf } from '../../wasm/marshal/read.js';
import * as vk from '../../dispatch/vulkan.js';
import { lengthWithin, needed, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../object.js';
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

function readBuffer(device: Device, slot: Slot, { buffer, offset, range }: vk.VkDescriptorBufferInfo): Descriptor {
  const { size } = device.own(needed(buffer, 'pBufferInfo.buffer'), 'pBufferInfo.buffer');
  const { minUniformBufferOffsetAlignment: uniform, minStorageBufferOffsetAlignment: storage } =
    device.capabilities.limits;
  const alignment = slot.kinds[0] === 'uniform' ? uniform : storage;
  if (Number(offset) % alignment) refuse('pBufferInfo.offset', String(offset), `Pass a multiple of ${alignment}`);
  return { buffer: buffer!, offset: Number(offset), size: lengthWithin(size, offset, range, 'pBufferInfo') };
}

function readImage(device: Device, { kinds, immutableSampler }: Slot, info: vk.VkDescriptorImageInfo): Descriptor {
  const own = <T extends DeviceObject>(object: T | null, name: string): T => device.own(needed(object, name), name);
  return {
    view: kinds.includes('image') ? own(info.imageView, 'pImageInfo.imageView') : undefined,
    sampler: kinds.includes('sampler') && !immutableSampler ? own(info.sampler, 'pImageInfo.sampler') : undefined,
  };
}

function readTexels(device: Device, { type }: Slot, view: BufferView | null): Descriptor {
  const name = 'pTexelBufferView';
  const { buffer, offset, size, texelFormat, canBeStored } = device.own(needed(view, name), name);
  const isStored = type === vk.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
  buffer.requireUsage(isStored ? 'STORAGE_TEXEL_BUFFER' : 'UNIFORM_TEXEL_BUFFER', `The buffer of ${name}`);
  if (isStored && !canBeStored)
    unsupported(`storage texel buffers of ${texelFormat}`, 'Ask for its bufferFeatures first');
  return { buffer, offset, size, texelFormat };
}

/** Checks a write against a layout. It gives the index of the first slot, and the descriptors from there on. */
export function readWrite(layout: SetLayout, write: Write): [first: number, Descriptor[]] {
  const { device, slots } = layout;
  const first = layout.findRange(write.dstBinding, write.dstArrayElement, write.descriptorCount, write.descriptorType);
  const readAll = <Member extends keyof Infos>(
    member: Member,
    readOne: (device: Device, slot: Slot, info: Infos[Member]) => Descriptor,
  ): Descriptor[] => write.read(member).map((info, index) => readOne(device, slots[first + index], info));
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

function planCopy(device: Device, copy: vk.VkCopyDescriptorSet): Change {
  const [source, target] = [device.own(copy.srcSet, 'srcSet'), device.own(copy.dstSet, 'dstSet')];
  const count = copy.descriptorCount;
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
  handle: object,
  writes: vk.VkWriteDescriptorSet[],
  copies: vk.VkCopyDescriptorSet[],
): void {
  const device = Device.of(handle);
  const changes = writes.map((info) => planWrite(device.own(needed(info.dstSet, 'dstSet'), 'dstSet'), writeOf(info)));
  for (const change of [...changes, ...copies.map((copy) => planCopy(device, copy))]) change();
}

/** A `VkDescriptorUpdateTemplate`. */
export class Template extends DeviceObject {
  override readonly dataSize: number;

  constructor(
    device: Device,
    readonly entries: vk.VkDescriptorUpdateTemplateEntry[],
    /** It has one if it is for push descriptors. */
    readonly bindPoint?: number,
  ) {
    super(device);
    // The count of an inline uniform block is its bytes.
    const endOf = ({
      offset,
      stride,
      descriptorCount: count,
      descriptorType,
    }: vk.VkDescriptorUpdateTemplateEntry): number =>
      offset + (descriptorType === INLINE ? count : Math.max(count - 1, 0) * stride + sizeOf('VkDescriptorBufferInfo'));
    this.dataSize = entries.reduce((size, entry) => Math.max(size, endOf(entry)), 0);
  }

  /** The writes of the descriptors that lie at an address. */
  writesAt(data: number): Write[] {
    const call = new Call(this.device.program.memory, this.device.program.handles);
    return this.entries.map((entry) => ({
      ...entry,
      read(member): never[] {
        const read = decoderOf({ name: 'pData', type: INFO_TYPES[member], pointer: 'in' }, 'pData');
        const addressOf = (index: number): number => data && data + entry.offset + index * entry.stride;
        return Array.from({ length: entry.descriptorCount }, (_, index) => read(call, addressOf(index), 1) as never);
      },
      readBytes(): Uint8Array {
        const read = decoderOf({ name: 'pData', type: 'void', pointer: 'in', count: 'descriptorCount' }, 'pData');
        return read(call, data && data + entry.offset, entry.descriptorCount) as Uint8Array;
      },
    }));
  }
}

/** Creates a template. */
export function vkCreateDescriptorUpdateTemplate(
  device: object,
  info: vk.VkDescriptorUpdateTemplateCreateInfo,
): [number, Template] {
  const bindPoint = info.templateType ? info.pipelineBindPoint : undefined;
  return [vk.VK_SUCCESS, new Template(Device.of(device), info.pDescriptorUpdateEntries, bindPoint)];
}

/** Destroys a template. */
export const vkDestroyDescriptorUpdateTemplate = destructor('descriptorUpdateTemplate');

/** Writes the descriptors that lie at an address as the template says. */
export function vkUpdateDescriptorSetWithTemplate(
  handle: object,
  set: DescriptorSet,
  template: Template,
  data: number,
): void {
  const device = Device.of(handle);
  device.own(set, 'descriptorSet');
  const writes = device.own(template, 'descriptorUpdateTemplate').writesAt(data);
  for (const change of writes.map((write) => planWrite(set, write))) change();
}
