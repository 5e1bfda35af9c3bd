/**
 * Room for what is on its way from one resource to another. A command is done with it before the next begins, so all
 * share it. What is replaced is left to the collector, since a recorded command may still use it.
 */
import { perDevice, type Device } from '../device.js';

/** A frame's commands use a handful. */
const MAX_TEXTURES = 16;

const stores = perDevice(() => ({ buffers: new Map<string, GPUBuffer>(), textures: new Map<string, GPUTexture>() }));

/** A buffer of at least some size. A command that needs two at once gives them different roles. */
export function scratchBuffer(device: Device, role: string, size: number): GPUBuffer {
  const { buffers } = stores(device);
  if ((buffers.get(role)?.size ?? 0) < size) {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    buffers.set(role, device.gpu.createBuffer({ label: 'scratch', size: 2 ** Math.ceil(Math.log2(size + 4)), usage }));
  }
  return buffers.get(role)!;
}

/** A texture to render to, read and copy. */
export function scratchTexture(
  device: Device,
  role: string,
  format: GPUTextureFormat,
  [width, height]: number[],
  sampleCount = 1,
): GPUTexture {
  const { textures } = stores(device);
  const key = [role, format, width, height, sampleCount].join();
  const usage =
    GPUTextureUsage.RENDER_ATTACHMENT |
    GPUTextureUsage.TEXTURE_BINDING |
    GPUTextureUsage.COPY_SRC |
    GPUTextureUsage.COPY_DST;
  const texture =
    textures.get(key) ??
    device.gpu.createTexture({ label: 'scratch', size: [width, height], format, sampleCount, usage });
  // The first in the map is the one that has gone unused longest.
  textures.delete(key);
  textures.set(key, texture);
  if (textures.size > MAX_TEXTURES) textures.delete(textures.keys().next().value!);
  return texture;
}
