/** WebGPU tracks hazards and has no layouts, so a barrier or a wait for events only updates aliases, and orders stores within a pass. */
import * as vk from '../../dispatch/vulkan.js';
import type { CommandBuffer } from '../recording/command-buffer.js';
import { Image } from '../resources/image.js';

type ImageBarrier = Pick<vk.VkImageMemoryBarrier, 'image' | 'subresourceRange'>;

function order(buffer: CommandBuffer, barriers: ImageBarrier[]): void {
  const recording = buffer.requireRecording();
  for (const { image, subresourceRange } of barriers)
    Image.bound(image, 'pImageMemoryBarriers.image').select(subresourceRange, 'subresourceRange');
  if (recording.segments) recording.segments.order();
  else recording.updateAliases();
}

/** The barrier of Vulkan 1.0, whose last argument has the images. */
export function vkCmdPipelineBarrier(buffer: CommandBuffer, ...rest: [...unknown[], ImageBarrier[]]): void {
  order(buffer, rest.at(-1) as ImageBarrier[]);
}

/** The barrier of `synchronization2`. */
export function vkCmdPipelineBarrier2(buffer: CommandBuffer, info: vk.VkDependencyInfo): void {
  order(buffer, info.pImageMemoryBarriers);
}

/** A wait is a barrier. Vulkan has the host set an event before the submit, and commands run in order. */
export const vkCmdWaitEvents = vkCmdPipelineBarrier;

/** A wait of `synchronization2` is a barrier too. */
export function vkCmdWaitEvents2(buffer: CommandBuffer, _events: unknown, infos: vk.VkDependencyInfo[]): void {
  order(
    buffer,
    infos.flatMap((info) => info.pImageMemoryBarriers),
  );
}
