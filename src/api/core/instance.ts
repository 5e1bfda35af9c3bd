import { Failure, refuseValue, show } from '../../base/failure.js';
import { inNextTask } from '../../base/tasks.js';
import { SCRIPT } from '../../device/client.js';
import { installedLayers, Instance, type InstanceSetup, type Layer } from '../../device/instance.js';
import type { Recipients, MessengerOptions } from '../../device/messenger.js';
import { PhysicalDevice } from '../../device/physical-device.js';
import { INSTANCE_EXTENSIONS } from '../../registry/tables.js';
import * as vk from '../../vulkan.js';
import { abort, blockingCommand, command, NULL, TUPLE, type GlobalFailure } from '../call/command.js';
import { readInstance, readPhysicalDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

function findLayer(name: string): Layer | undefined {
  return installedLayers.find(({ names }) => names.includes(name));
}

function requireLayer(name: string): Layer {
  const layer = findLayer(name);
  if (layer) return layer;
  const message = `There is no layer ${show(name)}. For validation, first import 'webgpu-wsi/validation'.`;
  throw new Failure(vk.VK_ERROR_LAYER_NOT_PRESENT, message);
}

/** The names in `ppEnabledExtensionNames`, all of which must be in `available`. */
export function readExtensions(
  names: ArrayLike<string> | null | undefined,
  available: Record<string, number>,
  level: 'instance' | 'device',
): Set<string> {
  const enabled = read.array(names, 'pCreateInfo.ppEnabledExtensionNames', read.string);
  const missing = enabled.find((name) => !Object.hasOwn(available, name));
  if (missing === undefined) return new Set(enabled);
  const message = `${show(missing)} is not among the ${level} extensions. Enumerate them, and enable only those.`;
  throw new Failure(vk.VK_ERROR_EXTENSION_NOT_PRESENT, message);
}

/** A messenger's create info. */
export function readMessenger(info: vk.VkDebugUtilsMessengerCreateInfoEXT, name: string): MessengerOptions {
  const { messageSeverity, messageType, pfnUserCallback, pUserData } = read.struct(info, name);
  if (typeof pfnUserCallback !== 'function') refuseValue(`${name}.pfnUserCallback`, pfnUserCallback, 'Pass a function');
  return {
    messageSeverity: read.uint32(messageSeverity, `${name}.messageSeverity`),
    messageType: read.uint32(messageType, `${name}.messageType`),
    pfnUserCallback,
    pUserData,
  };
}

/** Runs the body of a command that takes no handle. Only `recipients` hear of its failure. */
function runGlobal<T>(recipients: Recipients, body: () => T): T {
  try {
    return body();
  } catch (failure) {
    (failure as GlobalFailure).recipients = recipients;
    throw failure;
  }
}

/** Creates an instance, whose setup also gets the callbacks in the chain. It throws a `Failure` if it cannot. */
export function createInstance(
  pCreateInfo: vk.VkInstanceCreateInfo,
  setup: InstanceSetup,
  available: Record<string, number> = INSTANCE_EXTENSIONS,
): Instance {
  return runGlobal(setup, () => {
    for (const link of read.chainedStructs(pCreateInfo, 'pCreateInfo')) {
      if (link.sType === vk.VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
        setup.listeners.push(readMessenger(link as vk.VkDebugUtilsMessengerCreateInfoEXT, 'pCreateInfo.pNext'));
    }
    const [layer] = read
      .array(pCreateInfo.ppEnabledLayerNames, 'pCreateInfo.ppEnabledLayerNames', read.string)
      .map(requireLayer);
    if (layer?.intercept('vkCreateInstance', [pCreateInfo], setup)) abort();
    return new Instance(readExtensions(pCreateInfo.ppEnabledExtensionNames, available, 'instance'), layer, setup);
  });
}

/** Creates an instance. It needs no WebGPU yet: {@link vkEnumeratePhysicalDevices} finds out whether there is any. */
export const vkCreateInstance = command(
  'vkCreateInstance',
  TUPLE,
  (pCreateInfo: vk.VkInstanceCreateInfo): VkOutcome<[vk.VkInstance]> => [
    vk.VK_SUCCESS,
    createInstance(pCreateInfo, { listeners: [], client: SCRIPT }).handle,
  ],
);

/** Destroys an instance, and whatever was created from it and is still alive. */
export const vkDestroyInstance = command(
  'vkDestroyInstance',
  NULL,
  (instance: vk.VkInstance | null | undefined): void => {
    read.optionalHandle(instance, 'instance', Instance)?.destroy();
  },
);

/** The API version: 1.3. */
export function vkEnumerateInstanceVersion(): VkOutcome<[number]> {
  return [vk.VK_SUCCESS, vk.VK_API_VERSION_1_3];
}

/** The layers that have been imported, under each of their names. */
export function vkEnumerateInstanceLayerProperties(): VkOutcome<[vk.VkLayerProperties[]]> {
  const describe = ({ names, description }: Layer): vk.VkLayerProperties[] =>
    names.map((layerName) => ({
      layerName,
      specVersion: vk.VK_API_VERSION_1_3,
      implementationVersion: 1,
      description,
    }));
  return [vk.VK_SUCCESS, installedLayers.flatMap(describe)];
}

/** Lists extensions, or else those of a layer. */
export function listExtensions(
  available: Record<string, number>,
  pLayerName: unknown,
): VkOutcome<[vk.VkExtensionProperties[]]> {
  const isOfLayer = pLayerName !== null && pLayerName !== undefined;
  // Looking for a layer is no mistake, so this sends no message.
  if (isOfLayer && !findLayer(read.string(pLayerName, 'pLayerName'))) return [vk.VK_ERROR_LAYER_NOT_PRESENT];
  const entries = isOfLayer ? [] : Object.entries(available);
  return [vk.VK_SUCCESS, entries.map(([extensionName, specVersion]) => ({ extensionName, specVersion }))];
}

/** The instance extensions. A layer adds none. */
export const vkEnumerateInstanceExtensionProperties = command(
  'vkEnumerateInstanceExtensionProperties',
  TUPLE,
  (pLayerName?: string | null): VkOutcome<[vk.VkExtensionProperties[]]> =>
    runGlobal({ listeners: [], client: SCRIPT }, () => listExtensions(INSTANCE_EXTENSIONS, pLayerName)),
);

/** The device extensions. A layer adds none. */
export const vkEnumerateDeviceExtensionProperties = command(
  'vkEnumerateDeviceExtensionProperties',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, pLayerName?: string | null): VkOutcome<[vk.VkExtensionProperties[]]> =>
    listExtensions(readPhysicalDevice(physicalDevice).capabilities.extensions, pLayerName),
);

/** Probes the browser once for each instance, and reads the screens each time. */
export async function findPhysicalDevice(handle: vk.VkInstance): Promise<PhysicalDevice> {
  const instance = readInstance(handle);
  const physicalDevice = await PhysicalDevice.of(instance);
  await Promise.all([physicalDevice.readScreens(), new Promise<void>(inNextTask)]);
  readInstance(handle);
  return physicalDevice;
}

/**
 * The browser's one physical device. Without WebGPU, a secure page or an adapter, the result is
 * `VK_ERROR_INITIALIZATION_FAILED`, and the message says which is missing.
 */
export const vkEnumeratePhysicalDevices = blockingCommand(
  'vkEnumeratePhysicalDevices',
  TUPLE,
  async (instance: vk.VkInstance): Promise<VkOutcome<[vk.VkPhysicalDevice[]]>> => [
    vk.VK_SUCCESS,
    [(await findPhysicalDevice(instance)).handle],
  ],
);
