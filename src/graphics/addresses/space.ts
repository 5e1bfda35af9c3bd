/** WebGPU has no pointers. So all buffers with a device address lie in one `GPUBuffer`, and an address is an offset into that. */
import { Failure } from '../../base/failure.js';
import * as vk from '../../wasm/vulkan.js';
import { ALIGNMENT, roundDown, roundUp } from '../arithmetic.js';
import type { Device } from '../device.js';

/** Recorded commands hold the `GPUBuffer`, so it cannot grow. A browser allocates all of it at once. */
const MAX_SIZE = 256 << 20;

/** What the space needs of a buffer. */
interface Placed {
  readonly base: number;
  readonly gpuSize: number;
  readonly description: string;
}

/** The buffers of one device that have addresses. */
export class AddressSpace<Buffer extends Placed> {
  readonly gpu: GPUBuffer;
  /** In the order of their addresses. */
  readonly buffers: Buffer[] = [];
  private copy?: GPUBuffer;

  constructor(private readonly device: Device) {
    const { maxStorageBufferBindingSize, maxBufferSize } = device.capabilities.limits;
    const { STORAGE, UNIFORM, VERTEX, INDEX, INDIRECT, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.gpu = device.gpu.createBuffer({
      label: 'device addresses',
      size: roundDown(Math.min(MAX_SIZE, maxStorageBufferBindingSize, maxBufferSize), ALIGNMENT),
      usage: STORAGE | UNIFORM | VERTEX | INDEX | INDIRECT | COPY_SRC | COPY_DST,
    });
  }

  /** The one snapshot that all its buffers share. */
  get snapshot(): GPUBuffer {
    const { size, usage } = this.gpu;
    return (this.copy ??= this.device.gpu.createBuffer({ label: 'snapshot of device addresses', size, usage }));
  }

  /** Where its last buffer ends. */
  get end(): number {
    return endOf(this.buffers.at(-1));
  }

  /** Finds the first gap that a buffer fits, and gives its address, if there is one. */
  place(buffer: Buffer): number | undefined {
    const { buffers, gpu } = this;
    for (let at = 0; at <= buffers.length; at++) {
      const start = endOf(buffers[at - 1]);
      if (start + buffer.gpuSize > (buffers[at]?.base ?? gpu.size)) continue;
      buffers.splice(at, 0, buffer);
      return start;
    }
    return undefined;
  }

  /** Fails for a buffer that has found no room. */
  refuse(buffer: Buffer): never {
    const { buffers, gpu } = this;
    const used = buffers.reduce((sum, { gpuSize }) => sum + gpuSize, 0);
    const problem = `There is no room for ${buffer.description}: buffers with device addresses share ${gpu.size} bytes, and have ${used}.`;
    const remedy = 'Leave VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT out where no shader needs it.';
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `${problem} ${remedy}`, 'full address space');
  }

  remove(buffer: Buffer): void {
    this.buffers.splice(this.buffers.indexOf(buffer), 1);
  }
}

/** The first address after a buffer. The first of all is not zero, which is the null pointer. */
function endOf(buffer?: Placed): number {
  return buffer ? roundUp(buffer.base + buffer.gpuSize, ALIGNMENT) : ALIGNMENT;
}
