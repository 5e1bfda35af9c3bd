/** Errors that belong to no call, or that do not stop theirs. */
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { perDevice } from './cache.js';

const reported = perDevice(() => new Set<string>());

/** Sends an error, once for each text. */
export function reportOnce(device: Device, id: string, text: string): void {
  if (device.destroyed || reported(device).has(text)) return;
  reported(device).add(text);
  device.tell(vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, id, text);
}

/** Reports misuse that is carried out all the same, if the validation layer is enabled. */
export function reportMisuse(device: Device, text: string): void {
  if (device.physicalDevice.instance.layer) reportOnce(device, 'WSI-misuse', text);
}

/** A feature may be used without being enabled, as on desktop drivers. */
export function expectFeature(device: Device, feature: string, use: string): void {
  if (!device.options.features.has(feature)) reportMisuse(device, `${use}, but the feature ${feature} is not enabled.`);
}
