/** The commands of `bufferDeviceAddress`, and what a command buffer needs for shaders that follow addresses. */
import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { perDevice } from '../common/cache.js';
import { driverSet } from '../descriptors/driver-sets.js';
import type { DescriptorSet } from '../descriptors/sets.js';
import type { HostSyncRanges } from '../memory/host-sync.js';
import { expectFeature } from '../common/messages.js';
import type { Recording } from './recording.js';
import { addressSpaceOf, Buffer } from '../resources/buffer.js';

/** The whole space as one buffer, which is what a shader binds. */
class WholeSpace extends Buffer {
  constructor(device: Device) {
    const space = addressSpaceOf(device);
    super(device, { size: BigInt(space.gpu.size), usage: vk.VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, flags: 0 });
    this.space = space;
    this.bound = space.gpu;
  }

  override get description(): string {
    return 'the buffers with device addresses';
  }

  override get usedSize(): number {
    return this.space!.end;
  }
}

/** Only the GPU knows which addresses a shader follows, so each batch exchanges all that is host-visible. */
function syncAll(device: Device, isWritten: boolean): (ranges: HostSyncRanges) => void {
  return (ranges) => {
    for (const { shadow, footprint } of addressSpaceOf(device).buffers) {
      if (!shadow) continue;
      if (isWritten) {
        shadow.expectWrites();
        ranges.use(shadow, 0, footprint, true);
      }
      shadow.upload(0, footprint);
    }
  };
}

const sharedBy = perDevice((device) => {
  const buffer = new WholeSpace(device);
  const set = driverSet(device, [{ buffer, offset: 0, size: buffer.size }]);
  return { set, onRead: syncAll(device, false), onWrite: syncAll(device, true) };
});

/** Notes that a shader follows addresses, and gives the set that it binds for that. */
export function useAddresses(recording: Recording, isWritten: boolean): DescriptorSet {
  const { set, onRead, onWrite } = sharedBy(recording.device);
  recording.syncRanges.lateUploads.add(isWritten ? onWrite : onRead);
  if (isWritten)
    for (const buffer of addressSpaceOf(recording.device).buffers)
      if (buffer.aliases.size) recording.noteAliasedWrite(buffer, 0, buffer.footprint);
  return set;
}

/** The address of a buffer's first byte. */
export function vkGetBufferDeviceAddress(device: Device, { buffer }: vk.VkBufferDeviceAddressInfo): bigint {
  const remedy = 'Enable bufferDeviceAddress, create it with VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, and bind it';
  expectFeature(device, 'bufferDeviceAddress', 'A program asks for the address of a buffer');
  return BigInt(buffer.base || refuse('pInfo.buffer', 'without an address', remedy));
}
