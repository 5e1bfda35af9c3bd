// The smallest whole program: what the bundle's size is measured on, and what the package's tests run.
import * as vk from 'webgpu-wsi';

const { vkCheck } = vk;
const canvas = document.querySelector('canvas');

function draw(gpu, image) {
  const encoder = gpu.createCommandEncoder();
  encoder
    .beginRenderPass({
      colorAttachments: [{ view: image.createView(), clearValue: [1, 0, 1, 1], loadOp: 'clear', storeOp: 'store' }],
    })
    .end();
  return encoder.finish();
}

const instance = vkCheck(
  vk.vkCreateInstance({
    ppEnabledExtensionNames: [vk.VK_KHR_SURFACE_EXTENSION_NAME, vk.VK_WEB_CANVAS_SURFACE_EXTENSION_NAME],
  }),
);
const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
const device = vkCheck(
  await vk.vkCreateDevice(physicalDevice, {
    ppEnabledExtensionNames: [vk.VK_KHR_SWAPCHAIN_EXTENSION_NAME],
  }),
);
const queue = vk.vkGetDeviceQueue(device, 0, 0);
const gpu = vk.vkGetGPUDeviceWEB(device);

const surface = vkCheck(vk.vkCreateCanvasSurfaceWEB(instance, { canvas }));
const caps = vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface));
const [{ format, colorSpace }] = vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface));
const swapchain = vkCheck(
  vk.vkCreateSwapchainKHR(device, {
    surface,
    minImageCount: caps.minImageCount,
    imageFormat: format,
    imageColorSpace: colorSpace,
    imageExtent: caps.currentExtent,
    imageArrayLayers: 1,
    imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    preTransform: caps.currentTransform,
    compositeAlpha: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
    presentMode: vk.VK_PRESENT_MODE_FIFO_KHR,
  }),
);
const images = vkCheck(vk.vkGetSwapchainImagesKHR(device, swapchain));
const acquired = vkCheck(vk.vkCreateSemaphore(device, {}));
const rendered = images.map(() => vkCheck(vk.vkCreateSemaphore(device, {})));

for (;;) {
  const [result, index] = await vk.vkAcquireNextImageKHR(device, swapchain, vk.UINT64_MAX, acquired, null);
  if (result !== vk.VK_SUCCESS && result !== vk.VK_SUBOPTIMAL_KHR) break;
  vk.vkQueueSubmit(
    queue,
    [
      {
        pWaitSemaphores: [acquired],
        pCommandBuffers: [draw(gpu, images[index])],
        pSignalSemaphores: [rendered[index]],
      },
    ],
    null,
  );
  vk.vkQueuePresentKHR(queue, { pWaitSemaphores: [rendered[index]], pSwapchains: [swapchain], pImageIndices: [index] });
}
