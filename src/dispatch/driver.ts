/** The driver that only presents. It answers every query in full, and its device gets the best of its adapter. */
import { vkGetDeviceQueue } from '../api/core/device.js';
import { Failure, refuseValue } from '../base/failure.js';
import type { Driver } from '../device/driver.js';
import { GPU_LIMITS, type Capabilities } from '../physical/capabilities.js';
import { FORMAT_FEATURES, GPU_FEATURES } from '../physical/features.js';
import type { Commands } from './commands.js';
import * as formats from './formats.js';
import * as properties from './properties.js';
import { imageHandlesOf, TextureImage } from './swapchain-images.js';
import * as vk from './vulkan.js';

/** A driver, with the commands that it adds to the core's or has in their place. */
export interface DriverWithCommands extends Driver {
  commands: Partial<Commands>;
}

/** Desktop drivers let a program use a feature that it has not enabled, so a device gets all of these that it can. */
const WANTED_FEATURES = [...FORMAT_FEATURES, ...(Object.values(GPU_FEATURES) as GPUFeatureName[])];

/** Refuses a device that lacks something which the queries have promised. */
function checkAdopted({ limits, gpuFeatures }: Capabilities, gpu: GPUDevice): void {
  const isWorse = (name: (typeof GPU_LIMITS)[number]): boolean =>
    name.startsWith('min') ? gpu.limits[name] > limits[name] : gpu.limits[name] < limits[name];
  const lack = GPU_LIMITS.find(isWorse) ?? [...gpuFeatures].find((name) => !gpu.features.has(name));
  if (!lack) return;
  throw new Failure(
    vk.VK_ERROR_FEATURE_NOT_PRESENT,
    `The adopted device lacks the adapter's ${lack}, which drawing relies on. ` +
      'Pass a descriptor in its place, and share the device of vkGetGPUDeviceWEB.',
  );
}

/** The driver of a C program whose host has no graphics. The one that draws builds on it. */
export const PRESENTING_DRIVER: DriverWithCommands = {
  describe: (plain, bestLimits) => ({
    ...plain,
    limits: Object.fromEntries(GPU_LIMITS.map((name) => [name, bestLimits[name]])) as Capabilities['limits'],
    gpuFeatures: new Set(WANTED_FEATURES.filter((name) => plain.gpuFeatures.has(name))),
  }),

  async prepare(capabilities, adopted): Promise<GPUDeviceDescriptor> {
    if (adopted) checkAdopted(capabilities, adopted);
    return { requiredLimits: capabilities.limits, requiredFeatures: [...capabilities.gpuFeatures] as GPUFeatureName[] };
  },

  commands: {
    ...formats,
    ...properties,
    // No queue is created with flags, so none is found with any.
    vkGetDeviceQueue2: (device, { flags, queueFamilyIndex, queueIndex }) =>
      flags
        ? refuseValue('pQueueInfo.flags', flags, 'Pass 0')
        : vkGetDeviceQueue(device.handle, queueFamilyIndex, queueIndex),
    vkGetSwapchainImagesKHR: (device, swapchain) => [
      vk.VK_SUCCESS,
      imageHandlesOf(device, swapchain, (texture) => new TextureImage(device, texture)) as object[] as vk.VkImage[],
    ],
  },
};
