/** Command pools, and the life of their buffers. */
import { refuse, refuseValue } from '../../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../../base/limits.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import { CommandBuffer } from '../recording/command-buffer.js';

/** A `VkCommandPool`. It holds no memory. Its buffers are its children. */
export class CommandPool extends DeviceObject {
  static readonly typeName = 'VkCommandPool';
}

/** Creates a pool. Its buffers can be reset one by one, whatever its flags. */
export function vkCreateCommandPool(device: Device, info: vk.VkCommandPoolCreateInfo): [number, CommandPool] {
  if (info.queueFamilyIndex) refuseValue('pCreateInfo.queueFamilyIndex', info.queueFamilyIndex, 'Pass 0');
  return created(new CommandPool(device));
}

/** Destroys a pool and its buffers. */
export const vkDestroyCommandPool = destroyObject;

/** Resets each buffer of a pool. */
export function vkResetCommandPool(_device: Device, commandPool: CommandPool): number {
  for (const buffer of commandPool.children as Set<CommandBuffer>) buffer.reset();
  return vk.VK_SUCCESS;
}

/** A pool holds no memory to trim. */
export function vkTrimCommandPool(): void {}

/** Allocates buffers. */
export function vkAllocateCommandBuffers(
  _device: Device,
  info: vk.VkCommandBufferAllocateInfo,
): [number, CommandBuffer[]] {
  const length = info.commandBufferCount;
  if (length > MAX_ARRAY_LENGTH)
    refuseValue('pAllocateInfo.commandBufferCount', length, `Pass at most ${MAX_ARRAY_LENGTH}`);
  const isPrimary = info.level === vk.VK_COMMAND_BUFFER_LEVEL_PRIMARY;
  return [vk.VK_SUCCESS, Array.from({ length }, () => new CommandBuffer(info.commandPool, isPrimary).attach())];
}

/** Frees buffers. Commands that have been submitted are encoded already, and still run. */
export function vkFreeCommandBuffers(
  _device: Device,
  pool: CommandPool,
  buffers: (CommandBuffer | null)[] | null,
): void {
  if (!buffers?.every((buffer) => !buffer || buffer.parent === pool))
    refuse('pCommandBuffers', 'not all of commandPool', 'Pass buffers that were allocated from it');
  for (const buffer of buffers) buffer?.destroy();
}

/** Starts recording, in place of what the buffer had. */
export function vkBeginCommandBuffer(buffer: CommandBuffer, { flags }: vk.VkCommandBufferBeginInfo): number {
  buffer.begin(flags);
  return vk.VK_SUCCESS;
}

/** Ends recording. If a command was refused, this is its error, and the buffer cannot be submitted. */
export function vkEndCommandBuffer(buffer: CommandBuffer): number {
  return buffer.end();
}

/** Empties a buffer. */
export function vkResetCommandBuffer(buffer: CommandBuffer): number {
  buffer.reset();
  return vk.VK_SUCCESS;
}
