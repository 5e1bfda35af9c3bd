import { textureUsage } from '../physical/swapchain-formats.js';
import type { Device } from '../device/device.js';
import * as vk from '../vulkan.js';
import type { SwapchainConfig } from './swapchain-config.js';

/** What a latch needs of an image, whatever the application asked for. */
const LATCH_USAGE = vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT | vk.VK_IMAGE_USAGE_SAMPLED_BIT;

/** The textures of a swapchain, or of several that share them. */
export class Images {
  /** Why WebGPU could not create them, which it reports only some time after the call. */
  failure?: vk.VkResult;
  /** For each swapchain that uses them, how it hears of a failure. */
  readonly users = new Set<() => void>();
  #textures?: GPUTexture[];

  constructor(
    private readonly device: Device,
    private readonly config: SwapchainConfig,
  ) {}

  /** The textures, which are created on the first call. */
  allocate(): GPUTexture[] {
    if (this.#textures) return this.#textures;
    const { device, config } = this;
    const { gpu } = device;
    const { format, viewFormats } = config;
    const views = device.level.isCore ? [format.raw, ...viewFormats.map(({ texture }) => texture)] : [];
    gpu.pushErrorScope('out-of-memory');
    gpu.pushErrorScope('validation');
    this.#textures = Array.from({ length: config.imageCount }, (_, index) =>
      gpu.createTexture({
        label: `swapchain image ${index}`,
        size: config.extent,
        format: format.texture,
        viewFormats: views.filter((view) => view !== format.texture),
        usage: textureUsage(config.usage | LATCH_USAGE),
      }),
    );
    Promise.all([gpu.popErrorScope(), gpu.popErrorScope()]).then(
      ([invalid, outOfMemory]) => {
        if (outOfMemory) this.#fail(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY);
        else if (invalid)
          this.#fail(device.reportGpuError(`WebGPU refused the swapchain's images: ${invalid.message}`));
      },
      () => undefined, // Only a lost device rejects, and that is reported in its own way.
    );
    return this.#textures;
  }

  /** Destroys the textures once their last user has gone. */
  release(user: () => void): void {
    this.users.delete(user);
    if (!this.users.size) for (const texture of this.#textures ?? []) texture.destroy();
  }

  #fail(result: vk.VkResult): void {
    this.failure = result;
    for (const user of this.users) user();
  }
}
