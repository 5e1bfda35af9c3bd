import * as vk from 'webgpu-wsi';

const { vkCheck } = vk;

/** A command buffer that clears a texture. */
export function clear(gpu, texture, clearValue, viewFormat) {
  const encoder = gpu.createCommandEncoder();
  const view = texture.createView({ format: viewFormat });
  encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp: 'clear', storeOp: 'store' }] }).end();
  return encoder.finish();
}

/** The colour that stands for a frame's id: it is in the green channel. */
export function colorOf(id) {
  return [1, Number(BigInt(id) % 256n) / 255, 0, 1];
}

/** A swapchain, with short ways to use it validly. */
export class Chain {
  constructor(rig, handle) {
    Object.assign(this, { rig, handle, device: rig.device, queue: rig.queue, gpu: rig.gpu });
  }

  get images() {
    return vkCheck(vk.vkGetSwapchainImagesKHR(this.device, this.handle));
  }

  get status() {
    return vk.vkGetSwapchainStatusKHR(this.device, this.handle);
  }

  /** By default with an hour's timeout, which unlike an endless one is valid however many images are held. */
  async acquire(timeout = 3.6e12) {
    const fence = vkCheck(vk.vkCreateFence(this.device, {}));
    const outcome = await vk.vkAcquireNextImageKHR(this.device, this.handle, timeout, null, fence);
    if (outcome[0] !== vk.VK_ERROR_DEVICE_LOST) vk.vkDestroyFence(this.device, fence);
    return outcome;
  }

  tryAcquire() {
    const fence = vkCheck(vk.vkCreateFence(this.device, {}));
    const outcome = vk.vkTryAcquireNextImageWEB(this.device, this.handle, null, fence);
    vk.vkDestroyFence(this.device, fence);
    return outcome;
  }

  /** Presents an image as it is. */
  present(index, id = 0, ...pNext) {
    if (id) pNext.push({ sType: vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR, pPresentIds: [id] });
    return vk.vkQueuePresentKHR(this.queue, { pNext, pSwapchains: [this.handle], pImageIndices: [index] });
  }

  paint(index, color) {
    this.gpu.queue.submit([clear(this.gpu, this.images[index], color)]);
  }

  /** Acquires an image, paints it in the colour of `id` and presents it with that id. */
  async frame(id, ...pNext) {
    const index = vkCheck(await this.acquire());
    this.paint(index, colorOf(id));
    return this.present(index, id, ...pNext);
  }

  /** Presents an image that is free now, without drawing. */
  push(id, ...pNext) {
    return this.present(vkCheck(this.tryAcquire()), id, ...pNext);
  }

  wait(id, timeout = vk.UINT64_MAX) {
    return vk.vkWaitForPresentKHR(this.device, this.handle, id, timeout);
  }

  /** Presents a frame and waits for its display. */
  async show(id, ...pNext) {
    vkCheck(await this.frame(id, ...pNext));
    vkCheck(await this.wait(id));
  }

  release(...pImageIndices) {
    return vk.vkReleaseSwapchainImagesKHR(this.device, { swapchain: this.handle, pImageIndices });
  }

  destroy() {
    vk.vkDestroySwapchainKHR(this.device, this.handle);
  }
}
