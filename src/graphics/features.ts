/** The extensions and features that a device has because graphics is there, and that the library knows nothing of. */
import type * as wsi from '../index.js';
import { GRAPHICS_EXTENSIONS } from '../registry/c/commands.js';
import { STRUCTS } from '../registry/c/layouts.js';
import { enabledNames } from '../wasm/commands/instance.js';
import { findInChain, type Layer } from '../wasm/commands/layer.js';
import * as vk from '../wasm/vulkan.js';

const FEATURES: string[] = [
  'dynamicRendering',
  'extendedDynamicState',
  'extendedDynamicState2',
  'extendedFlags',
  'imagelessFramebuffer',
  'maintenance4',
  'multiDrawIndirect',
  'privateData',
  'scalarBlockLayout',
  'separateDepthStencilLayouts',
  'shaderDemoteToHelperInvocation',
  'shaderTerminateInvocation',
  'uniformBufferStandardLayout',
];

const ALL_ON = Object.fromEntries(FEATURES.map((name) => [name, true]));

const FEATURE_STRUCTS: number[] = Object.entries(STRUCTS).flatMap(([name, { sType }]) =>
  /^VkPhysicalDevice\w+Features[A-Z]*$/.test(name) && sType ? [sType] : [],
);

/** A struct of features, or a link of a chain, less those above. */
function strip<T extends object | null>(struct: T): T {
  if (!struct) return struct;
  const members = Object.entries(struct).filter(([name]) => !FEATURES.includes(name));
  return Object.fromEntries(members.map(([name, value]) => [name, name === 'features' ? strip(value) : value])) as T;
}

/** A surface's capabilities, with its usages in 64 bits too. */
function withExtendedFlags(answer: wsi.VkSurfaceCapabilities2KHR): object {
  const { pNext, surfaceCapabilities } = answer;
  const shared = findInChain({ pNext: [...pNext] }, vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR);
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
      for (const [extensionName, specVersion] of Object.entries(GRAPHICS_EXTENSIONS))
        outcome[1]?.push({ extensionName, specVersion });
    return outcome;
  },

  vkGetPhysicalDeviceFeatures: (physicalDevice: wsi.VkPhysicalDevice) => ({
    ...next.vkGetPhysicalDeviceFeatures(physicalDevice),
    ...ALL_ON,
  }),

  vkGetPhysicalDeviceFeatures2(physicalDevice: wsi.VkPhysicalDevice): object {
    const { features, pNext } = next.vkGetPhysicalDeviceFeatures2(physicalDevice);
    const known = new Map(Array.from(pNext as vk.VkBaseInStructure[], (link) => [link.sType, link]));
    return {
      features: { ...features, ...ALL_ON },
      pNext: FEATURE_STRUCTS.map((sType) => ({ ...known.get(sType), ...ALL_ON, sType })),
    };
  },

  vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice: wsi.VkPhysicalDevice, info: never): unknown {
    const [result, answer] = next.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, info);
    return [result, answer && withExtendedFlags(answer)];
  },

  async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: vk.VkDeviceCreateInfo): Promise<unknown> {
    const outcome = await next.vkCreateDevice(physicalDevice, {
      ...info,
      pNext: info.pNext.map(strip),
      pEnabledFeatures: strip(info.pEnabledFeatures),
      ppEnabledExtensionNames: info.ppEnabledExtensionNames.filter((name) => !Object.hasOwn(GRAPHICS_EXTENSIONS, name)),
    } as wsi.VkDeviceCreateInfo);
    if (outcome[1]) enabledNames.set(outcome[1], info.ppEnabledExtensionNames);
    return outcome;
  },
});
