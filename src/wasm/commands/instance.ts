/** Instances and devices: what they are created with, and the commands of theirs that only C has. */
import { Failure, refuse } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import { GRAPHICS_FEATURES, VERTEX_STORAGE_FEATURES } from '../../physical/features.js';
import { GRAPHICS_EXTENSIONS } from '../../registry/c/commands.js';
import type { Entry, HandleTable } from '../marshal/handles.js';
import { isBeyondLibrary } from '../../dispatch/ignored.js';
import * as vk from '../../dispatch/vulkan.js';
import { capabilitiesOf, featuresIn, learnCapabilities } from './adapter.js';
import { reportMessenger, utilsMessenger } from './callbacks.js';
import type { Layer } from './layer.js';

const { VK_EXT_DEBUG_REPORT_EXTENSION_NAME: DEBUG_REPORT, VK_EXT_DEBUG_UTILS_EXTENSION_NAME: DEBUG_UTILS } = vk;

/** The extensions and layers that the program has enabled for each instance and device. */
export const enabledNames = new WeakMap<object, string[]>();

/** The version that the program has asked of each instance. */
export const apiVersions = new WeakMap<object, number>();

/** Whether a handle's instance has a validation layer enabled. */
export function hasValidation(handles: HandleTable, entry: Entry | undefined): boolean {
  const instance = handles.ancestor(entry, 'VkInstance')!.object;
  return enabledNames.get(instance)!.some((name) => /^VK_LAYER_\w+_validation$/.test(name));
}

function remember<T extends wsi.VkOutcome<[object]>>(outcome: T, names: string[]): T {
  if (outcome[1]) enabledNames.set(outcome[1], names);
  return outcome;
}

/** Whether the library is given a chained struct. One that it does not know is passed only if it enables a feature, so that this is refused. */
function concernsLibrary(link: { sType?: number }): boolean {
  return !isBeyondLibrary(link.sType!) || Object.values<unknown>(link).includes(true);
}

/** Fails a device that needs what graphics adds. The library would advise leaving that out. */
function checkWithoutGraphics({ pEnabledFeatures, pNext, ppEnabledExtensionNames }: vk.VkDeviceCreateInfo): void {
  const extension = ppEnabledExtensionNames.find((name) => Object.hasOwn(GRAPHICS_EXTENSIONS, name));
  const added = [...GRAPHICS_FEATURES, ...VERTEX_STORAGE_FEATURES];
  const name = extension ?? featuresIn([pEnabledFeatures, ...pNext]).find((feature) => added.includes(feature));
  if (!name) return;
  throw new Failure(
    extension ? vk.VK_ERROR_EXTENSION_NOT_PRESENT : vk.VK_ERROR_FEATURE_NOT_PRESENT,
    `The device lacks ${name}, as its host has no graphics. Pass createHost the graphics of webgpu-wsi/graphics.`,
  );
}

/** The commands that create and enumerate them. */
export const instanceLayer: Layer = (program, next) => {
  const adaptLink = (link: vk.VkBaseInStructure): object => {
    if (link.sType === vk.VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
      return utilsMessenger(program, link as vk.VkDebugUtilsMessengerCreateInfoEXT);
    if (link.sType === vk.VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT)
      return reportMessenger(program, link as vk.VkDebugReportCallbackCreateInfoEXT);
    return link;
  };

  return {
    vkCreateInstance(info: vk.VkInstanceCreateInfo): unknown {
      const { ppEnabledExtensionNames: extensions, ppEnabledLayerNames: layers } = info;
      // The host's own messages go through debug utils.
      const others = extensions.filter((name) => name !== DEBUG_REPORT && name !== DEBUG_UTILS);
      const pNext = info.pNext.map(adaptLink).filter(concernsLibrary);
      const adapted = { ...info, pNext, ppEnabledExtensionNames: [...others, DEBUG_UTILS] };
      const outcome = next.vkCreateInstance(adapted as wsi.VkInstanceCreateInfo);
      if (outcome[1]) apiVersions.set(outcome[1], info.pApplicationInfo?.apiVersion || vk.VK_API_VERSION_1_0);
      return remember(outcome, [...extensions, ...layers]);
    },

    vkEnumerateInstanceExtensionProperties(layer: string | null): unknown {
      const outcome = next.vkEnumerateInstanceExtensionProperties(layer);
      if (layer === null)
        outcome[1]?.push({ extensionName: DEBUG_REPORT, specVersion: vk.VK_EXT_DEBUG_REPORT_SPEC_VERSION });
      return outcome;
    },

    async vkEnumeratePhysicalDevices(instance: wsi.VkInstance): Promise<unknown> {
      const outcome = await next.vkEnumeratePhysicalDevices(instance);
      if (outcome[1]) await learnCapabilities(outcome[1][0], program.hasGraphics);
      return outcome;
    },

    async vkEnumeratePhysicalDeviceGroups(instance: wsi.VkInstance): Promise<unknown> {
      const outcome = await next.vkEnumeratePhysicalDeviceGroups(instance);
      if (outcome[1]) await learnCapabilities(outcome[1][0].physicalDevices[0], program.hasGraphics);
      return outcome;
    },

    vkEnumerateDeviceLayerProperties(physicalDevice: wsi.VkPhysicalDevice): unknown {
      const { object } = program.handles.ancestor(program.handles.entryOf(physicalDevice), 'VkInstance')!;
      const [result, layers] = next.vkEnumerateInstanceLayerProperties();
      return [result, layers!.filter(({ layerName }) => enabledNames.get(object)!.includes(layerName))];
    },

    async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: vk.VkDeviceCreateInfo): Promise<unknown> {
      if (!program.hasGraphics) checkWithoutGraphics(info);
      const { limits, gpuFeatures } = capabilitiesOf(physicalDevice);
      const gpu = {
        sType: vk.VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB,
        descriptor: { requiredLimits: limits, requiredFeatures: gpuFeatures },
      };
      const adapted = { ...info, pNext: [...info.pNext.filter(concernsLibrary), gpu] } as wsi.VkDeviceCreateInfo;
      return remember(await next.vkCreateDevice(physicalDevice, adapted), info.ppEnabledExtensionNames);
    },

    // No queue is created with flags, so none is found with any.
    vkGetDeviceQueue2: (device: wsi.VkDevice, { flags, queueFamilyIndex, queueIndex }: vk.VkDeviceQueueInfo2) =>
      flags
        ? refuse('pQueueInfo.flags', String(flags), 'Pass 0')
        : next.vkGetDeviceQueue(device, queueFamilyIndex, queueIndex),
  };
};

/** Enables these layers for every instance, beside those that the program names. */
export function implicitLayers(names: string[]): Layer {
  return (_, next) => ({
    vkCreateInstance: (info: vk.VkInstanceCreateInfo): unknown =>
      next.vkCreateInstance({ ...info, ppEnabledLayerNames: [...info.ppEnabledLayerNames, ...names] } as never),
  });
}
