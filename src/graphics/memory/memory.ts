/** Allocations. A host-visible one is the client's own memory. On the GPU, each resource has memory of its own. */
import { Failure, refuse, refuseValue } from '../../base/failure.js';
import type { HostBlock } from '../../device/client.js';
import type { Device } from '../../device/device.js';
import { findInChain } from '../../dispatch/chain.js';
import * as vk from '../../dispatch/vulkan.js';
import { HEAP_SIZE, HOST_VISIBLE, MAP_ALIGNMENT } from '../../physical/memory.js';
import { perDevice } from '../common/cache.js';
import { described, lengthWithin } from '../common/checks.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';

/** The bytes that are allocated from each heap. */
const heapUsageOf = perDevice(() => [0, 0]);

function allocateBlock({ physicalDevice }: Device, size: number): HostBlock {
  const { client } = physicalDevice.instance;
  if (client.allocate) return client.allocate(size, MAP_ALIGNMENT);
  try {
    return { buffer: new ArrayBuffer(size), byteOffset: 0 };
  } catch {
    throw new Failure(vk.VK_ERROR_OUT_OF_HOST_MEMORY, `The page has no memory for ${size} bytes.`);
  }
}

/** A `VkDeviceMemory`. */
export class Memory extends DeviceObject {
  static readonly typeName = 'VkDeviceMemory';
  /** It has one if it is host-visible. */
  readonly block?: HostBlock;
  isMapped = false;
  /** How often it has been mapped or unmapped. While it is unmapped and this is the same, the host has changed nothing. */
  epoch = 0;
  /** The buffers and images that are bound to it. Their bytes go with it, even if the program never destroys them. */
  readonly resources = new Set<DeviceObject>();

  constructor(
    device: Device,
    readonly size: number,
    readonly type: number,
    /** It was allocated for buffers with device addresses. */
    readonly hasAddresses = false,
  ) {
    super(device);
    if (type === HOST_VISIBLE) this.block = allocateBlock(device, size);
    heapUsageOf(device)[type] += size;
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

  override release(): void {
    super.release();
    for (const resource of this.resources) resource.release();
    heapUsageOf(this.device)[this.type] -= this.size;
    this.block?.free?.();
  }
}

/** Allocates memory. */
export function vkAllocateMemory(device: Device, info: vk.VkMemoryAllocateInfo): [number, Memory] {
  const { allocationSize: size, memoryTypeIndex: type } = info;
  if (type > HOST_VISIBLE) refuseValue('pAllocateInfo.memoryTypeIndex', type, 'Pass 0 or 1');
  if (!size) refuseValue('pAllocateInfo.allocationSize', size, 'Pass at least 1');
  if (size > HEAP_SIZE) throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, `No heap has ${size} bytes.`);
  const used = heapUsageOf(device)[type];
  if (used + Number(size) > HEAP_SIZE) {
    const text = `Heap ${type} has no room for ${size} bytes: ${used} of its ${HEAP_SIZE} are allocated. Free some first.`;
    throw new Failure(vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, text, 'full heap');
  }
  const { flags = 0 } = findInChain(info, vk.VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO) ?? {};
  const hasAddresses = !!(flags & vk.VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);
  return created(new Memory(device, Number(size), type, hasAddresses));
}

/** Frees memory. */
export const vkFreeMemory = destroyObject;

/** Gives the bytes, which lie in the same place each time. */
export function vkMapMemory(_device: Device, memory: Memory, offset: bigint, size: bigint): [number, Uint8Array] {
  const { block } = memory;
  if (!block) throw new Failure(vk.VK_ERROR_MEMORY_MAP_FAILED, 'memory is not host-visible. Allocate it from type 1.');
  const length = lengthWithin(memory.size, offset, size, 'The mapped range');
  memory.setMapped(true);
  return [vk.VK_SUCCESS, new Uint8Array(block.buffer, block.byteOffset + Number(offset), length)];
}

/** Unmaps memory, after which submits need not look for changes in it. */
export function vkUnmapMemory(_device: Device, memory: Memory): void {
  memory.setMapped(false);
}

/** All mapped memory is coherent, so the ranges are only checked. */
export function vkFlushMappedMemoryRanges(_device: Device, ranges: vk.VkMappedMemoryRange[]): number {
  for (const { memory, offset, size } of ranges) lengthWithin(memory.size, offset, size, 'pMemoryRanges');
  return vk.VK_SUCCESS;
}

/** As {@link vkFlushMappedMemoryRanges}. */
export const vkInvalidateMappedMemoryRanges = vkFlushMappedMemoryRanges;

/** No memory is lazily allocated, so all of it counts. */
export function vkGetDeviceMemoryCommitment(_device: Device, memory: Memory): bigint {
  return BigInt(memory.size);
}
