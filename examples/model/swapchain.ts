/** The swapchain, and all else that has the size of the window. */
import * as vk from 'webgpu-wsi/graphics';
import type { Context, Image } from './context.js';
import { DEPTH_FORMAT, SAMPLES } from './pipeline.js';

const { vkCheck } = vk;

/** For a surface that has no size of its own. */
const DEFAULT_EXTENT = { width: 640, height: 480 };

/** One of the swapchain's images, with what belongs to it. */
export interface Target {
  image: vk.VkImage;
  view: vk.VkImageView;
  framebuffer: vk.VkFramebuffer;
  rendered: vk.VkSemaphore;
}

/** A swapchain with its attachments. */
export interface Swapchain {
  swapchain: vk.VkSwapchainKHR;
  extent: vk.VkExtent2D;
  attachments: Image[];
  targets: Target[];
}

/** The first format that encodes as sRGB. */
export function chooseFormat({ physicalDevice, surface }: Context): vk.VkSurfaceFormatKHR {
  const formats = vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface));
  const wanted = [vk.VK_FORMAT_B8G8R8A8_SRGB, vk.VK_FORMAT_R8G8B8A8_SRGB];
  return formats.find(({ format }) => wanted.includes(format)) ?? formats[0];
}

/** A window that is minimised has no size, and no swapchain can be created for it until it has. */
async function waitForSize({ instance, physicalDevice, surface }: Context): Promise<vk.VkSurfaceCapabilitiesKHR> {
  for (;;) {
    const capabilities = vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface));
    if (capabilities.currentExtent.width && capabilities.currentExtent.height) return capabilities;
    vkCheck(await vk.vkWaitForSurfaceChangeWEB(instance, surface, vk.UINT64_MAX));
  }
}

/** Creates a swapchain of the surface's present size. */
export async function createSwapchain(context: Context, renderPass: vk.VkRenderPass): Promise<Swapchain> {
  const { device, surface } = context;
  const { currentExtent, currentTransform, minImageCount } = await waitForSize(context);
  const { format, colorSpace } = chooseFormat(context);
  const extent = currentExtent.width === vk.UINT32_MAX ? DEFAULT_EXTENT : currentExtent;
  const swapchain = vkCheck(
    vk.vkCreateSwapchainKHR(device, {
      surface,
      minImageCount: minImageCount + 1,
      imageFormat: format,
      imageColorSpace: colorSpace,
      imageExtent: extent,
      imageArrayLayers: 1,
      imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
      preTransform: currentTransform,
      compositeAlpha: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      presentMode: vk.VK_PRESENT_MODE_FIFO_KHR,
      clipped: true,
    }),
  );
  const color = context.createImage(
    extent,
    { format, usage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, mipLevels: 1, samples: SAMPLES },
    vk.VK_IMAGE_ASPECT_COLOR_BIT,
  );
  const depth = context.createImage(
    extent,
    { format: DEPTH_FORMAT, usage: vk.VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, mipLevels: 1, samples: SAMPLES },
    vk.VK_IMAGE_ASPECT_DEPTH_BIT,
  );
  const targets = vkCheck(vk.vkGetSwapchainImagesKHR(device, swapchain)).map((image): Target => {
    const view = context.createView(image, format, vk.VK_IMAGE_ASPECT_COLOR_BIT);
    const pAttachments = [color.view, depth.view, view];
    const framebuffer = vkCheck(vk.vkCreateFramebuffer(device, { renderPass, pAttachments, ...extent, layers: 1 }));
    return { image, view, framebuffer, rendered: vkCheck(vk.vkCreateSemaphore(device, {})) };
  });
  return { swapchain, extent, attachments: [color, depth], targets };
}

/** Destroys it. The device must be idle. */
export function destroySwapchain(context: Context, { swapchain, attachments, targets }: Swapchain): void {
  const { device } = context;
  for (const { view, framebuffer, rendered } of targets) {
    vk.vkDestroySemaphore(device, rendered);
    vk.vkDestroyFramebuffer(device, framebuffer);
    vk.vkDestroyImageView(device, view);
  }
  for (const attachment of attachments) context.destroyImage(attachment);
  vk.vkDestroySwapchainKHR(device, swapchain);
}
