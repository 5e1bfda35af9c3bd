/** Images of the program's own, as far as it takes to ask what memory they need, which tools do for their reports. */
import { Failure, reject } from '../../base/failure.js';
import { IMAGE_FORMATS } from '../../wasm/queries/format-table.js';
import { imageLimits } from '../../wasm/queries/formats.js';
import * as vk from '../../wasm/vulkan.js';
import { Device, DeviceObject } from '../device.js';

/** An image takes no room in its memory, but allocators count by what it would take. */
const ALIGNMENT = 256;
/** Only the GPU sees an image. */
const MEMORY_TYPES = 0b1;

/** A `VkImage` that has no memory. */
export class UnboundImage extends DeviceObject {
  constructor(
    device: Device,
    readonly requirements: vk.VkMemoryRequirements,
  ) {
    super(device);
  }
}

function sizeOf({ format, extent, mipLevels, arrayLayers, samples }: vk.VkImageCreateInfo): number {
  const { block, bytes } = IMAGE_FORMATS.get(format)!;
  let blocks = 0;
  for (let level = 0; level < mipLevels; level++) {
    const along = (side: number, blockSide = 1): number => Math.ceil(Math.max(side >> level, 1) / blockSide);
    blocks += along(extent.width, block[0]) * along(extent.height, block[1]) * along(extent.depth);
  }
  return Math.ceil((blocks * bytes * arrayLayers * samples) / ALIGNMENT) * ALIGNMENT;
}

/** Creates an image, if `vkGetPhysicalDeviceImageFormatProperties` allows it. */
export function vkCreateImage(handle: object, info: vk.VkImageCreateInfo): [number, UnboundImage] {
  const device = Device.of(handle);
  const limits = imageLimits(device.adapter, { ...info, type: info.imageType });
  if (!limits) {
    const message = 'WebGPU has no image of this format, type, tiling, usage and flags. Ask for its properties first.';
    throw new Failure(vk.VK_ERROR_FORMAT_NOT_SUPPORTED, message);
  }
  const ranges: [name: string, value: number, most: number][] = [
    ['extent.width', info.extent.width, limits.maxExtent.width],
    ['extent.height', info.extent.height, limits.maxExtent.height],
    ['extent.depth', info.extent.depth, limits.maxExtent.depth],
    ['mipLevels', info.mipLevels, limits.maxMipLevels],
    ['arrayLayers', info.arrayLayers, limits.maxArrayLayers],
  ];
  for (const [name, value, most] of ranges)
    if (!value || value > most) reject(`pCreateInfo.${name}`, String(value), `Pass a number from 1 to ${most}`);
  if (!(info.samples & limits.sampleCounts) || info.samples & (info.samples - 1))
    reject('pCreateInfo.samples', String(info.samples), "Pass one of the format's sampleCounts");
  const requirements = { size: BigInt(sizeOf(info)), alignment: BigInt(ALIGNMENT), memoryTypeBits: MEMORY_TYPES };
  return [vk.VK_SUCCESS, new UnboundImage(device, requirements)];
}

function readImage(device: object, image: object): UnboundImage {
  if (!(image instanceof UnboundImage)) reject('image', "a swapchain's", 'Pass one from vkCreateImage');
  return Device.of(device).own(image, 'image');
}

/** The memory that an image needs. */
export function vkGetImageMemoryRequirements(device: object, image: object): vk.VkMemoryRequirements {
  return readImage(device, image).requirements;
}

/** Destroys an image. A swapchain's goes only with its swapchain. */
export function vkDestroyImage(device: object, image: object | null): void {
  if (image) readImage(device, image);
}
