import { Failure, refuse, refuseValue } from '../../base/failure.js';
import { Device } from '../../device/device.js';
import type { PhysicalDevice } from '../../device/physical-device.js';
import { requestAdapter, requestDevice } from '../../device/probe.js';
import { CORE_LEVEL_FEATURES, GPU_FEATURES } from '../../physical/features.js';
import { swapchainFormat } from '../../physical/swapchain-formats.js';
import { FEATURE_STRUCT_TYPES } from '../../registry/tables.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, NULL, TUPLE } from '../call/command.js';
import { readDevice, readPhysicalDevice, readQueueFamily } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { readExtensions } from './instance.js';

function missingFeature(feature: string, owner: string): Failure {
  return new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, `${owner} lacks the feature ${feature}. Leave it out.`);
}

/** The features that the create info turns on, also through a struct of an extension that is not there. */
function readFeatures(physicalDevice: PhysicalDevice, info: vk.VkDeviceCreateInfo, chain: read.Chain): Set<string> {
  const core = [info.pEnabledFeatures, chain.get(vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)?.features];
  const structs: Partial<vk.VkBaseInStructure>[] = [
    ...core.map((features) => ({ ...read.struct(features ?? {}, 'pCreateInfo.pEnabledFeatures'), sType: undefined })),
    ...read.chainedStructs(info, 'pCreateInfo'),
  ];
  const enabled = new Set<string>();
  for (const { sType, ...members } of structs) {
    // In any other struct, a 1 may be a count or an enumerant.
    const hasOnlyFeatures = sType === undefined || FEATURE_STRUCT_TYPES.includes(sType);
    for (const [feature, value] of Object.entries(members)) {
      if (value !== true && !(value === 1 && hasOnlyFeatures)) continue;
      if (!physicalDevice.supports(feature)) throw missingFeature(feature, 'The physical device');
      enabled.add(feature);
    }
  }
  return enabled;
}

function readQueueInfo(info: vk.VkDeviceQueueCreateInfo, name: string): void {
  readQueueFamily(read.struct(info, name).queueFamilyIndex ?? 0, `${name}.queueFamilyIndex`);
  read.array(info.pQueuePriorities, `${name}.pQueuePriorities`, read.float, 0, 1);
  if (info.flags! & vk.VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT) throw missingFeature('protectedMemory', 'The queue');
}

/** Requests a device with all that the application, its features and the driver ask for. */
async function createGpuDevice(
  descriptor: GPUDeviceDescriptor,
  features: GPUFeatureName[],
  ofDriver?: Promise<GPUDeviceDescriptor>,
): Promise<GPUDevice> {
  const required = descriptor.requiredFeatures ?? [];
  if (!required[Symbol.iterator]) refuseValue('descriptor.requiredFeatures', required, 'Pass an array');
  const wanted = [...features, ...required];
  const copy = { ...descriptor, requiredLimits: { ...descriptor.requiredLimits } };
  const { requiredFeatures = [], requiredLimits } = (await ofDriver) ?? {};
  const adapter = await requestAdapter();
  const missing = wanted.find((feature) => !adapter.features.has(feature));
  if (missing) throw missingFeature(missing, 'The adapter');
  // Without it, the format that most browsers prefer could not be a storage image.
  if (adapter.features.has('bgra8unorm-storage')) wanted.push('bgra8unorm-storage');
  Object.assign(copy.requiredLimits, requiredLimits);
  return requestDevice(adapter, { ...copy, requiredFeatures: [...new Set([...wanted, ...requiredFeatures])] });
}

/** Creates a device with one queue. A `VkGPUDeviceCreateInfoWEB` in the chain adopts or describes its `GPUDevice`. */
export const vkCreateDevice = blockingCommand(
  'vkCreateDevice',
  TUPLE,
  async (
    physicalDevice: vk.VkPhysicalDevice,
    pCreateInfo: vk.VkDeviceCreateInfo,
  ): Promise<VkOutcome<[vk.VkDevice]>> => {
    const parent = readPhysicalDevice(physicalDevice);
    const chain = read.chain(pCreateInfo, 'pCreateInfo');
    read.array(pCreateInfo.pQueueCreateInfos, 'pCreateInfo.pQueueCreateInfos', readQueueInfo);
    const group = chain.get(vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO)?.pPhysicalDevices;
    read.array(group, 'pPhysicalDevices', (member, name) => read.oneOf(member, name, [physicalDevice]), 0, 1);
    const { capabilities, instance } = parent;
    const extensions = readExtensions(pCreateInfo.ppEnabledExtensionNames, capabilities.extensions, 'device');
    const features = readFeatures(parent, pCreateInfo, chain);
    const unclaimed = [...features].filter((feature) => capabilities.features.has(feature));
    const gpuFeatures = unclaimed.flatMap((feature) => GPU_FEATURES[feature] ?? []);

    const { device: adopted, descriptor } = chain.get(vk.VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB) ?? {};
    if (adopted && descriptor) refuse('descriptor', 'given beside device', 'Pass one or the other');
    if (adopted) read.platformObject(adopted, 'device', 'GPUDevice');
    const prepared = instance.setup.driver?.prepare(capabilities, adopted || undefined);
    const gpu = adopted || (await createGpuDevice(read.struct(descriptor ?? {}, 'descriptor'), gpuFeatures, prepared));
    await prepared;
    const missing =
      gpuFeatures.find((feature) => !gpu.features.has(feature)) ??
      unclaimed.find((feature) => CORE_LEVEL_FEATURES.includes(feature) && !parent.levelOf(gpu).isCore);
    if (missing) throw missingFeature(missing, 'The adopted device');

    const device = new Device(parent, { gpu, adopted: !!adopted, extensions, features });
    if (instance.destroyed) {
      device.destroy();
      refuse('physicalDevice', 'of an instance that was destroyed during the call', 'Await the call first');
    }
    return [vk.VK_SUCCESS, device.handle];
  },
);

/** Destroys a device and its objects. Waits end with `VK_ERROR_DEVICE_LOST`. An adopted `GPUDevice` lives on. */
export const vkDestroyDevice = command('vkDestroyDevice', NULL, (device: vk.VkDevice | null | undefined): void => {
  read.optionalHandle(device, 'device', Device)?.destroy();
});

/** The device's one queue: family 0, index 0. */
export const vkGetDeviceQueue = command(
  'vkGetDeviceQueue',
  NULL,
  (device: vk.VkDevice, queueFamilyIndex: number, queueIndex: number): vk.VkQueue => {
    const { queue } = readDevice(device);
    readQueueFamily(queueFamilyIndex);
    read.integer(queueIndex, 'queueIndex', 0, 0);
    return queue.handle;
  },
);

/** The `GPUDevice` to draw with. */
export const vkGetGPUDeviceWEB = command(
  'vkGetGPUDeviceWEB',
  NULL,
  (device: vk.VkDevice): GPUDevice => readDevice(device).gpu,
);

/** The WebGPU format of a swapchain format, for building pipelines before any image exists. */
export const vkGetGPUTextureFormatWEB = command(
  'vkGetGPUTextureFormatWEB',
  NULL,
  (format: vk.VkFormat): GPUTextureFormat =>
    swapchainFormat(format)?.texture ?? refuseValue('format', format, 'Pass a format that a surface lists'),
);
