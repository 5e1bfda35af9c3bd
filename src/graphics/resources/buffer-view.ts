import { refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { bufferFeatures, TEXEL_FORMATS, type BufferFormat } from '../../physical/format-table.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { lengthWithin, unsupported } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import type { Buffer } from './buffer.js';

/** A `VkBufferView`. It is bound as a storage buffer, and shaders convert its format. */
export class BufferView extends DeviceObject {
  static readonly typeName = 'VkBufferView';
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
    this.buffer = buffer;
    this.offset = Number(offset);
    this.size = lengthWithin(buffer.size, offset, range, 'pCreateInfo.range');
    if (this.offset % ALIGNMENT) refuseValue('pCreateInfo.offset', offset, `Pass a multiple of ${ALIGNMENT}`);
  }
}

/** Creates a view of a buffer's texels. */
export function vkCreateBufferView(device: Device, info: vk.VkBufferViewCreateInfo): [number, BufferView] {
  return created(new BufferView(device, info));
}

/** Destroys such a view. */
export const vkDestroyBufferView = destroyObject;
