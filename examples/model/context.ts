/** The instance, the device and its queue, with the helpers that every Vulkan program writes for itself. */
import * as vk from 'webgpu-wsi/graphics';

const { vkCheck } = vk;

/** What differs between a page and Node. */
export interface Platform {
  surfaceExtension: string;
  createSurface(instance: vk.VkInstance): vk.VkSurfaceKHR;
  readFile(url: URL): Promise<vk.VkBytes>;
}

/** A buffer with its memory. */
export interface Buffer {
  buffer: vk.VkBuffer;
  memory: vk.VkDeviceMemory;
}

/** An image with its memory and a view of all of it. */
export interface Image {
  image: vk.VkImage;
  memory: vk.VkDeviceMemory;
  view: vk.VkImageView;
}

/** A device that can present to a surface. */
export class Context {
  readonly queue: vk.VkQueue;
  readonly commandPool: vk.VkCommandPool;

  private constructor(
    readonly instance: vk.VkInstance,
    readonly surface: vk.VkSurfaceKHR,
    readonly physicalDevice: vk.VkPhysicalDevice,
    readonly device: vk.VkDevice,
    queueFamilyIndex: number,
  ) {
    this.queue = vk.vkGetDeviceQueue(device, queueFamilyIndex, 0);
    this.commandPool = vkCheck(
      vk.vkCreateCommandPool(device, { flags: vk.VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, queueFamilyIndex }),
    );
  }

