/** Reports and enables the extensions and features that graphics adds to the library's. */
import * as wsi from '../index.js';
import { FEATURE_STRUCTS, isExtension } from '../physical/claims.js';
import { hasTimestamps } from '../physical/limits.js';
import { STRUCTS } from '../registry/c/layouts.js';
import { capabilitiesOf } from '../wasm/commands/adapter.js';
import { enabledNames } from '../wasm/commands/instance.js';
import type { Layer } from '../wasm/commands/layer.js';
import * as vk from '../dispatch/vulkan.js';

const FEATURE_TYPES: number[] = FEATURE_STRUCTS.flatMap((name) => STRUCTS[name].sType ?? []);

/** A struct of features, or a link of a chain, without some features. */
function strip<T extends object | null>(struct: T, names: string[]): T {
  if (!struct) return struct;
  const members = Object.entries(struct).filter(([name]) => !names.includes(name));
  return Object.fromEntries(
    members.map(([name, value]) => [name, name === 'features' ? strip(value, names) : value]),
  ) as T;
}

/** A member has the same name in each struct that has it, so one object answers for all. What it lacks is false. */
function featuresOf(physicalDevice: object, claim: string[]): object {
  return Object.fromEntries([...capabilitiesOf(physicalDevice).features, ...claim].map((name) => [name, true]));
}

/** The extensions that the library does not know, with their versions. */
function extensionsOf(physicalDevice: wsi.VkPhysicalDevice, claim: string[]): Record<string, number> {
  const known = wsi.vkEnumerateDeviceExtensionProperties(physicalDevice, null)[1]!.map((each) => each.extensionName);
  const claimed = claim.filter((name) => isExtension(name) && !known.includes(name));
  return { ...Object.fromEntries(claimed.map((name) => [name, 1])), ...capabilitiesOf(physicalDevice).extensions };
}

function withTimestamps(physicalDevice: object, family: wsi.VkQueueFamilyProperties): wsi.VkQueueFamilyProperties {
  return { ...family, timestampValidBits: hasTimestamps(capabilitiesOf(physicalDevice)) ? 64 : 0 };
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

/** The commands that list and enable them. Those of `claim` are reported, and accepted, whether or not they are there. */
export function featureLayer(claim: string[]): Layer {
  return (_, next) => ({
    vkEnumerateDeviceExtensionProperties(physicalDevice: wsi.VkPhysicalDevice, layer: string | null): unknown {
      const outcome = next.vkEnumerateDeviceExtensionProperties(physicalDevice, layer);
      if (layer === null)
        for (const [extensionName, specVersion] of Object.entries(extensionsOf(physicalDevice, claim)))
          outcome[1]?.push({ extensionName, specVersion });
      return outcome;
    },

    vkGetPhysicalDeviceFeatures: (physicalDevice: wsi.VkPhysicalDevice) => featuresOf(physicalDevice, claim),

    vkGetPhysicalDeviceFeatures2(physicalDevice: wsi.VkPhysicalDevice): object {
      const features = featuresOf(physicalDevice, claim);
      return { features, pNext: FEATURE_TYPES.map((sType) => ({ ...features, sType })) };
    },

    vkGetPhysicalDeviceQueueFamilyProperties: (physicalDevice: wsi.VkPhysicalDevice) =>
      next
        .vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice)
        .map((family) => withTimestamps(physicalDevice, family)),

    vkGetPhysicalDeviceQueueFamilyProperties2: (physicalDevice: wsi.VkPhysicalDevice) =>
      next.vkGetPhysicalDeviceQueueFamilyProperties2(physicalDevice).map((family) => ({
        ...family,
        queueFamilyProperties: withTimestamps(physicalDevice, family.queueFamilyProperties),
      })),

    vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice: wsi.VkPhysicalDevice, info: never): unknown {
      const [result, answer] = next.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, info);
      return [result, answer && withExtendedFlags(answer)];
    },

    async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: vk.VkDeviceCreateInfo): Promise<unknown> {
      const extensions = extensionsOf(physicalDevice, claim);
      const { features, graphicsFeatures } = capabilitiesOf(physicalDevice);
      const unknown = [...graphicsFeatures, ...claim.filter((name) => !features.has(name))];
      const outcome = await next.vkCreateDevice(physicalDevice, {
        ...info,
        pNext: info.pNext.map((link) => strip(link, unknown)),
        pEnabledFeatures: strip(info.pEnabledFeatures, unknown),
        ppEnabledExtensionNames: info.ppEnabledExtensionNames.filter((name) => !Object.hasOwn(extensions, name)),
      } as wsi.VkDeviceCreateInfo);
      if (outcome[1]) enabledNames.set(outcome[1], info.ppEnabledExtensionNames);
      return outcome;
    },
  });
}
