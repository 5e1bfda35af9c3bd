/** WebGPU tracks hazards and has no layouts, so a barrier is checked and leaves nothing to encode. */
import type * as vk from '../../wasm/vulkan.js';
import { Image } from '../resources/image.js';
import type { CommandBuffer } from './buffer.js';

type ImageBarrier = Pick<vk.VkImageMemoryBarrier, 'image' | 'subresourceRange'>;

function check(buffer: CommandBuffer, barriers: ImageBarrier[]): void {
  buffer.checkRecording();
  for (const { image, subresourceRange } of barriers)
    Image.of(buffer.device, image, 'pImageMemoryBarriers.image').select(subresourceRange, 'subresourceRange');
}

/** The barrier of Vulkan 1.0, whose last argument has the images. */
export function vkCmdPipelineBarrier(buffer: CommandBuffer, ...rest: [...unknown[], ImageBarrier[]]): void {
  check(buffer, rest.at(-1) as ImageBarrier[]);
}

/** The barrier of `synchronization2`. */
export function vkCmdPipelineBarrier2(buffer: CommandBuffer, info: vk.VkDependencyInfo): void {
  check(buffer, info.pImageMemoryBarriers);
}
