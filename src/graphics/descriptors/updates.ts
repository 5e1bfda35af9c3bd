/** Writes and copies descriptors, one by one or by a template. A call that is refused changes nothing. */
import { reject } from '../../base/failure.js';
import { Call } from '../../wasm/marshal/call.js';
import { checkArray, sizeOf } from '../../wasm/marshal/layout.js';
import { structReader } from '../../wasm/marshal/read.js';
import * as vk from '../../wasm/vulkan.js';
import { lengthWithin, needed, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../device.js';
import type { Slot } from './layouts.js';
import type { Descriptor, DescriptorSet } from './sets.js';

/** Consecutive descriptors, as a write and a template both give them. */
type DescriptorRange = Pick<
  vk.VkWriteDescriptorSet,
  'dstBinding' | 'dstArrayElement' | 'descriptorCount' | 'descriptorType'
>;
type Info = vk.VkDescriptorBufferInfo | vk.VkDescriptorImageInfo;
type Change = () => void;

const isForBuffers = ({ kinds: [kind] }: Slot): boolean => kind === 'uniform' || kind === 'storage';

function readBuffer(device: Device, slot: Slot, { buffer, offset, range }: vk.VkDescriptorBufferInfo): Descriptor {
  const { size } = device.own(needed(buffer, 'pBufferInfo.buffer'), 'pBufferInfo.buffer');
  const { minUniformBufferOffsetAlignment: uniform, minStorageBufferOffsetAlignment: storage } =
    device.capabilities.limits;
  const alignment = slot.kinds[0] === 'uniform' ? uniform : storage;
  if (Number(offset) % alignment) reject('pBufferInfo.offset', String(offset), `Pass a multiple of ${alignment}`);
  return { buffer: buffer!, offset: Number(offset), size: lengthWithin(size, offset, range, 'pBufferInfo') };
}

function readImage(device: Device, { kinds, immutableSampler }: Slot, info: vk.VkDescriptorImageInfo): Descriptor {
  const own = <T extends DeviceObject>(object: T | null, name: string): T => device.own(needed(object, name), name);
  return {
    view: kinds.includes('image') ? own(info.imageView, 'pImageInfo.imageView') : undefined,
    sampler: kinds.includes('sampler') && !immutableSampler ? own(info.sampler, 'pImageInfo.sampler') : undefined,
  };
}

function planWrite(set: DescriptorSet, range: DescriptorRange, readInfos: (isForBuffers: boolean) => Info[]): Change {
  const { device, layout } = set;
  const first = layout.findRange(range.dstBinding, range.dstArrayElement, range.descriptorCount, range.descriptorType);
  const infos = range.descriptorCount ? readInfos(isForBuffers(layout.slots[first])) : [];
  const descriptors = infos.map((info, index) => {
    const slot = layout.slots[first + index];
    return 'buffer' in info ? readBuffer(device, slot, info) : readImage(device, slot, info);
  });
  return () => descriptors.forEach((descriptor, index) => set.write(first + index, descriptor));
}

function planCopy(device: Device, copy: vk.VkCopyDescriptorSet): Change {
  const [source, target] = [device.own(copy.srcSet, 'srcSet'), device.own(copy.dstSet, 'dstSet')];
  const count = copy.descriptorCount;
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
  const changes = writes.map((write) =>
    planWrite(device.own(needed(write.dstSet, 'dstSet'), 'dstSet'), write, (isForBuffers) =>
      isForBuffers ? needed(write.pBufferInfo, 'pBufferInfo') : needed(write.pImageInfo, 'pImageInfo'),
    ),
  );
  for (const change of [...changes, ...copies.map((copy) => planCopy(device, copy))]) change();
}

/** A `VkDescriptorUpdateTemplate`. */
export class Template extends DeviceObject {
  constructor(
    device: Device,
    readonly entries: vk.VkDescriptorUpdateTemplateEntry[],
  ) {
    super(device);
  }
}

/** Creates a template. */
export function vkCreateDescriptorUpdateTemplate(
  device: object,
  info: vk.VkDescriptorUpdateTemplateCreateInfo,
): [number, Template] {
  if (info.templateType) unsupported('push descriptors', 'Create the template for a descriptor set');
  return [vk.VK_SUCCESS, new Template(Device.of(device), info.pDescriptorUpdateEntries)];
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
  const call = new Call(device.program.memory, device.program.handles);
  const changes = device.own(template, 'descriptorUpdateTemplate').entries.map((entry) =>
    planWrite(device.own(set, 'descriptorSet'), entry, (isForBuffers) =>
      Array.from({ length: entry.descriptorCount }, (_, index) => {
        const type = isForBuffers ? 'VkDescriptorBufferInfo' : 'VkDescriptorImageInfo';
        const address = data && data + entry.offset + index * entry.stride;
        checkArray(call, address, sizeOf(type), 1, 'pData');
        return structReader(type)(call, address) as unknown as Info;
      }),
    ),
  );
  for (const change of changes) change();
}
