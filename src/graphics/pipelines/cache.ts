/** The browser caches compiled shaders by itself, so a pipeline cache takes any data and holds none. */
import * as wsi from '../../index.js';
import * as vk from '../../wasm/vulkan.js';
import { destructor, Device, DeviceObject } from '../device.js';

/** The first two members of a `VkPipelineCacheHeaderVersionOne`. */
const [HEADER_SIZE, HEADER_VERSION] = [32, 1];

/** A `VkPipelineCache`. */
export class PipelineCache extends DeviceObject {}

/** Creates a cache. */
export function vkCreatePipelineCache(device: object): [number, PipelineCache] {
  return [vk.VK_SUCCESS, new PipelineCache(Device.of(device))];
}

/** Destroys a cache. */
export const vkDestroyPipelineCache = destructor('pipelineCache');

/** The header, which is all there is. */
export function vkGetPipelineCacheData(handle: object, cache: PipelineCache): [number, Uint8Array] {
  const { physicalDevice } = Device.of(handle).own(cache, 'pipelineCache').device;
  const { vendorID, deviceID, pipelineCacheUUID } = wsi.vkGetPhysicalDeviceProperties(physicalDevice);
  const numbers = new Uint32Array([HEADER_SIZE, HEADER_VERSION, vendorID, deviceID]);
  return [vk.VK_SUCCESS, new Uint8Array([...new Uint8Array(numbers.buffer), ...Array.from(pipelineCacheUUID)])];
}

/** There is nothing to merge. */
export function vkMergePipelineCaches(device: object, target: PipelineCache, sources: PipelineCache[]): number {
  for (const cache of [target, ...sources]) Device.of(device).own(cache, 'A cache');
  return vk.VK_SUCCESS;
}
