/** The sets in which the driver binds storage buffers of its own choice. No layout of the program's has them. */
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { perDevice } from '../common/cache.js';
import { SetLayout } from './layouts.js';
import type { Descriptor, DescriptorSet } from './sets.js';
import { transientSet } from './transient-sets.js';

/** By the number of bindings. */
const layouts = perDevice((): SetLayout[] => []);

/** The set that has these buffers, from binding 0 on. */
export function driverSet(device: Device, descriptors: Descriptor[]): DescriptorSet {
  const create = (): SetLayout => {
    const descriptorType = vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const pBindings = descriptors.map((_, binding) => ({ binding, descriptorType, descriptorCount: 1 }));
    return new SetLayout(device, { flags: 0, pBindings } as vk.VkDescriptorSetLayoutCreateInfo);
  };
  return transientSet((layouts(device)[descriptors.length] ??= create()), descriptors);
}
