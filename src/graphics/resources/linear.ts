/**
 * WebGPU has no linear tiling. A linear image in host-visible memory is a texture and a buffer of its rows. Between command
 * buffers the rows hold its contents: one that uses the image copies them to the texture first, and any changes back last.
 */
import * as vk from '../../dispatch/vulkan.js';
import { IMAGE_FORMATS } from '../../physical/format-table.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { roundUp } from '../common/arithmetic.js';
import type { EncodeOnGpu } from '../kernels/kernel.js';
import type { Memory } from '../memory/memory.js';
import { Buffer } from './buffer.js';

/** The bytes from one row of a linear image to the next. */
export function rowPitchOf({ format, extent }: vk.VkImageCreateInfo): number {
  return roundUp(extent.width * IMAGE_FORMATS.get(format)!.bytes, ALIGNMENT);
}

/** The rows of one image. */
export class LinearRows {
  readonly buffer: Buffer;
  /** The copies to the texture, and from it. */
  readonly load: EncodeOnGpu;
  readonly store: EncodeOnGpu;

  constructor(texture: GPUTexture, bytesPerRow: number, memory: Memory, offset: number) {
    const size = [texture.width, texture.height];
    this.buffer = Buffer.ofDriver(
      memory.device,
      'linear image',
      bytesPerRow * texture.height,
      vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT,
      memory,
      offset,
    );
    const rows = { buffer: this.buffer.gpu, bytesPerRow };
    this.load = ({ gpu }): void => gpu.copyBufferToTexture(rows, { texture }, size);
    this.store = ({ gpu }): void => gpu.copyTextureToBuffer({ texture }, rows, size);
  }

  destroy(): void {
    this.buffer.release();
  }
}
