/**
 * Temporary buffers and textures for transfers. A command is done with them before the next begins, so all share them.
 * One that is replaced is left to the garbage collector, since a recorded command may still use it.
 */
import type { Device } from '../../device/device.js';
import { Cache, perDevice } from '../common/cache.js';

/** A frame's commands use a handful. */
const MAX_TEXTURES = 16;

const stores = perDevice(() => ({
  buffers: new Map<string, GPUBuffer>(),
  textures: new Cache<GPUTexture>(MAX_TEXTURES),
}));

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
  return textures.get(key, () =>
    device.gpu.createTexture({ label: 'scratch', size: [width, height], format, sampleCount, usage }),
  );
}
