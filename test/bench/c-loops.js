/** One Vulkan loop, as `test/c/bench.c` and in JavaScript. */
import * as vk from 'webgpu-wsi';
import { startWasi } from '../support/c-program.js';

const { vkCheck, UINT64_MAX } = vk;

async function inC(file, canvas, onFrame) {
  const wasm = await (await fetch(`/test/c/${file}`)).arrayBuffer();
  const { host, exited } = await startWasi(wasm, { canvas, imports: { bench: { onFrame } } });
  exited.catch((error) => error.name === 'AbortError' || reportError(error));
  return () => host.destroy();
}

async function inJavaScript(canvas, onFrame) {
  const instance = vkCheck(
    vk.vkCreateInstance({ ppEnabledExtensionNames: ['VK_KHR_surface', 'VK_WEB_canvas_surface'] }),
  );
  const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
  const ppEnabledExtensionNames = ['VK_KHR_swapchain', 'VK_KHR_present_id', 'VK_KHR_present_wait'];
  const device = vkCheck(await vk.vkCreateDevice(physicalDevice, { ppEnabledExtensionNames }));
  const queue = vk.vkGetDeviceQueue(device, 0, 0);
  const gpu = vk.vkGetGPUDeviceWEB(device);
  const surface = vkCheck(vk.vkCreateCanvasSurfaceWEB(instance, { canvas }));
  const { minImageCount, currentExtent } = vkCheck(
    vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface),
  );
  const swapchain = vkCheck(
    vk.vkCreateSwapchainKHR(device, {
      surface,
      minImageCount,
      imageFormat: vk.VK_FORMAT_B8G8R8A8_UNORM,
      imageColorSpace: vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
      imageExtent: currentExtent,
      imageArrayLayers: 1,
      imageUsage: vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT | vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
      preTransform: vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
      compositeAlpha: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      presentMode: vk.VK_PRESENT_MODE_FIFO_KHR,
    }),
  );
  const images = vkCheck(vk.vkGetSwapchainImagesKHR(device, swapchain));
  const [acquired, ...rendered] = [0, ...images].map(() => vkCheck(vk.vkCreateSemaphore(device, {})));
  const fence = vkCheck(vk.vkCreateFence(device, { flags: vk.VK_FENCE_CREATE_SIGNALED_BIT }));

  let isStopped = false;
  const finished = (async () => {
    for (let id = 1n; !isStopped; id++) {
      vkCheck(await vk.vkWaitForFences(device, [fence], true, UINT64_MAX));
      const index = vkCheck(await vk.vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, null));
      vkCheck(vk.vkResetFences(device, [fence]));
      const encoder = gpu.createCommandEncoder();
      const target = { view: images[index].createView(), clearValue: [1, 0, 1, 1], loadOp: 'clear', storeOp: 'store' };
      encoder.beginRenderPass({ colorAttachments: [target] }).end();
      const pSignalSemaphores = [rendered[index]];
      vkCheck(
        vk.vkQueueSubmit(
          queue,
          [{ pWaitSemaphores: [acquired], pCommandBuffers: [encoder.finish()], pSignalSemaphores }],
          fence,
        ),
      );
      const pNext = [{ sType: vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR, pPresentIds: [id] }];
      const present = {
        pNext,
        pWaitSemaphores: pSignalSemaphores,
        pSwapchains: [swapchain],
        pImageIndices: [index],
        pResults: [],
      };
      vkCheck(vk.vkQueuePresentKHR(queue, present));
      onFrame();
      vkCheck(await vk.vkWaitForPresentKHR(device, swapchain, id, UINT64_MAX));
    }
    vk.vkDestroyInstance(instance);
  })();
  return () => ((isStopped = true), finished);
}

const LOOPS = {
  JavaScript: inJavaScript,
  JSPI: (...args) => inC('bench.wasm', ...args),
  Asyncify: (...args) => inC('bench.asyncify.wasm', ...args),
};

/** Starts a loop. `counts` gives the time, its frames, and those that reached the canvas in a later rendering update. */
export async function start(loop) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 64, height: 64 }));
  const context = canvas.getContext('webgpu');
  const getCurrentTexture = context.getCurrentTexture.bind(context);
  const totals = { frames: 0, late: 0 };
  const drawnIn = [];
  context.getCurrentTexture = () => {
    totals.frames++;
    totals.late += Number(drawnIn.shift() !== document.timeline.currentTime);
    return getCurrentTexture();
  };
  const stop = await LOOPS[loop](canvas, () => void drawnIn.push(document.timeline.currentTime));
  return {
    counts: () => ({ ...totals, time: performance.now() }),
    async stop() {
      await stop();
      canvas.remove();
    },
  };
}
