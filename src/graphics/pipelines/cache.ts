/**
 * A pipeline cache holds translations. The browser caches what it compiles from them by itself. The data is Vulkan's
 * header, and then a line with a digest and a line of JSON.
 */
import { propertiesOf } from '../../api/core/physical-device.js';
import { digestOfData } from '../../base/digest.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';

/** The first two members of a `VkPipelineCacheHeaderVersionOne`. */
const HEADER_SIZE = 32;
const HEADER_VERSION = 1;
/** A state that changes in every frame can add variants without end. */
const MAX_CHARACTERS = 64 << 20;

/** A `VkPipelineCache`. */
export class PipelineCache extends DeviceObject {
  static readonly typeName = 'VkPipelineCache';
  readonly translations = new Map<string, string>();
  private characters = 0;

  /** A pipeline goes on adding the variants that its draws need. */
  add(key: string, text: string): void {
    if (this.isReleased || this.translations.has(key) || this.characters + text.length > MAX_CHARACTERS) return;
    this.translations.set(key, text);
    this.characters += text.length;
  }

  override release(): void {
    super.release();
    this.translations.clear();
  }
}

function headerOf({ physicalDevice }: Device): number[] {
  const { vendorID, deviceID, pipelineCacheUUID } = propertiesOf(physicalDevice);
  return [
    ...new Uint8Array(Uint32Array.of(HEADER_SIZE, HEADER_VERSION, vendorID, deviceID).buffer),
    ...pipelineCacheUUID,
  ];
}

/** Data that is cut, damaged or another version's has none. */
function translationsIn(device: Device, data: Uint8Array): [string, string][] {
  if (!headerOf(device).every((byte, at) => byte === data[at])) return [];
  // A decoder takes no shared memory, hence the copy.
  const [digest, json = ''] = new TextDecoder().decode(data.slice(HEADER_SIZE)).split('\n', 2);
  return digest === digestOfData(json) ? (JSON.parse(json) as [string, string][]) : [];
}

/** Creates a cache. */
export function vkCreatePipelineCache(device: Device, info: vk.VkPipelineCacheCreateInfo): [number, PipelineCache] {
  const cache = new PipelineCache(device);
  for (const [key, text] of translationsIn(cache.device, info.pInitialData)) cache.add(key, text);
  return created(cache);
}

/** Destroys a cache. */
export const vkDestroyPipelineCache = destroyObject;

/** The data of an empty cache is its header. So is what a caller with too little room gets, as that must be valid data. */
export function vkGetPipelineCacheData(device: Device, cache: PipelineCache, capacity: number): [number, Uint8Array] {
  const { translations } = cache;
  const json = JSON.stringify([...translations]);
  const body = new TextEncoder().encode(translations.size ? `${digestOfData(json)}\n${json}\n` : '');
  const data = new Uint8Array(HEADER_SIZE + body.length);
  data.set(headerOf(device));
  data.set(body, HEADER_SIZE);
  if (!capacity || capacity >= data.length) return [vk.VK_SUCCESS, data];
  return [vk.VK_INCOMPLETE, data.subarray(0, capacity < HEADER_SIZE ? 0 : HEADER_SIZE)];
}

/** Adds the translations of some caches to another. */
export function vkMergePipelineCaches(_device: Device, target: PipelineCache, sources: PipelineCache[]): number {
  for (const { translations } of sources) for (const [key, text] of translations) target.add(key, text);
  return vk.VK_SUCCESS;
}
