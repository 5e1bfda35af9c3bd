import { refuseValue } from '../../base/failure.js';
import { bufferFeatures, TEXEL_FORMATS, type BufferFormat } from '../../physical/format-table.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../arithmetic.js';
import { lengthWithin, unsupported } from '../checks.js';
import { destructor, Device, DeviceObject } from '../object.js';
import type { Buffer } from './buffer.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkBufferView: BufferView;
  }
}

/** A `VkBufferView`. It is bound as a storage buffer, and shaders convert its format. */
export class BufferView extends DeviceObject {
  readonly buffer: Buffer;
  readonly offset: number;
  readonly size: number;
  readonly texelFormat: BufferFormat;
  readonly canBeStored: boolean;

  constructor(device: Device, { buffer, format, offset, range }: vk.VkBufferViewCreateInfo) {
    super(device);
    this.texelFormat =
      TEXEL_FORMATS.get(format) ?? unsupported(`texel buffers of format ${format}`, 'Ask for its bufferFeatures first');
    this.canBeStored = !!(bufferFeatures(format) & vk.VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT);
    this.buffer = device.own(buffer, 'pCreateInfo.buffer');
    this.offset = Number(offset);
    this.size = lengthWithin(buffer.size, offset, range, 'pCreateInfo.range');
    if (this.offset % ALIGNMENT) refuseValue('pCreateInfo.offset', offset, `Pass a multiple of ${ALIGNMENT}`);
  }
}

/** Creates a view of a buffer's texels. */
export function vkCreateBufferView(device: object, info: vk.VkBufferViewCreateInfo): [number, BufferView] {
  return [vk.VK_SUCCESS, new BufferView(Device.of(device), info)];
}

/** Destroys such a view. */
export const vkDestroyBufferView = destructor('bufferView');
