import { Failure, refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { ALIGNMENT } from '../../physical/limits.js';
import { DEVICE_LOCAL, HOST_VISIBLE } from '../../physical/memory.js';
import { roundUp } from '../common/arithmetic.js';
import { perDevice } from '../common/cache.js';
import { described, unsupported } from '../common/checks.js';
import { withExtendedFlags } from '../common/extended-flags.js';
import { created, destroyObject } from '../common/object.js';
import { scratchBuffer } from '../kernels/scratch.js';
import { AddressSpace } from '../memory/address-space.js';
import { IntervalIndex } from '../memory/interval-index.js';
import type { Memory } from '../memory/memory.js';
import { ShadowBuffer } from '../memory/shadow-buffer.js';
import { Resource } from './resource.js';

/** WGSL rounds a struct up to this, and WebGPU wants all of it bound. */
const SIZE_STEP = 16;

/** A transfer that WebGPU's copies cannot do is done by a compute shader, and a vertex shader may fetch its own vertices. */
const USAGES: [vulkan: number, gpu: keyof GPUBufferUsage][] = [
  [vk.VK_BUFFER_USAGE_TRANSFER_SRC_BIT | vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT, 'STORAGE'],
  [vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT, 'STORAGE'],
  [vk.VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, 'STORAGE'],
  [vk.VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | vk.VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT, 'STORAGE'],
  [vk.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, 'UNIFORM'],
  [vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT, 'INDEX'],
  [vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, 'VERTEX'],
  [vk.VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT, 'INDIRECT'],
];

/** The usages that commands ask for. */
const USAGE_BITS = {
  TRANSFER_SRC: vk.VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
  TRANSFER_DST: vk.VK_BUFFER_USAGE_TRANSFER_DST_BIT,
  UNIFORM_BUFFER: vk.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
  STORAGE_BUFFER: vk.VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
  UNIFORM_TEXEL_BUFFER: vk.VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT,
  STORAGE_TEXEL_BUFFER: vk.VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT,
  INDEX_BUFFER: vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
  VERTEX_BUFFER: vk.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
  INDIRECT_BUFFER: vk.VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
};

/** The buffers that are bound to each allocation. */
const boundBuffers = new WeakMap<Memory, IntervalIndex<Buffer>>();

/** The address space of a device, which is allocated when a buffer or a shader first needs it. */
export const addressSpaceOf: (device: Device) => AddressSpace<Buffer> = perDevice((device) => new AddressSpace(device));

/** A `VkBuffer`. */
export class Buffer extends Resource {
  static readonly typeName = 'VkBuffer';
  readonly size: number;
  readonly footprint: number;
  readonly memoryTypeBits: number = (1 << DEVICE_LOCAL) | (1 << HOST_VISIBLE);
  /** The buffers that share some of its memory. */
  readonly aliases = new Set<Buffer>();
  /** The bytes that it has of its `GPUBuffer`. */
  readonly gpuSize: number;
  /** Where those begin. Only a buffer with a device address shares a `GPUBuffer`. */
  base = 0;
  /** Where it lies in its memory. */
  offset = 0;
  /** It has one if it is host-visible. */
  shadow?: ShadowBuffer;
  /** The latest range that a recording has noted as read, and the id of that recording. */
  readonly latestRead = { recording: 0, start: 0, end: 0 };
  private readonly usage: number;
  protected bound?: GPUBuffer;
  protected space?: AddressSpace<Buffer>;
  private copy?: GPUBuffer;

  constructor(device: Device, { size, usage, flags }: Pick<vk.VkBufferCreateInfo, 'size' | 'usage' | 'flags'>) {
    super(device);
    if (flags) unsupported('sparse or protected buffers', 'Pass 0 as pCreateInfo.flags');
    if (!size) refuseValue('pCreateInfo.size', size, 'Pass at least 1');
    const { maxBufferSize } = device.capabilities.limits;
    if (size > maxBufferSize)
      throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `pCreateInfo.size is above maxBufferSize, ${maxBufferSize}.`);
    this.size = Number(size);
    this.usage = usage;
    this.footprint = roundUp(this.size, SIZE_STEP);
    // Many uniform blocks are declared a little longer than their range. With this padding they need no shader variant.
    const padding = usage & vk.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT ? ALIGNMENT : 0;
    this.gpuSize = Math.min(this.footprint + padding, maxBufferSize);
  }

  /** A buffer for the driver's own use. With no `memory`, only the GPU has its bytes. */
  static ofDriver(device: Device, label: string, size: number, usage: number, memory?: Memory, offset = 0): Buffer {
    const buffer = Object.assign(new Buffer(device, { size: BigInt(size), usage, flags: 0 }), { label });
    if (memory) buffer.bind(memory, offset);
    else buffer.bound = buffer.createGpu();
    return buffer;
  }

  get description(): string {
    return described('VkBuffer', this, `${this.size} bytes`);
  }

  /** A second `GPUBuffer` like its own, from which commands read while they write to the first. */
  get snapshot(): GPUBuffer {
    if (this.space) return this.space.snapshot;
    const { size, usage } = this.gpu;
    return (this.copy ??= this.device.gpu.createBuffer({ label: `snapshot of ${this.description}`, size, usage }));
  }

  /** The bytes that may have contents. */
  get usedSize(): number {
    return this.footprint;
  }

  /** The bytes that WebGPU can bind for a range that ends where the buffer does. */
  roomAtEnd(range: number): number {
    return roundUp(range, SIZE_STEP) + this.gpuSize - this.footprint;
  }

  get gpu(): GPUBuffer {
    return this.bound ?? refuse('A buffer', 'bound to no memory', 'Call vkBindBufferMemory first');
  }

  get gpuObject(): object {
    return this.bound ?? this;
  }

  hasUsage(bit: number): boolean {
    return (this.usage & bit) !== 0;
  }

  /** For a fast path: whether it has a usage, and an offset lies within it. */
  canBind(usage: number, offset: number): boolean {
    return this.hasUsage(usage) && offset >= 0 && offset <= this.size;
  }

  /** For a fast path: whether indices of a `VkIndexType` can begin at an offset. */
  canBindIndices(offset: number, type: unknown): type is number {
    const size = type === vk.VK_INDEX_TYPE_UINT16 ? 2 : type === vk.VK_INDEX_TYPE_UINT32 ? 4 : 0;
    return size > 0 && !(offset & (size - 1)) && this.canBind(vk.VK_BUFFER_USAGE_INDEX_BUFFER_BIT, offset);
  }

  /** Refuses the buffer unless it was created with a usage. */
  requireUsage(usage: keyof typeof USAGE_BITS, name: string): this {
    if (this.hasUsage(USAGE_BITS[usage])) return this;
    refuse(name, `without VK_BUFFER_USAGE_${usage}_BIT`, 'Create it with that usage');
  }

  bind(memory: Memory, offset: number): void {
    if (this.usage & vk.VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT) this.takeAddress(memory);
    this.bound = this.space?.gpu ?? this.createGpu();
    this.setMemory(memory);
    this.offset = offset;
    if (memory.block) this.shadow = new ShadowBuffer(memory, offset, this.footprint, this.bound, this.base);
    this.findAliases(boundBuffers.get(memory) ?? boundBuffers.set(memory, new IntervalIndex()).get(memory)!);
  }

  /** Where the bytes from `start` to `end` lie in an alias, as the arguments of a copy. */
  overlap(alias: Buffer, start = 0, end = this.footprint): [from: number, to: number, size: number] {
    const shift = alias.offset - this.offset;
    const from = Math.max(start, shift);
    return [from, from - shift, Math.min(end, shift + alias.footprint) - from];
  }

  /** Encodes a copy of whole words to another buffer. */
  copyTo(encoder: GPUCommandEncoder, from: number, target: Buffer, to: number, size: number): void {
    if (this.gpu !== target.gpu)
      return encoder.copyBufferToBuffer(this.gpu, this.base + from, target.gpu, target.base + to, size);
    // WebGPU does not copy within one buffer.
    const scratch = scratchBuffer(this.device, 'alias', size);
    encoder.copyBufferToBuffer(this.gpu, this.base + from, scratch, 0, size);
    encoder.copyBufferToBuffer(scratch, 0, target.gpu, target.base + to, size);
  }

  override onName(): void {
    if (this.bound && !this.space) this.bound.label = this.label;
  }

  override release(): void {
    super.release();
    this.destroyGpu();
  }

  unbind(): void {
    this.destroyGpu();
    this.aliases.clear();
    this.setMemory(undefined);
    this.bound = this.shadow = this.space = undefined;
    this.base = 0;
  }

  /**
   * Drivers give addresses to a program that has not enabled the feature. Others pass the usage and never ask for one, so
   * without the feature it takes the memory's flag too, and a full space is no error.
   */
  private takeAddress({ hasAddresses }: Memory): void {
    const isEnabled = this.device.options.features.has('bufferDeviceAddress');
    if (!isEnabled && !hasAddresses) return;
    const space = addressSpaceOf(this.device);
    this.base = space.place(this) ?? (isEnabled ? space.refuse(this) : 0);
    if (this.base) this.space = space;
  }

  private createGpu(): GPUBuffer {
    const usage = USAGES.reduce(
      (all, [bits, name]) => (this.usage & bits ? all | GPUBufferUsage[name] : all),
      GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
    );
    return this.device.gpu.createBuffer({ label: this.label, size: this.gpuSize, usage });
  }

  private destroyGpu(): void {
    this.shadow?.close();
    if (this.space) this.space.remove(this);
    else this.bound?.destroy();
    this.copy?.destroy();
    boundBuffers.get(this.memory!)?.delete(this);
    for (const alias of this.aliases) alias.aliases.delete(this);
  }

  /** Links it with the buffers that it overlaps, and takes their bytes. */
  private findAliases(others: IntervalIndex<Buffer>): void {
    const { gpu } = this.device;
    for (const other of others.overlapping(this)) {
      this.aliases.add(other);
      other.aliases.add(this);
      if (this.shadow) continue;
      const [from, to, size] = other.overlap(this);
      const encoder = gpu.createCommandEncoder();
      other.copyTo(encoder, from, this, to, size);
      gpu.queue.submit([encoder.finish()]);
    }
    others.add(this);
  }
}

/** Creates a buffer. */
export function vkCreateBuffer(device: Device, info: vk.VkBufferCreateInfo): [number, Buffer] {
  return created(new Buffer(device, withExtendedFlags(info)));
}

/** Destroys a buffer. */
export const vkDestroyBuffer = destroyObject;
