/** Reports and enables the extensions and features that graphics adds to the library's. */
import * as wsi from '../index.js';
import { GRAPHICS_FEATURES } from '../physical/features.js';
import { STRUCTS } from '../registry/c/layouts.js';
import { capabilitiesOf } from '../wasm/commands/adapter.js';
import { enabledNames } from '../wasm/commands/instance.js';
import type { Layer } from '../wasm/commands/layer.js';
import * as vk from '../wasm/vulkan.js';

const FEATURE_STRUCTS: number[] = Object.entries(STRUCTS).flatMap(([name, { sType }]) =>
  /^VkPhysicalDevice\w+Features[A-Z]*$/.test(name) && sType ? [sType] : [],
);

/** A struct of features, or a link of a chain, without the features that the library does not know. */
function strip<T extends object | null>(struct: T): T {
  if (!struct) return struct;
  const members = Object.entries(struct).filter(([name]) => !GRAPHICS_FEATURES.includes(name));
  return Object.fromEntries(members.map(([name, value]) => [name, name === 'features' ? strip(value) : value])) as T;
}

/** A member has the same name in each struct that has it, so one object answers for all. What it lacks is false. */
function featuresOf(physicalDevice: object): object {
  return Object.fromEntries([...capabilitiesOf(physicalDevice).features].map((name) => [name, true]));
}

/** A surface's capabilities, with its usages in 64 bits too. */
function withExtendedFlags(answer: wsi.VkSurfaceCapabilities2KHR): object {
  const { pNext, surfaceCapabilities } = answer;
  const shared = wsi.vkFindStruct(answer, vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR);
  const wide = [
    { sType: vk.VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR, usage: surfaceCapabilities.supportedUsageFlags },
    { ...shared, sType: vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_2_KHR },
  ];
  return { ...answer, pNext: [...pNext, ...wide] };
}

/** The commands that list and enable them. */
export const featureLayer: Layer = (_, next) => ({
  vkEnumerateDeviceExtensionProperties(physicalDevice: wsi.VkPhysicalDevice, layer: string | null): unknown {
    const outcome = next.vkEnumerateDeviceExtensionProperties(physicalDevice, layer);
    if (layer === null)
      for (const [extensionName, specVersion] of Object.entries(capabilitiesOf(physicalDevice).extensions))
        outcome[1]?.push({ extensionName, specVersion });
    return outcome;
  },

  vkGetPhysicalDeviceFeatures: featuresOf,

  vkGetPhysicalDeviceFeatures2(physicalDevice: wsi.VkPhysicalDevice): object {
    const features = featuresOf(physicalDevice);
    return { features, pNext: FEATURE_STRUCTS.map((sType) => ({ ...features, sType })) };
  },

  vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice: wsi.VkPhysicalDevice, info: never): unknown {
    const [result, answer] = next.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, info);
    return [result, answer && withExtendedFlags(answer)];
  },

  async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: vk.VkDeviceCreateInfo): Promise<unknown> {
    const { extensions } = capabilitiesOf(physicalDevice);
    const outcome = await next.vkCreateDevice(physicalDevice, {
      ...info,
      pNext: info.pNext.map(strip),
      pEnabledFeatures: strip(info.pEnabledFeatures),
      ppEnabledExtensionNames: info.ppEnabledExtensionNames.filter((name) => !Object.hasOwn(extensions, name)),
    } as wsi.VkDeviceCreateInfo);
    if (outcome[1]) enabledNames.set(outcome[1], info.ppEnabledExtensionNames);
    return outcome;
  },
});
