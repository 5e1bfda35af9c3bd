/** The set-up that the pages share. All run under the validation layer, whose messages go to the console. */
import * as vk from 'webgpu-wsi';
import 'webgpu-wsi/validation';

const { vkCheck } = vk;

/** The modes that pass images back and forth, by name. */
export const PRESENT_MODES: [string, vk.VkPresentModeKHR][] = [
  ['FIFO', vk.VK_PRESENT_MODE_FIFO_KHR],
  ['FIFO relaxed', vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR],
  ['FIFO latest ready', vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR],
  ['Mailbox', vk.VK_PRESENT_MODE_MAILBOX_KHR],
  ['Immediate', vk.VK_PRESENT_MODE_IMMEDIATE_KHR],
];

/** An instance and a device. */
export interface Vulkan {
  instance: vk.VkInstance;
  physicalDevice: vk.VkPhysicalDevice;
  device: vk.VkDevice;
  queue: vk.VkQueue;
  gpu: GPUDevice;
}

/** Creates an instance and a device with every extension, and the extensions' features. */
export async function startVulkan(): Promise<Vulkan> {
  const names = (extensions: vk.VkExtensionProperties[]): string[] =>
    extensions.map(({ extensionName }) => extensionName);
  const instance = vkCheck(
    vk.vkCreateInstance({
      ppEnabledLayerNames: ['VK_LAYER_KHRONOS_validation'],
      ppEnabledExtensionNames: names(vkCheck(vk.vkEnumerateInstanceExtensionProperties(null))),
    }),
  );
  const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
  const device = vkCheck(
    await vk.vkCreateDevice(physicalDevice, {
      pNext: vk.vkGetPhysicalDeviceFeatures2(physicalDevice).pNext,
      ppEnabledExtensionNames: names(vkCheck(vk.vkEnumerateDeviceExtensionProperties(physicalDevice, null))),
    }),
  );
  return {
    instance,
    physicalDevice,
    device,
    queue: vk.vkGetDeviceQueue(device, 0, 0),
    gpu: vk.vkGetGPUDeviceWEB(device),
  };
}

/** A surface and its swapchain, which is recreated whenever it is stale. */
export class Window {
  readonly surface: vk.VkSurfaceKHR;
  swapchain: vk.VkSwapchainKHR | null = null;
  images: GPUTexture[] = [];
  /** Set it to have the swapchain recreated before the next frame. */
  isStale = true;
  private readonly acquired: vk.VkSemaphore;

  /** `describe` gives what each new swapchain has beyond the usual. */
  constructor(
    private readonly vulkan: Vulkan,
    surfaceInfo: vk.VkCanvasSurfaceCreateInfoWEB,
    private readonly describe: () => Partial<vk.VkSwapchainCreateInfoKHR> = () => ({}),
  ) {
    this.surface = vkCheck(vk.vkCreateCanvasSurfaceWEB(vulkan.instance, surfaceInfo));
    this.acquired = vkCheck(vk.vkCreateSemaphore(vulkan.device, {}));
  }

  /** Recreates the swapchain if it is stale, once the window has a size. Says whether it did. */
  async refresh(): Promise<boolean> {
    if (!this.isStale) return false;
    const {
      vulkan: { instance, physicalDevice, device },
      surface,
      swapchain: oldSwapchain,
    } = this;
    const query = (): vk.VkSurfaceCapabilitiesKHR =>
      vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface));
    const formats = (): vk.VkSurfaceFormatKHR[] =>
      vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface));
    while (!query().currentExtent.width) vkCheck(await vk.vkWaitForSurfaceChangeWEB(instance, surface, vk.UINT64_MAX));

    const { currentExtent, currentTransform } = query();
    const [{ format, colorSpace }] = formats();
    this.swapchain = vkCheck(
      vk.vkCreateSwapchainKHR(device, {
        surface,
        minImageCount: 3,
        imageFormat: format,
        imageColorSpace: colorSpace,
        imageExtent: currentExtent,
        imageArrayLayers: 1,
        imageUsage: vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        preTransform: currentTransform,
        compositeAlpha: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        presentMode: vk.VK_PRESENT_MODE_FIFO_KHR,
        oldSwapchain,
        ...this.describe(),
      }),
    );
    vk.vkDestroySwapchainKHR(device, oldSwapchain);
    this.images = vkCheck(vk.vkGetSwapchainImagesKHR(device, this.swapchain));
    this.isStale = false;
    return true;
  }

  /** Acquires an image, has `draw` fill it, and presents it with the chain that `draw` returns. Says whether it did. */
  async frame(draw: (image: GPUTexture) => vk.VkPresentInfoKHR['pNext'] | void): Promise<boolean> {
    await this.refresh();
    const {
      vulkan: { device, queue },
      acquired,
    } = this;
    const [result, index] = await vk.vkAcquireNextImageKHR(device, this.swapchain!, vk.UINT64_MAX, acquired, null);
    this.heed(result);
    if (index === undefined) return false;
    const pNext = draw(this.images[index]) ?? [];
    this.heed(
      vk.vkQueuePresentKHR(queue, {
        pNext,
        pWaitSemaphores: [acquired],
        pSwapchains: [this.swapchain!],
        pImageIndices: [index],
      }),
    );
    return true;
  }

  private heed(result: vk.VkResult): void {
    if (result === vk.VK_SUBOPTIMAL_KHR || result === vk.VK_ERROR_OUT_OF_DATE_KHR) this.isStale = true;
    else vkCheck(result);
  }
}
