import { reject } from '../../base/failure.js';
import type * as vk from '../../wasm/vulkan.js';
import { Image } from '../resources/image.js';
import type { CommandBuffer } from './buffer.js';
import type { Encoder } from './encoder.js';

interface ColorClear {
  texture: GPUTexture;
  clearValue: number[];
}

/** The largest finite `float`. WebGPU throws on any colour that is not finite. */
const FLT_MAX = 3.4028234663852886e38;

function encodeColorClear(encoder: Encoder, { texture, clearValue }: ColorClear): void {
  // WebGPU clears by rendering, which an image that is only for transfers does not allow.
  const target = texture.usage & GPUTextureUsage.RENDER_ATTACHMENT ? texture : encoder.scratchLike(texture);
  const attachment = { view: target.createView(), clearValue, loadOp: 'clear', storeOp: 'store' } as const;
  encoder.gpu.beginRenderPass({ colorAttachments: [attachment] }).end();
  if (target !== texture)
    encoder.gpu.copyTextureToTexture({ texture: target }, { texture }, [texture.width, texture.height]);
}

/** Fills an image with one colour. */
export function vkCmdClearColorImage(
  buffer: CommandBuffer,
  handle: GPUTexture,
  _layout: number,
  color: vk.VkClearColorValue,
  ranges: vk.VkImageSubresourceRange[],
): void {
  const image = buffer.use(Image.of(buffer.device, handle, 'image'));
  if (!(handle.usage & (GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT)))
    reject('image', 'without VK_IMAGE_USAGE_TRANSFER_DST_BIT', 'Create it with that usage');
  const clearValue = color.float32.map((value) => Math.max(-FLT_MAX, Math.min(value || 0, FLT_MAX)));
  for (const range of ranges) {
    image.select(range, 'pRanges');
    buffer.record(encodeColorClear, { texture: handle, clearValue });
  }
}
