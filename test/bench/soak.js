/** The two loads of the soak. Each returns the function that runs a given number of rounds more. */
import * as vk from 'webgpu-wsi';
import { createRig } from '../support/rig.js';
import { EXCLUSIVE_MODES, googleTime, signalFence, switchTo, timing } from '../support/structs.js';

const { vkCheck } = vk;

/** The textures and buffers that have been created and not destroyed. */
export const live = { resources: 0 };
for (const [create, type] of [
  ['createTexture', GPUTexture],
  ['createBuffer', GPUBuffer],
]) {
  const original = GPUDevice.prototype[create];
  const destroy = type.prototype.destroy;
  GPUDevice.prototype[create] = function (descriptor) {
    live.resources++;
    return original.call(this, descriptor);
  };
  type.prototype.destroy = function () {
    live.resources--;
    destroy.call(this);
  };
}

function expectSilence({ messages }) {
  if (messages.length) throw new Error(messages[0].pMessage);
}

/** Presents frames with ids, fences, timing and changing modes, some of whose results are never read. */
export async function presents() {
  const rig = await createRig({ layers: [] });
  const window = rig.window('headless');
  const chain = window.createSwapchain({ minImageCount: 4 });
  const modes = Object.values(EXCLUSIVE_MODES);
  vkCheck(vk.vkSetSwapchainPresentTimingQueueSizeEXT(rig.device, chain.handle, 64));
  let id = 0;
  return async (count) => {
    for (const end = id + count; id < end;) {
      await window.clock.step();
      window.control.log.length = 0;
      vkCheck(vk.vkGetPastPresentationTimingEXT(rig.device, { swapchain: chain.handle }));
      for (
        let turn = 0, index;
        turn < 2 && id < end && ([, index] = chain.tryAcquire()) && index !== undefined;
        turn++
      ) {
        const fence = rig.fence();
        vk.vkSetLatencyMarkerNV(rig.device, chain.handle, { presentID: ++id });
        vkCheck(
          chain.present(
            index,
            id,
            googleTime(id),
            timing({ presentStageQueries: 1 }),
            signalFence(fence),
            switchTo(modes[(id >> 8) % modes.length]),
          ),
        );
        chain.wait(id);
        vk.vkWaitForFences(rig.device, [fence], true, Infinity).then(() => vk.vkDestroyFence(rig.device, fence));
      }
    }
    expectSilence(rig);
  };
}

/** Recreates the swapchain of a real canvas, by the copy and by the pass, and now and then the surface too. */
export async function recreations() {
  const rig = await createRig();
  let window = rig.window('canvas');
  let chain = undefined;
  let round = 0;
  return async (count) => {
    for (const end = round + count; round < end; round++) {
      if (round % 20 === 19) {
        chain = chain.destroy();
        vk.vkDestroySurfaceKHR(rig.instance, window.surface);
        window = rig.window('canvas', { canvas: window.canvas });
      }
      const old = chain;
      const imageExtent = { width: 16 + (round % 37), height: 16 + (round % 23) };
      chain = window.createSwapchain({
        imageExtent,
        imageFormat: window.formats[round % 6].format,
        oldSwapchain: old?.handle,
      });
      old?.destroy();
      await chain.show(1);
    }
    expectSilence(rig);
  };
}
