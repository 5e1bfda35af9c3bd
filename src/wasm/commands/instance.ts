/** Instances and devices: what they are created with, and the commands of theirs that only C has. */
import { isKhronosStruct } from '../../api/call/structs.js';
import { createInstance, listExtensions } from '../../api/core/instance.js';
import { Failure } from '../../base/failure.js';
import type { Driver } from '../../device/driver.js';
import type { Instance } from '../../device/instance.js';
import { CHAINED_STRUCTS } from '../../dispatch/arguments.js';
import type { Commands } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import { GRAPHICS_FEATURES, VERTEX_STORAGE_FEATURES } from '../../physical/features.js';
import { GRAPHICS_EXTENSIONS } from '../../registry/c/commands.js';
import { INSTANCE_EXTENSIONS } from '../../registry/tables.js';
import type { HostedProgram } from '../program.js';
import { reportMessenger, utilsMessenger } from './callbacks.js';
import { CORE_COMMANDS as core } from './core.js';

const EXTENSIONS = {
  ...INSTANCE_EXTENSIONS,
  [vk.VK_EXT_DEBUG_REPORT_EXTENSION_NAME]: vk.VK_EXT_DEBUG_REPORT_SPEC_VERSION,
};

/** What a program has asked of each instance, which only the commands of a loader look at. */
export const requestsOf = new WeakMap<Instance, { apiVersion: number; layers: string[] }>();

/** The names of the members that are true in some feature structs. */
function enabledIn(structs: (object | null)[]): string[] {
  const members = structs.flatMap((struct) => Object.entries(struct ?? {}));
  return members.flatMap(([name, value]) => (name === 'features' ? enabledIn([value]) : value === true ? name : []));
}

/** Fails a device that needs what graphics adds. The core would advise leaving that out. */
function checkWithoutGraphics({ pEnabledFeatures, pNext, ppEnabledExtensionNames }: vk.VkDeviceCreateInfo): void {
  const extension = ppEnabledExtensionNames.find((name) => Object.hasOwn(GRAPHICS_EXTENSIONS, name));
  const added = [...GRAPHICS_FEATURES, ...VERTEX_STORAGE_FEATURES];
  const name = extension ?? enabledIn([pEnabledFeatures, ...pNext]).find((feature) => added.includes(feature));
  if (!name) return;
  throw new Failure(
    extension ? vk.VK_ERROR_EXTENSION_NOT_PRESENT : vk.VK_ERROR_FEATURE_NOT_PRESENT,
    `The device lacks ${name}, as its host has no graphics. Pass createHost the graphics of webgpu-wsi/graphics.`,
  );
}

/** The commands that create and enumerate them. Every instance gets `driver`, and `implicitLayers` beside its own. */
export function instanceCommands(program: HostedProgram, driver: Driver, implicitLayers: string[]): Partial<Commands> {
  return {
    vkCreateInstance(info): [number, Instance] {
      const listeners = info.pNext
        .filter(({ sType }) => sType === vk.VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT)
        .map((link) => reportMessenger(program, link as vk.VkDebugReportCallbackCreateInfoEXT));
      const pNext = info.pNext.map((link) =>
        link.sType === vk.VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT
          ? utilsMessenger(program, link as vk.VkDebugUtilsMessengerCreateInfoEXT)
          : link,
      );
      const layers = [...info.ppEnabledLayerNames, ...implicitLayers];
      const adapted = { ...info, pNext, ppEnabledLayerNames: layers };
      const instance = createInstance(adapted as never, { listeners, client: program.client, driver }, EXTENSIONS);
      requestsOf.set(instance, { apiVersion: info.pApplicationInfo?.apiVersion || vk.VK_API_VERSION_1_0, layers });
      return [vk.VK_SUCCESS, instance];
    },

    vkEnumerateInstanceExtensionProperties: (layer) => listExtensions(EXTENSIONS, layer),

    vkEnumerateDeviceLayerProperties({ instance }): [number, object[]] {
      const [result, layers] = core.vkEnumerateInstanceLayerProperties();
      return [result, layers!.filter(({ layerName }) => requestsOf.get(instance)!.layers.includes(layerName!))];
    },

    vkCreateDevice(physicalDevice, info): ReturnType<Commands['vkCreateDevice']> {
      if (!driver.start) checkWithoutGraphics(info);
      // Some programs chain every feature struct of Khronos's, which is more than the core takes.
      const pNext = info.pNext.filter(({ sType }) => CHAINED_STRUCTS.has(sType) || !isKhronosStruct(sType));
      return core.vkCreateDevice(physicalDevice, { ...info, pNext });
    },
  };
}
