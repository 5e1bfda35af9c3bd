/** Allocations. A host-visible one is wasm memory. On the GPU, each resource has memory of its own. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import { HEAP_SIZE } from '../../physical/limits.js';
import { findInChain } from '../../wasm/commands/layer.js';
import * as vk from '../../dispatch/vulkan.js';
import { roundUp } from '../arithmetic.js';
import { described, lengthWithin } from '../checks.js';
import { destructor, Device, DeviceObject } from '../object.js';

declare module '../../registry/c/types.js' {
  interface HandleObjects {
    VkDeviceMemory: Memory;
  }
}

/** The indices of the two memory types, and of their heaps. */
export const [DEVICE_LOCAL, HOST_VISIBLE] = [0, 1];
/** `minMemoryMapAlignment`, which is more than `malloc` gives. */
const MAP_ALIGNMENT = 64;

/** A `VkDeviceMemory`. */
export class Memory extends DeviceObject {
  /** Where it lies in the program's memory, or zero. */
  readonly address: number;
  isMapped = false;
  /** How often it has been mapped or unmapped. While it is unmapped and this is the same, the host has changed nothing. */
  epoch = 0;
  /** The buffers and images that are bound to it. Their bytes go with it, even if the program never destroys them. */
  readonly resources = new Set<DeviceObject>();
  private readonly block: number;

  constructor(
    device: Device,
    readonly size: number,
    readonly type: number,
    /** It was allocated for buffers with device addresses. */
    readonly hasAddresses = false,
  ) {
    super(device);
    this.block = type === HOST_VISIBLE ? device.program.memory.allocate(size + MAP_ALIGNMENT) : 0;
    this.address = roundUp(this.block, MAP_ALIGNMENT);
    device.heapUsage[type] += size;
  }

  get description(): string {
    return described('VkDeviceMemory', this, `${this.size} bytes`);
  }

  setMapped(isMapped: boolean): void {
    if (this.isMapped === isMapped)
      refuse('memory', isMapped ? 'mapped already' : 'not mapped', 'Pair vkMapMemory with vkUnmapMemory');
    this.isMapped = isMapped;
    this.epoch++;
  }

  override onRelease(): void {
    super.onRelease();
    for (const resource of this.resources) resource.onRelease();
    const { program, heapUsage } = this.device;
    heapUsage[this.type] -= this.size;
    if (this.block && !program.hasEnded) program.memory.free(this.block);
  }
}

/** Allocates memory. */
export function vkAllocateMemory(device: object, info: vk.VkMemoryAllocateInfo): [number, Memory] {
  const { allocationSize: size, memoryTypeIndex: type } = info;
  if (type > HOST_VISIBLE) refuseValue('pAllocateInfo.memoryTypeIndex', type, 'Pass 0 or 1');
  if (!size) refuseValue('pAllocateInfo.allocationSize', size, 'Pass at least 1');
  if (size > HEAP_SIZE) throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `No heap has ${size} bytes.`);
  const used = Device.of(device).heapUsage[type];
  if (used + Number(size) > HEAP_SIZE) {
    const text = `Heap ${type} has no room for ${size} bytes: ${used} of its ${HEAP_SIZE} are allocated. Free some first.`;
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, text, 'full heap');
  }
  const { flags = 0 } = findInChain(info, vk.VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO) ?? {};
  const hasAddresses = !!(flags & vk.VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);
  return [vk.VK_SUCCESS, new Memory(Device.of(device), Number(size), type, hasAddresses)];
}

/** Frees memory. */
export const vkFreeMemory = destructor('memory');

/** Gives the address, which is the same each time. */
export function vkMapMemory(device: object, memory: Memory, offset: bigint, size: bigint): [number, number] {
  if (!Device.of(device).own(memory, 'memory').address)
    throw new Failure(vk.VK_ERROR_MEMORY_MAP_FAILED, 'memory is not host-visible. Allocate it from type 1.');
  lengthWithin(memory.size, offset, size, 'The mapped range');
  memory.setMapped(true);
  return [vk.VK_SUCCESS, memory.address + Number(offset)];
}

/** Unmaps memory, after which submits need not look for changes in it. */
export function vkUnmapMemory(device: object, memory: Memory): void {
  Device.of(device).own(memory, 'memory').setMapped(false);
}

/** All mapped memory is coherent, so the ranges are only checked. */
export function vkFlushMappedMemoryRanges(device: object, ranges: vk.VkMappedMemoryRange[]): number {
  for (const { memory, offset, size } of ranges)
    lengthWithin(Device.of(device).own(memory, 'pMemoryRanges.memory').size, offset, size, 'pMemoryRanges');
  return vk.VK_SUCCESS;
}

/** As {@link vkFlushMappedMemoryRanges}. */
export const vkInvalidateMappedMemoryRanges = vkFlushMappedMemoryRanges;

/** No memory is lazily allocated, so all of it counts. */
export function vkGetDeviceMemoryCommitment(device: object, memory: Memory): bigint {
  return BigInt(Device.of(device).own(memory, 'memory').size);
}
