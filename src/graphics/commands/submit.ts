/** Encodes the command buffers of a submit, since the library's queue takes only WebGPU's. */
import { Failure, refuse } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import type { Layer } from '../../wasm/commands/layer.js';
import * as vk from '../../dispatch/vulkan.js';
import { Device } from '../object.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

type Encode = (buffer: CommandBuffer | null) => GPUCommandBuffer;

/** WebGPU reports a failed allocation late, so the next submit or wait returns it. */
function checkMemory(device: Device): void {
  if (!device.isOutOfMemory) return;
  device.isOutOfMemory = false;
  const text = 'The GPU has run out of memory for an object, and drops each batch that uses that. Free some memory.';
  throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, text);
}

/** Both generations of submits, and the waits for them. */
export const submitLayer: Layer = (program, next) => {
  /** Runs `submit`, which gets each buffer encoded. A buffer counts as submitted only if the queue takes it. */
  const withEncoder = (queue: wsi.VkQueue, submit: (encode: Encode) => number): number => {
    const device = Device.owning(program, queue);
    const buffers: CommandBuffer[] = [];
    checkMemory(device);
    const result = submit((buffer) => {
      const name = 'A command buffer';
      device.own(buffer ?? refuse(name, 'null', 'Pass a VkCommandBuffer'), name).checkExecutable(name, true);
      buffers.push(buffer!);
      return buffer!.encode();
    });
    if (result === vk.VK_SUCCESS) for (const buffer of buffers) buffer.onSubmitted();
    return result;
  };

  const waits = ['vkQueueWaitIdle', 'vkDeviceWaitIdle', 'vkWaitForFences', 'vkWaitSemaphores'].map((name) => [
    name,
    async (owner: never, ...rest: never[]): Promise<unknown> => {
      const device = Device.owning(program, owner);
      const result = await next[name]!(owner, ...rest);
      if (result === vk.VK_SUCCESS) checkMemory(device);
      return result;
    },
  ]);

  return {
    ...Object.fromEntries(waits),

    vkQueueSubmit: (queue: wsi.VkQueue, submits: vk.VkSubmitInfo[], fence: wsi.VkFence | null) =>
      withEncoder(queue, (encode) => {
        const encoded = submits.map((info) => ({ ...info, pCommandBuffers: info.pCommandBuffers.map(encode) }));
        return next.vkQueueSubmit(queue, encoded as wsi.VkSubmitInfo[], fence);
      }),

    vkQueueSubmit2: (queue: wsi.VkQueue, submits: vk.VkSubmitInfo2[], fence: wsi.VkFence | null) =>
      withEncoder(queue, (encode) => {
        const encoded = submits.map((info) => ({
          ...info,
          pCommandBufferInfos: info.pCommandBufferInfos.map((entry) => ({
            ...entry,
            commandBuffer: encode(entry.commandBuffer),
          })),
        }));
        return next.vkQueueSubmit2(queue, encoded as wsi.VkSubmitInfo2[], fence);
      }),
  };
};
