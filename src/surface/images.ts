import { textureUsage } from '../color/formats.js';
import * as vk from '../vulkan.js';
import type { SwapchainConfig } from './swapchain-config.js';

/** What a latch needs of an image, whatever the application asked for. */
const LATCH_USAGE = vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT | vk.VK_IMAGE_USAGE_SAMPLED_BIT;

/** The textures of a swapchain, or of several that share them. */
export class Images {
  /** WebGPU could not allocate them, which it reports only some time after the call. */
  failed = false;
  /** For each swapchain that uses them, how it hears of a failure. */
  readonly users = new Set<() => void>();
  private textures?: GPUTexture[];

  constructor(
    private readonly gpu: GPUDevice,
    private readonly config: SwapchainConfig,
  ) {}

  /** The textures, which are created on the first call. */
  allocate(): GPUTexture[] {
    if (this.textures) return this.textures;
    const { gpu, config } = this;
    const { format, viewFormats } = config;
    // A browser may also report a texture that is too large for it as invalid.
    const scopes: GPUErrorFilter[] = ['out-of-memory', 'validation'];
    for (const scope of scopes) gpu.pushErrorScope(scope);
    this.textures = Array.from({ length: config.imageCount }, (_, index) =>
      gpu.createTexture({
        label: `swapchain image ${index}`,
        size: config.extent,
        format: format.texture,
        viewFormats: [format.raw, ...viewFormats.map(({ texture }) => texture)].filter(
          (view) => view !== format.texture,
        ),
        usage: textureUsage(config.usage | LATCH_USAGE),
      }),
    );
    Promise.all(scopes.map(() => gpu.popErrorScope())).then(
      (errors) => {
        this.failed = errors.some(Boolean);
        if (this.failed) for (const user of this.users) user();
      },
      () => undefined, // Only a lost device rejects, and that is reported in its own way.
    );
    return this.textures;
  }

  /** Destroys the textures once their last user has gone. */
  release(user: () => void): void {
    this.users.delete(user);
    if (!this.users.size) for (const texture of this.textures ?? []) texture.destroy();
  }
}
