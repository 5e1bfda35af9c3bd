import type { VulkanObject } from '../../base/object.js';
import { DEPENDENCIES } from '../../registry/schema.js';
import { Surface } from '../../surface/surface.js';
import { PresentRequest } from '../../swapchain/present-request.js';
import * as vk from '../../vulkan.js';
import type { CheckedCall } from '../call.js';
import { imagesOf } from '../history.js';
import { anyOf, behind, rules, swapchainBehind, type Finding, type RuleGroup } from '../rule.js';
import { checkNotInUse } from './acquire.js';

/** A program that draws may leave thousands of objects. */
const MAX_LISTED = 20;

/** Evaluates a dependency of the registry, in which `+` is "and" and `,` is "or". Every core version is there. */
function isMet(dependency: string, call: CheckedCall): boolean {
  const isTrue = (flat: string): boolean =>
    flat
      .split(',')
      .some((all) => all.split('+').every((name) => name.startsWith('VK_VERSION') || call.hasExtension(name)));
  const reduced = dependency.replace(/\(([^()]*)\)/g, (_, inner) => (isTrue(inner) ? 'VK_VERSION' : 'none'));
  return reduced.includes('(') ? isMet(reduced, call) : !dependency || isTrue(reduced);
}

function checkDependencies({ ppEnabledExtensionNames }: vk.VkInstanceCreateInfo, call: CheckedCall): Finding {
  return anyOf(ppEnabledExtensionNames, (name) => {
    const dependency = Object.hasOwn(DEPENDENCIES, name) ? DEPENDENCIES[name] : '';
    return (
      !isMet(dependency, call) &&
      `${name} depends on ${dependency.replaceAll('+', ' and ').replaceAll(',', ' or ')}. Enable that too.`
    );
  });
}

/** A finding if any of `objects` is alive, apart from those that the application does not destroy itself. */
function checkSurvivors(objects: Iterable<VulkanObject>, call: CheckedCall): Finding {
  const implied: number[] = [vk.VK_OBJECT_TYPE_QUEUE, vk.VK_OBJECT_TYPE_PHYSICAL_DEVICE];
  const alive = [...objects].filter(({ objectType, destroyed }) => !destroyed && !implied.includes(objectType));
  const listed = alive.slice(0, MAX_LISTED);
  for (const object of listed) call.objects.add(object);
  const others = alive.length > MAX_LISTED ? ` and ${alive.length - MAX_LISTED} more` : '';
  return alive.length && `Still alive: ${listed.join(', ')}${others}. Destroy them first.`;
}

/** Rules about what an instance or device is created with, and what must be gone when an object is destroyed. */
export const LIFETIME_RULES: RuleGroup[] = [
  rules('VkInstanceCreateInfo', { 'vkCreateInstance-ppEnabledExtensionNames-01388': checkDependencies }),
  rules('VkDeviceCreateInfo', { 'vkCreateDevice-ppEnabledExtensionNames-01387': checkDependencies }),
  rules<{ queueFamilyIndex: number; queueIndex: number }>('vkGetDeviceQueue', {
    'vkGetDeviceQueue-queueFamilyIndex-00384': ({ queueFamilyIndex: index }) =>
      index > 0 && `queueFamilyIndex is ${index}. Pass 0, the only family.`,
    'vkGetDeviceQueue-queueIndex-00385': ({ queueIndex }) =>
      queueIndex > 0 && `queueIndex is ${queueIndex}. Pass 0, the only queue.`,
  }),
  rules('vkDestroyInstance', {
    'vkDestroyInstance-instance-00629': (_, call) => checkSurvivors(call.instance!.children, call),
  }),
  rules('vkDestroyDevice', {
    'vkDestroyDevice-device-05137': (_, call) => checkSurvivors(call.device!.children, call),
  }),
  rules<{ surface: unknown }>('vkDestroySurfaceKHR', {
    'vkDestroySurfaceKHR-surface-01266': ({ surface }, call) =>
      checkSurvivors(behind(surface, Surface).swapchains, call),
  }),
  rules<{ swapchain: unknown }>('vkDestroySwapchainKHR', {
    'vkDestroySwapchainKHR-swapchain-01282': ({ swapchain: handle }, call) => {
      const swapchain = swapchainBehind(handle);
      const isItsPresent = (item: object): boolean =>
        item instanceof PresentRequest && item.swapchain === swapchain && item.result >= 0;
      if (call.device!.queue.held.some(({ work }) => work?.some(isItsPresent)))
        return 'A present of one of its images waits for a timeline value. Await vkQueueWaitIdle first.';
      return anyOf(imagesOf(swapchain), (_, index) => checkNotInUse(swapchain, index, call));
    },
  }),
];
