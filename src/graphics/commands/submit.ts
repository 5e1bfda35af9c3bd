/** Encodes the command buffers of a submit, and hands the library's queue what it knows: WebGPU's. */
import { reject } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import type { Layer } from '../../wasm/commands/layer.js';
import * as vk from '../../wasm/vulkan.js';
import { Device } from '../device.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

type Encode = (buffer: CommandBuffer | null) => GPUCommandBuffer;

/** Both generations of submits. */
export const submitLayer: Layer = (program, next) => {
  /** Runs `submit`, which gets each buffer encoded. A buffer is spent only if the queue takes it. */
  const withEncoder = (queue: wsi.VkQueue, submit: (encode: Encode) => number): number => {
    const device = Device.owning(program, queue);
    const buffers: CommandBuffer[] = [];
    const result = submit((buffer) => {
      const name = 'A command buffer';
      device.own(buffer ?? reject(name, 'null', 'Pass a VkCommandBuffer'), name).checkExecutable(name, true);
      buffers.push(buffer!);
      return buffer!.encode();
    });
    if (result === vk.VK_SUCCESS) for (const buffer of buffers) buffer.onSubmitted();
    return result;
  };

  return {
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
