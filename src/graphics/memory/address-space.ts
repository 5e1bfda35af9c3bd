/** WebGPU has no pointers. So all buffers with a device address lie in one `GPUBuffer`, and an address is an offset into that. */
import { Failure } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { countBelow, roundDown, roundUp } from '../common/arithmetic.js';
import type { Range } from './ranges.js';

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
  readonly buffers = new Set<Buffer>();
  /** The room between the buffers, in order. The last gap reaches to the end, and stays even if it is empty. */
  private readonly gaps: Range[];
  private copy?: GPUBuffer;

  constructor(private readonly device: Device) {
    const { maxStorageBufferBindingSize, maxBufferSize } = device.capabilities.limits;
    const { STORAGE, UNIFORM, VERTEX, INDEX, INDIRECT, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.gpu = device.gpu.createBuffer({
      label: 'device addresses',
      size: roundDown(Math.min(MAX_SIZE, maxStorageBufferBindingSize, maxBufferSize), ALIGNMENT),
      usage: STORAGE | UNIFORM | VERTEX | INDEX | INDIRECT | COPY_SRC | COPY_DST,
    });
    // Zero is the null pointer.
    this.gaps = [[ALIGNMENT, this.gpu.size]];
  }

  /** The one snapshot that all its buffers share. */
  get snapshot(): GPUBuffer {
    const { size, usage } = this.gpu;
    return (this.copy ??= this.device.gpu.createBuffer({ label: 'snapshot of device addresses', size, usage }));
  }

  /** Where its last buffer ends. */
  get end(): number {
    return this.gaps.at(-1)![0];
  }

  /** Finds the first gap that a buffer fits, and gives its address, if there is one. */
  place(buffer: Buffer): number | undefined {
    const { gaps } = this;
    const size = roundUp(buffer.gpuSize, ALIGNMENT);
    const at = gaps.findIndex((gap) => gap[1] - gap[0] >= size);
    if (at < 0) return undefined;
    const [start, end] = gaps[at];
    if (start + size === end && at < gaps.length - 1) gaps.splice(at, 1);
    else gaps[at][0] += size;
    this.buffers.add(buffer);
    return start;
  }

  /** Fails for a buffer that has found no room. */
  refuse(buffer: Buffer): never {
    const { buffers, gpu } = this;
    const used = [...buffers].reduce((sum, { gpuSize }) => sum + gpuSize, 0);
    const problem = `There is no room for ${buffer.description}: buffers with device addresses share ${gpu.size} bytes, and have ${used}.`;
    const remedy = 'Leave VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT out where no shader needs it.';
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `${problem} ${remedy}`, 'full address space');
  }

  remove(buffer: Buffer): void {
    if (!this.buffers.delete(buffer)) return;
    const { gaps } = this;
    let start = buffer.base;
    let end = buffer.base + roundUp(buffer.gpuSize, ALIGNMENT);
    const next = countBelow(gaps.length, (at) => gaps[at][0] < end);
    const joinsPrevious = gaps[next - 1]?.[1] === start;
    const joinsNext = gaps[next][0] === end;
    if (joinsPrevious) start = gaps[next - 1][0];
    if (joinsNext) end = gaps[next][1];
    gaps.splice(next - Number(joinsPrevious), Number(joinsPrevious) + Number(joinsNext), [start, end]);
  }
}
