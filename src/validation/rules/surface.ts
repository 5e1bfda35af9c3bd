import { chain } from '../../api/call/read.js';
import { show } from '../../base/failure.js';
import { Surface } from '../../surface/surface.js';
import * as vk from '../../vulkan.js';
import { behind, enumName, rules, type Finding, type RuleGroup } from '../rule.js';

/** The rules that a platform's window be valid, which here means a canvas. */
const WINDOW_RULES = [
  'VkAndroidSurfaceCreateInfoKHR-window-01248',
  'VkWaylandSurfaceCreateInfoKHR-surface-01305',
  'VkWin32SurfaceCreateInfoKHR-hwnd-01308',
  'VkXcbSurfaceCreateInfoKHR-window-01311',
  'VkXlibSurfaceCreateInfoKHR-window-01314',
  'VkDirectFBSurfaceCreateInfoEXT-surface-04118',
  'VkImagePipeSurfaceCreateInfoFUCHSIA-imagePipeHandle-04863',
  'VkStreamDescriptorSurfaceCreateInfoGGP-streamDescriptor-02681',
  'VkIOSSurfaceCreateInfoMVK-pView-04143',
  'VkMacOSSurfaceCreateInfoMVK-pView-04144',
  'VkViSurfaceCreateInfoNN-window-01318',
  'VkScreenSurfaceCreateInfoQNX-window-04742',
  'VkUbmSurfaceCreateInfoSEC-surface-12367',
];

const QUEUE_FAMILY_RULES = [
  'vkGetPhysicalDeviceSurfaceSupportKHR-queueFamilyIndex-01269',
  'vkGetPhysicalDeviceWaylandPresentationSupportKHR-queueFamilyIndex-01306',
  'vkGetPhysicalDeviceWin32PresentationSupportKHR-queueFamilyIndex-01309',
  'vkGetPhysicalDeviceXcbPresentationSupportKHR-queueFamilyIndex-01312',
  'vkGetPhysicalDeviceXlibPresentationSupportKHR-queueFamilyIndex-01315',
  'vkGetPhysicalDeviceDirectFBPresentationSupportEXT-queueFamilyIndex-04119',
  'vkGetPhysicalDeviceScreenPresentationSupportQNX-queueFamilyIndex-04743',
  'vkGetPhysicalDeviceUbmPresentationSupportSEC-queueFamilyIndex-12369',
];

/** Rules that all say the same of the one member that their VUID names. */
function memberRules(vuids: string[], check: (value: unknown, member: string) => Finding): RuleGroup[] {
  return vuids.map((vuid) => {
    const [subject, member] = vuid.split('-');
    return rules<Record<string, unknown>>(subject, { [vuid]: (members) => check(members[member], member) });
  });
}

/** A finding if a surface does not offer a present mode. */
export function checkOffered({ traits }: Surface, mode: vk.VkPresentModeKHR): Finding {
  return (
    !traits.presentModes.includes(mode) &&
    `The surface does not offer ${enumName('VkPresentModeKHR', mode)}. Choose from vkGetPhysicalDeviceSurfacePresentModesKHR.`
  );
}

/** A finding if the application controls full screen on Win32 without naming a monitor. */
export function checkWin32Monitor(info: vk.VkPhysicalDeviceSurfaceInfo2KHR | vk.VkSwapchainCreateInfoKHR): Finding {
  const links = chain(info, '');
  return (
    links.get(vk.VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT)?.fullScreenExclusive ===
      vk.VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT &&
    behind(info.surface, Surface).traits.createdBy === 'vkCreateWin32SurfaceKHR' &&
    !links.has(vk.VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_WIN32_INFO_EXT) &&
    'Application-controlled full screen on Win32 names no monitor. Chain a VkSurfaceFullScreenExclusiveWin32InfoEXT.'
  );
}

/** Rules about creating and querying surfaces. */
export const SURFACE_RULES: RuleGroup[] = [
  ...memberRules(
    WINDOW_RULES,
    (value, member) =>
      !/\((HTMLCanvasElement|OffscreenCanvas)\)$/.test(show(value)) && `${member} is ${show(value)}. Pass a canvas.`,
  ),
  ...memberRules(
    QUEUE_FAMILY_RULES,
    (value, member) => (value as number) > 0 && `${member} is ${show(value)}. Pass 0, the only family.`,
  ),
  rules<vk.VkPhysicalDeviceSurfaceInfo2KHR>('VkPhysicalDeviceSurfaceInfo2KHR', {
    'VkPhysicalDeviceSurfaceInfo2KHR-pNext-02672': checkWin32Monitor,
    'VkPhysicalDeviceSurfaceInfo2KHR-surface-07919': ({ surface }, call) =>
      !(surface instanceof Surface && !surface.destroyed) &&
      !call.hasExtension(vk.VK_GOOGLE_SURFACELESS_QUERY_EXTENSION_NAME) &&
      `surface is ${show(surface)}. Pass a live surface, or enable VK_GOOGLE_surfaceless_query.`,
    'VkSurfacePresentModeKHR-presentMode-07780': (info) => {
      const modeInfo = chain(info, '').get(vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR);
      return modeInfo && checkOffered(behind(info.surface, Surface), modeInfo.presentMode);
    },
  }),
];
