/** Command pools, and the life of their buffers. */
import { refuse, refuseValue } from '../../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../../base/limits.js';
import * as vk from '../../dispatch/vulkan.js';
import { destructor, Device, DeviceObject } from '../object.js';
import { CommandBuffer } from '../recording/command-buffer.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkCommandPool: CommandPool;
  }
}

/** A `VkCommandPool`. It holds no memory, only the list of its buffers. */
export class CommandPool extends DeviceObject {
  readonly buffers = new Set<CommandBuffer>();

  override onRelease(): void {
    super.onRelease();
    for (const buffer of this.buffers) this.device.program.handles.release(buffer);
  }
}

/** Creates a pool. Its buffers can be reset one by one, whatever its flags. */
export function vkCreateCommandPool(device: object, info: vk.VkCommandPoolCreateInfo): [number, CommandPool] {
  if (info.queueFamilyIndex) refuseValue('pCreateInfo.queueFamilyIndex', info.queueFamilyIndex, 'Pass 0');
  return [vk.VK_SUCCESS, new CommandPool(Device.of(device))];
}

/** Destroys a pool and its buffers. */
export const vkDestroyCommandPool = destructor('commandPool');

/** Resets each buffer of a pool. */
export function vkResetCommandPool(device: object, commandPool: CommandPool): number {
  for (const buffer of Device.of(device).own(commandPool, 'commandPool').buffers) buffer.reset();
  return vk.VK_SUCCESS;
}

/** A pool holds no memory to trim. */
export function vkTrimCommandPool(device: object, commandPool: CommandPool): void {
  Device.of(device).own(commandPool, 'commandPool');
}

/** Allocates buffers. */
export function vkAllocateCommandBuffers(
  device: object,
  info: vk.VkCommandBufferAllocateInfo,
): [number, CommandBuffer[]] {
  const pool = Device.of(device).own(info.commandPool, 'pAllocateInfo.commandPool');
  const length = info.commandBufferCount;
  if (length > MAX_ARRAY_LENGTH)
    refuseValue('pAllocateInfo.commandBufferCount', length, `Pass at most ${MAX_ARRAY_LENGTH}`);
  const isPrimary = info.level === vk.VK_COMMAND_BUFFER_LEVEL_PRIMARY;
  return [vk.VK_SUCCESS, Array.from({ length }, () => new CommandBuffer(pool.device, pool.buffers, isPrimary))];
}

/** Frees buffers. Commands that have been submitted are encoded already, and still run. */
export function vkFreeCommandBuffers(
  device: object,
  pool: CommandPool,
  buffers: (CommandBuffer | null)[] | null,
): void {
  Device.of(device).own(pool, 'commandPool');
  if (!buffers?.every((buffer) => !buffer || pool.buffers.has(buffer)))
    refuse('pCommandBuffers', 'not all of commandPool', 'Pass buffers that were allocated from it');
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
