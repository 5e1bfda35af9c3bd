/** What memory a resource needs, and the commands that give it some, in each of their generations. */
import { Failure, refuse } from '../../base/failure.js';
import { findInChain } from '../../wasm/commands/layer.js';
import { nothingSparse } from '../../dispatch/formats.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../arithmetic.js';
import { needed } from '../checks.js';
import { Device } from '../object.js';
import type { Memory } from '../memory/memory.js';
import { Buffer } from './buffer.js';
import { Image } from './image.js';
import type { Resource } from './resource.js';
import { swapchainImage } from './swapchain-images.js';

/** A resource, and what binds it. Its memory has been checked. */
type Binding = [resource: Resource, commit: () => void];

type Result = number | Promise<number>;

/** Binding waits for the GPU to allocate a resource of so many bytes. The failure of a smaller one shows at the next submit or wait. */
const LARGE_SIZE = 32 << 20;

function requirementsOf({ footprint, memoryTypeBits }: Resource): vk.VkMemoryRequirements {
  return { size: BigInt(footprint), alignment: BigInt(ALIGNMENT), memoryTypeBits };
}

/** No resource prefers a dedicated allocation. */
function chained(memoryRequirements: vk.VkMemoryRequirements): object {
  return { memoryRequirements, pNext: [{ sType: vk.VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS }] };
}

function toMemory(resource: Resource, memory: Memory | null, offset: bigint, name: string): Binding {
  resource.checkBinding(needed(memory, 'memory'), offset, name);
  return [resource, (): void => resource.bind(memory!, Number(offset))];
}

function imageBinding(device: Device, info: vk.VkBindImageMemoryInfo): Binding {
  const image = Image.created(device, info.image);
  const link = findInChain(info, vk.VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
  if (!link) return toMemory(image, info.memory, info.memoryOffset, 'image');
  const original = swapchainImage(device, link);
  image.checkAlias(original);
  return [image, (): void => image.alias(original)];
}

/** Binds all, or none. */
function bind(bindings: Binding[], name: string): Result {
  if (bindings.some(([{ isBound }]) => isBound)) refuse(name, 'bound already', 'Bind it once');
  if (new Set(bindings.map(([resource]) => resource)).size < bindings.length)
    refuse(name, 'given twice', 'Bind it once');
  const undoAll = (): void => bindings.forEach(([resource]) => resource.unbind());
  const commitAll = (): void => {
    try {
      for (const [, commit] of bindings) commit();
    } catch (error) {
      undoAll();
      throw error;
    }
  };
  const large = bindings.find(([{ footprint }]) => footprint >= LARGE_SIZE)?.[0];
  if (!large?.device.program.canWait) {
    commitAll();
    return vk.VK_SUCCESS;
  }
  const [, verdict] = large.device.tryOut(commitAll);
  return verdict.then((problem) => {
    if (!problem) return vk.VK_SUCCESS;
    undoAll();
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `The GPU cannot allocate ${large.description}: ${problem}`);
  });
}

/** The memory that a buffer needs. */
export function vkGetBufferMemoryRequirements(device: object, buffer: Buffer): vk.VkMemoryRequirements {
  return requirementsOf(Device.of(device).own(buffer, 'buffer'));
}

/** The same, with a chain. */
export function vkGetBufferMemoryRequirements2(device: object, info: vk.VkBufferMemoryRequirementsInfo2): object {
  return chained(vkGetBufferMemoryRequirements(device, info.buffer));
}

/** The same, of a buffer that is yet to be created. */
export function vkGetDeviceBufferMemoryRequirements(device: object, info: vk.VkDeviceBufferMemoryRequirements): object {
  return chained(requirementsOf(new Buffer(Device.of(device), info.pCreateInfo)));
}

/** The memory that an image needs. */
export function vkGetImageMemoryRequirements(device: object, image: Image): vk.VkMemoryRequirements {
  return requirementsOf(Image.created(Device.of(device), image));
}

/** The same, with a chain. */
export function vkGetImageMemoryRequirements2(device: object, info: vk.VkImageMemoryRequirementsInfo2): object {
  return chained(vkGetImageMemoryRequirements(device, info.image));
}

/** The same, of an image that is yet to be created. */
export function vkGetDeviceImageMemoryRequirements(device: object, info: vk.VkDeviceImageMemoryRequirements): object {
  return chained(requirementsOf(Image.create(Device.of(device), info.pCreateInfo)));
}

export {
  nothingSparse as vkGetDeviceImageSparseMemoryRequirements,
  nothingSparse as vkGetImageSparseMemoryRequirements,
  nothingSparse as vkGetImageSparseMemoryRequirements2,
};

/** Binds a buffer. */
export function vkBindBufferMemory(device: object, buffer: Buffer, memory: Memory, offset: bigint): Result {
  return bind([toMemory(Device.of(device).own(buffer, 'buffer'), memory, offset, 'buffer')], 'buffer');
}

/** Binds several. */
export function vkBindBufferMemory2(device: object, infos: vk.VkBindBufferMemoryInfo[]): Result {
  const owner = Device.of(device);
  const bindings = infos.map((info) =>
    toMemory(owner.own(info.buffer, 'buffer'), info.memory, info.memoryOffset, 'buffer'),
  );
  return bind(bindings, 'buffer');
}

/** Binds an image. */
export function vkBindImageMemory(device: object, image: Image, memory: Memory, offset: bigint): Result {
  return bind([toMemory(Image.created(Device.of(device), image), memory, offset, 'image')], 'image');
}

/** Binds several, each to memory or to an image of a swapchain. */
export function vkBindImageMemory2(device: object, infos: vk.VkBindImageMemoryInfo[]): Result {
  const bindings = infos.map((info) => imageBinding(Device.of(device), info));
  return bind(bindings, 'image');
}
