/** The frame loop, with two frames in flight. */
import * as vk from 'webgpu-wsi/graphics';
import { Context, type Buffer, type Platform } from './context.js';
import { createModel, destroyModel, transition, type Model } from './model.js';
import { createPipeline, destroyPipeline, type Pipeline } from './pipeline.js';
import { transformsAt } from './scene.js';
import { chooseFormat, createSwapchain, destroySwapchain, type Swapchain, type Target } from './swapchain.js';

const { vkCheck } = vk;

const FRAMES_IN_FLIGHT = 2;
const UNIFORM_FLOATS = 32;

/** What each frame in flight has for itself. */
interface Frame {
  commands: vk.VkCommandBuffer;
  acquired: vk.VkSemaphore;
  done: vk.VkFence;
  uniforms: Buffer;
  transforms: Float32Array;
  set: vk.VkDescriptorSet;
}

/** Adds commands to the end of a frame. */
type Epilogue = (commands: vk.VkCommandBuffer, target: Target) => void;

/** A program that draws a textured model, with depth, mip levels and multisampling. */
export class Application {
  private readonly descriptorPool: vk.VkDescriptorPool;
  private readonly frames: Frame[];
  private frameCount = 0;

  private constructor(
    private readonly context: Context,
    private readonly pipeline: Pipeline,
    private readonly model: Model,
    private swapchain: Swapchain,
  ) {
    const types = [vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, vk.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER];
    this.descriptorPool = vkCheck(
      vk.vkCreateDescriptorPool(context.device, {
        maxSets: FRAMES_IN_FLIGHT,
        pPoolSizes: types.map((type) => ({ type, descriptorCount: FRAMES_IN_FLIGHT })),
      }),
    );
    this.frames = Array.from({ length: FRAMES_IN_FLIGHT }, () => this.createFrame());
  }

  static async create(platform: Platform): Promise<Application> {
    const context = await Context.create(platform);
    const pipeline = await createPipeline(context.device, chooseFormat(context).format, platform);
    const model = await createModel(context);
    return new Application(context, pipeline, model, await createSwapchain(context, pipeline.renderPass));
  }

  /** Draws and presents the model as it is at a time. It gives false if the swapchain had to be recreated instead. */
  async drawFrame(seconds: number, epilogue?: Epilogue): Promise<boolean> {
    const { device, queue } = this.context;
    const { swapchain, extent, targets } = this.swapchain;
    const frame = this.frames[this.frameCount % FRAMES_IN_FLIGHT];
    vkCheck(await vk.vkWaitForFences(device, [frame.done], true, vk.UINT64_MAX));

    const acquisition = await vk.vkAcquireNextImageKHR(device, swapchain, vk.UINT64_MAX, frame.acquired, null);
    if (acquisition[0] === vk.VK_ERROR_OUT_OF_DATE_KHR) {
      await this.recreateSwapchain();
      return false;
    }
    const imageIndex = vkCheck(acquisition);
    const target = targets[imageIndex];

    frame.transforms.set(transformsAt(seconds, extent.width / extent.height));
    vkCheck(vk.vkResetFences(device, [frame.done]));
    this.record(frame, target, epilogue);
    const submitInfo: vk.VkSubmitInfo = {
      pWaitSemaphores: [frame.acquired],
      pWaitDstStageMask: [vk.VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT],
      pCommandBuffers: [frame.commands],
      pSignalSemaphores: [target.rendered],
    };
    vkCheck(vk.vkQueueSubmit(queue, [submitInfo], frame.done));
    this.frameCount++;

    const result = vk.vkQueuePresentKHR(queue, {
      pWaitSemaphores: [target.rendered],
      pSwapchains: [swapchain],
      pImageIndices: [imageIndex],
    });
    if (result === vk.VK_ERROR_OUT_OF_DATE_KHR || result === vk.VK_SUBOPTIMAL_KHR) await this.recreateSwapchain();
    else vkCheck(result);
    return true;
  }

