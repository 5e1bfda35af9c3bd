/** What memory a resource needs, and the commands that give it some, in each of their generations. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import type { CallContext } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { needed } from '../common/checks.js';
import { withErrorScopes } from '../common/error-scopes.js';
import { withExtendedFlags } from '../common/extended-flags.js';
import type { Memory } from '../memory/memory.js';
import { Buffer } from './buffer.js';
import { Image } from './image.js';
import type { Resource } from './resource.js';
import { vkGetSwapchainImagesKHR } from './swapchain-images.js';

/** A resource, and what binds it. Its memory has been checked. */
type Binding = [resource: Resource, commit: () => void];

type Result = number | Promise<number>;

/** Binding waits for the GPU to allocate a resource of so many bytes. The failure of a smaller one shows at the next submit or wait. */
const LARGE_SIZE = 32 << 20;

function requirementsOf({ footprint, memoryTypeBits }: Resource): vk.VkMemoryRequirements {
  return { size: BigInt(footprint), alignment: BigInt(ALIGNMENT), memoryTypeBits };
}

/** No resource prefers a dedicated allocation. */
function chained(memoryRequirements: vk.VkMemoryRequirements): vk.Answer<vk.VkMemoryRequirements2> {
  return { memoryRequirements, pNext: [{ sType: vk.VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS }] };
}

function toMemory(resource: Resource, memory: Memory | null, offset: bigint, name: string): Binding {
  resource.checkBinding(needed(memory, 'memory'), offset, name);
  return [resource, (): void => resource.bind(memory!, Number(offset))];
}

function imageBinding(device: Device, info: vk.VkBindImageMemoryInfo): Binding {
  const image = Image.created(info.image);
  const link = findInChain(info, vk.VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
  if (!link) return toMemory(image, info.memory, info.memoryOffset, 'image');
  const { swapchain, imageIndex } = link;
  const [, all] = vkGetSwapchainImagesKHR(device, swapchain);
  const original = all[imageIndex] ?? refuseValue('imageIndex', imageIndex, `Pass a number below ${all.length}`);
  image.checkAlias(original);
  return [image, (): void => image.alias(original)];
}

/** Binds all, or none. */
function bind(bindings: Binding[], name: string, { canWait }: CallContext): Result {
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
  if (!large || !canWait) {
    commitAll();
    return vk.VK_SUCCESS;
  }
  const [, verdict] = withErrorScopes(large.device.gpu, commitAll);
  return verdict.then((problem) => {
    if (!problem) return vk.VK_SUCCESS;
    undoAll();
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `The GPU cannot allocate ${large.description}: ${problem}`);
  });
}

/** The memory that a buffer needs. */
export function vkGetBufferMemoryRequirements(_device: Device, buffer: Buffer): vk.VkMemoryRequirements {
  return requirementsOf(buffer);
}

/** The memory that a buffer needs, with a chain. */
export function vkGetBufferMemoryRequirements2(
  device: Device,
  info: vk.VkBufferMemoryRequirementsInfo2,
): vk.Answer<vk.VkMemoryRequirements2> {
  return chained(vkGetBufferMemoryRequirements(device, info.buffer));
}

/** The memory that a buffer would need. */
export function vkGetDeviceBufferMemoryRequirements(
  device: Device,
  info: vk.VkDeviceBufferMemoryRequirements,
): vk.Answer<vk.VkMemoryRequirements2> {
  return chained(requirementsOf(new Buffer(device, withExtendedFlags(info.pCreateInfo))));
}

/** The memory that an image needs. */
export function vkGetImageMemoryRequirements(_device: Device, image: Image): vk.VkMemoryRequirements {
  return requirementsOf(Image.created(image));
}

/** The memory that an image needs, with a chain. */
export function vkGetImageMemoryRequirements2(
  device: Device,
  info: vk.VkImageMemoryRequirementsInfo2,
): vk.Answer<vk.VkMemoryRequirements2> {
  return chained(vkGetImageMemoryRequirements(device, info.image));
}

/** The memory that an image would need. */
export function vkGetDeviceImageMemoryRequirements(
  device: Device,
  info: vk.VkDeviceImageMemoryRequirements,
): vk.Answer<vk.VkMemoryRequirements2> {
  return chained(requirementsOf(Image.create(device, info.pCreateInfo)));
}

/** WebGPU has no sparse images. */
export function vkGetImageSparseMemoryRequirements(): never[] {
  return [];
}

export {
  vkGetImageSparseMemoryRequirements as vkGetDeviceImageSparseMemoryRequirements,
  vkGetImageSparseMemoryRequirements as vkGetImageSparseMemoryRequirements2,
};

/** Binds a buffer. */
export function vkBindBufferMemory(
  _device: Device,
  buffer: Buffer,
  memory: Memory | null,
  offset: bigint,
  call: CallContext,
): Result {
  return bind([toMemory(buffer, memory, offset, 'buffer')], 'buffer', call);
}

/** Binds several. */
export function vkBindBufferMemory2(_device: Device, infos: vk.VkBindBufferMemoryInfo[], call: CallContext): Result {
  const bindings = infos.map((info) => toMemory(info.buffer, info.memory, info.memoryOffset, 'buffer'));
  return bind(bindings, 'buffer', call);
}

/** Binds an image. */
export function vkBindImageMemory(
  _device: Device,
  image: Image,
  memory: Memory | null,
  offset: bigint,
  call: CallContext,
): Result {
  return bind([toMemory(Image.created(image), memory, offset, 'image')], 'image', call);
}

/** Binds several, each to memory or to an image of a swapchain. */
export function vkBindImageMemory2(device: Device, infos: vk.VkBindImageMemoryInfo[], call: CallContext): Result {
  const bindings = infos.map((info) => imageBinding(device, info));
  return bind(bindings, 'image', call);
}
