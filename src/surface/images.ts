import { textureUsage } from '../color/formats.js';
import * as vk from '../vulkan.js';
import type { SwapchainConfig } from './swapchain-config.js';

/** What a latch needs of an image, whatever the application asked for. */
const LATCH_USAGE = vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT | vk.VK_IMAGE_USAGE_SAMPLED_BIT;

/** Creates a swapchain's textures. WebGPU reports a failure only later, through `onFailure`. */
export function allocateImages(gpu: GPUDevice, config: SwapchainConfig, onFailure: () => void): GPUTexture[] {
  const { format, viewFormats } = config;
  // A browser may also report a texture that is too large for it as invalid.
  const scopes: GPUErrorFilter[] = ['out-of-memory', 'validation'];
  for (const scope of scopes) gpu.pushErrorScope(scope);
  const images = Array.from({ length: config.imageCount }, (_, index) =>
    gpu.createTexture({
      label: `swapchain image ${index}`,
      size: config.extent,
      format: format.texture,
      viewFormats: [format.raw, ...viewFormats.map(({ texture }) => texture)].filter((view) => view !== format.texture),
      usage: textureUsage(config.usage | LATCH_USAGE),
    }),
  );
  Promise.all(scopes.map(() => gpu.popErrorScope())).then(
    (errors) => errors.some(Boolean) && onFailure(),
    () => undefined, // Only a lost device rejects, and that is reported in its own way.
  );
  return images;
}