  /** Draws a frame, and reads its pixels back. */
  async screenshot(seconds: number): Promise<vk.VkExtent2D & { rgba: Uint8Array }> {
    const { context } = this;
    const { width, height } = this.swapchain.extent;
    const readback = context.createMappedBuffer(4 * width * height, vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    const isDrawn = await this.drawFrame(seconds, (commands, { image }) => {
      const layout = vk.VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
      const imageSubresource = { aspectMask: vk.VK_IMAGE_ASPECT_COLOR_BIT, layerCount: 1 };
      transition(commands, image, 0, vk.VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, layout);
      vk.vkCmdCopyImageToBuffer(commands, image, layout, readback.buffer, [
        { imageSubresource, imageExtent: { width, height, depth: 1 } },
      ]);
      transition(commands, image, 0, layout, vk.VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    });
    vkCheck(await vk.vkQueueWaitIdle(context.queue));
    const isBgra = chooseFormat(context).format === vk.VK_FORMAT_B8G8R8A8_SRGB;
    const rgba = readback.bytes.map((byte, at, bytes) => (isBgra && at % 2 === 0 ? bytes[at ^ 2] : byte));
    context.destroyBuffer(readback);
    return isDrawn ? { width, height, rgba } : this.screenshot(seconds);
  }

  async destroy(): Promise<void> {
    const { context } = this;
    const { device } = context;
    vkCheck(await vk.vkDeviceWaitIdle(device));
    for (const { acquired, done, uniforms } of this.frames) {
      vk.vkDestroySemaphore(device, acquired);
      vk.vkDestroyFence(device, done);
      context.destroyBuffer(uniforms);
    }
    vk.vkDestroyDescriptorPool(device, this.descriptorPool);
    destroySwapchain(context, this.swapchain);
    destroyModel(context, this.model);
    destroyPipeline(device, this.pipeline);
    context.destroy();
  }

  private createFrame(): Frame {
    const { context, descriptorPool } = this;
    const { device } = context;
    const { texture, sampler } = this.model;
    const uniforms = context.createMappedBuffer(4 * UNIFORM_FLOATS, vk.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    const [set] = vkCheck(
      vk.vkAllocateDescriptorSets(device, { descriptorPool, pSetLayouts: [this.pipeline.setLayout] }),
    );
    vk.vkUpdateDescriptorSets(device, [
      {
        dstSet: set,
        dstBinding: 0,
        descriptorType: vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
        pBufferInfo: [{ buffer: uniforms.buffer, offset: 0, range: vk.VK_WHOLE_SIZE }],
      },
      {
        dstSet: set,
        dstBinding: 1,
        descriptorType: vk.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        pImageInfo: [{ sampler, imageView: texture.view, imageLayout: vk.VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL }],
      },
    ]);
    return {
      commands: context.allocateCommandBuffer(),
      acquired: vkCheck(vk.vkCreateSemaphore(device, {})),
      done: vkCheck(vk.vkCreateFence(device, { flags: vk.VK_FENCE_CREATE_SIGNALED_BIT })),
      uniforms,
      transforms: new Float32Array(uniforms.bytes.buffer, uniforms.bytes.byteOffset, UNIFORM_FLOATS),
      set,
    };
  }

  private record({ commands, set }: Frame, target: Target, epilogue?: Epilogue): void {
    const { renderPass, layout, pipeline } = this.pipeline;
    const { vertices, indices, indexCount } = this.model;
    const { extent } = this.swapchain;
    vkCheck(vk.vkResetCommandBuffer(commands, 0));
    vkCheck(vk.vkBeginCommandBuffer(commands, {}));
    const beginInfo: vk.VkRenderPassBeginInfo = {
      renderPass,
      framebuffer: target.framebuffer,
      renderArea: { extent },
      pClearValues: [{ color: { float32: [0.01, 0.01, 0.01, 1] } }, { depthStencil: { depth: 1, stencil: 0 } }],
    };
    vk.vkCmdBeginRenderPass(commands, beginInfo, vk.VK_SUBPASS_CONTENTS_INLINE);
    vk.vkCmdBindPipeline(commands, vk.VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vk.vkCmdSetViewport(commands, 0, [{ ...extent, minDepth: 0, maxDepth: 1 }]);
    vk.vkCmdSetScissor(commands, 0, [{ extent }]);
    vk.vkCmdBindVertexBuffers(commands, 0, [vertices.buffer], [0]);
    vk.vkCmdBindIndexBuffer(commands, indices.buffer, 0, vk.VK_INDEX_TYPE_UINT16);
    vk.vkCmdBindDescriptorSets(commands, vk.VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, [set]);
    vk.vkCmdDrawIndexed(commands, indexCount, 1, 0, 0, 0);
    vk.vkCmdEndRenderPass(commands);
    epilogue?.(commands, target);
    vkCheck(vk.vkEndCommandBuffer(commands));
  }

  private async recreateSwapchain(): Promise<void> {
    vkCheck(await vk.vkDeviceWaitIdle(this.context.device));
    destroySwapchain(this.context, this.swapchain);
    this.swapchain = await createSwapchain(this.context, this.pipeline.renderPass);
  }
}