  static async create(platform: Platform): Promise<Context> {
    const layers = vkCheck(vk.vkEnumerateInstanceLayerProperties()).map(({ layerName }) => layerName);
    const instance = vkCheck(
      vk.vkCreateInstance({
        pApplicationInfo: { pApplicationName: 'Rings', apiVersion: vk.VK_API_VERSION_1_0 },
        // It is there once 'webgpu-wsi/validation' has been imported.
        ppEnabledLayerNames: layers.filter((name) => name === 'VK_LAYER_KHRONOS_validation'),
        ppEnabledExtensionNames: [vk.VK_KHR_SURFACE_EXTENSION_NAME, platform.surfaceExtension],
      }),
    );
    const surface = platform.createSurface(instance);
    const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
    const queueFamilyIndex = vk
      .vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice)
      .findIndex(
        ({ queueFlags }, index) =>
          queueFlags & vk.VK_QUEUE_GRAPHICS_BIT &&
          vkCheck(vk.vkGetPhysicalDeviceSurfaceSupportKHR(physicalDevice, index, surface)),
      );
    const device = vkCheck(
      await vk.vkCreateDevice(physicalDevice, {
        pQueueCreateInfos: [{ queueFamilyIndex, pQueuePriorities: [1] }],
        pEnabledFeatures: { samplerAnisotropy: true },
        ppEnabledExtensionNames: [vk.VK_KHR_SWAPCHAIN_EXTENSION_NAME],
      }),
    );
    return new Context(instance, surface, physicalDevice, device, queueFamilyIndex);
  }

  createBuffer(size: number, usage: vk.VkBufferUsageFlags, properties: vk.VkMemoryPropertyFlags): Buffer {
    const { device } = this;
    const buffer = vkCheck(vk.vkCreateBuffer(device, { size, usage, sharingMode: vk.VK_SHARING_MODE_EXCLUSIVE }));
    const memory = this.allocate(vk.vkGetBufferMemoryRequirements(device, buffer), properties);
    vkCheck(vk.vkBindBufferMemory(device, buffer, memory, 0));
    return { buffer, memory };
  }

  /** A buffer that stays mapped, with its bytes. */
  createMappedBuffer(size: number, usage: vk.VkBufferUsageFlags): Buffer & { bytes: Uint8Array } {
    const properties = vk.VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | vk.VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const { buffer, memory } = this.createBuffer(size, usage, properties);
    return { buffer, memory, bytes: vkCheck(vk.vkMapMemory(this.device, memory, 0, size, 0)) };
  }

  destroyBuffer({ buffer, memory }: Buffer): void {
    vk.vkDestroyBuffer(this.device, buffer);
    vk.vkFreeMemory(this.device, memory);
  }

  createImage(
    size: vk.VkExtent2D,
    info: Pick<vk.VkImageCreateInfo, 'format' | 'usage' | 'mipLevels' | 'samples'>,
    aspectMask: vk.VkImageAspectFlags,
  ): Image {
    const { device } = this;
    const image = vkCheck(
      vk.vkCreateImage(device, {
        ...info,
        imageType: vk.VK_IMAGE_TYPE_2D,
        extent: { ...size, depth: 1 },
        arrayLayers: 1,
        tiling: vk.VK_IMAGE_TILING_OPTIMAL,
        initialLayout: vk.VK_IMAGE_LAYOUT_UNDEFINED,
      }),
    );
    const memory = this.allocate(
      vk.vkGetImageMemoryRequirements(device, image),
      vk.VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    );
    vkCheck(vk.vkBindImageMemory(device, image, memory, 0));
    return { image, memory, view: this.createView(image, info.format, aspectMask) };
  }

  createView(image: vk.VkImage, format: vk.VkFormat, aspectMask: vk.VkImageAspectFlags): vk.VkImageView {
    return vkCheck(
      vk.vkCreateImageView(this.device, {
        image,
        viewType: vk.VK_IMAGE_VIEW_TYPE_2D,
        format,
        subresourceRange: { aspectMask, levelCount: vk.VK_REMAINING_MIP_LEVELS, layerCount: 1 },
      }),
    );
  }

  destroyImage({ image, memory, view }: Image): void {
    vk.vkDestroyImageView(this.device, view);
    vk.vkDestroyImage(this.device, image);
    vk.vkFreeMemory(this.device, memory);
  }

  allocateCommandBuffer(): vk.VkCommandBuffer {
    const info = { commandPool: this.commandPool, level: vk.VK_COMMAND_BUFFER_LEVEL_PRIMARY, commandBufferCount: 1 };
    return vkCheck(vk.vkAllocateCommandBuffers(this.device, info))[0];
  }

  /** Puts some data into a staging buffer, runs the commands that copy it from there, and waits for them. */
  async upload(
    data: ArrayBufferView,
    record: (commands: vk.VkCommandBuffer, staging: vk.VkBuffer) => void,
  ): Promise<void> {
    const staging = this.createMappedBuffer(data.byteLength, vk.VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    staging.bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    const commands = this.allocateCommandBuffer();
    vkCheck(vk.vkBeginCommandBuffer(commands, { flags: vk.VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT }));
    record(commands, staging.buffer);
    vkCheck(vk.vkEndCommandBuffer(commands));
    vkCheck(vk.vkQueueSubmit(this.queue, [{ pCommandBuffers: [commands] }]));
    vkCheck(await vk.vkQueueWaitIdle(this.queue));
    vk.vkFreeCommandBuffers(this.device, this.commandPool, [commands]);
    this.destroyBuffer(staging);
  }

  destroy(): void {
    vk.vkDestroyCommandPool(this.device, this.commandPool);
    vk.vkDestroyDevice(this.device);
    vk.vkDestroySurfaceKHR(this.instance, this.surface);
    vk.vkDestroyInstance(this.instance);
  }

  private allocate(
    { size, memoryTypeBits }: vk.VkMemoryRequirements,
    wanted: vk.VkMemoryPropertyFlags,
  ): vk.VkDeviceMemory {
    const memoryTypeIndex = vk
      .vkGetPhysicalDeviceMemoryProperties(this.physicalDevice)
      .memoryTypes.findIndex(
        ({ propertyFlags }, index) => memoryTypeBits & (1 << index) && (propertyFlags & wanted) === wanted,
      );
    return vkCheck(vk.vkAllocateMemory(this.device, { allocationSize: size, memoryTypeIndex }));
  }
}
