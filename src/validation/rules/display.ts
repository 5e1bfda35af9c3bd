import { chain } from '../../api/call/read.js';
import { showExtent } from '../../base/extent.js';
import { hex } from '../../base/failure.js';
import type { PhysicalDevice } from '../../device/physical-device.js';
import { DisplayMode } from '../../display/display.js';
import { PLANE_COUNT } from '../../display/display-set.js';
import * as vk from '../../vulkan.js';
import { behind, isOneBit, rules, swapchainBehind, type Finding, type RuleGroup } from '../rule.js';
import { checkNotRetired } from './acquire.js';

function checkPlane(index: number | undefined, name: string): Finding {
  return index! >= PLANE_COUNT && `${name} is ${index}. Pass less than ${PLANE_COUNT}, the number of planes.`;
}

function checkControlled({ swapchain }: { swapchain: unknown }): Finding {
  return (
    swapchainBehind(swapchain).target.config.fullScreenExclusive !==
      vk.VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT &&
    'The swapchain leaves full screen to the implementation. Create it with VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT.'
  );
}

/** Rules about displays, their modes and planes, and full screen. */
export const DISPLAY_RULES: RuleGroup[] = [
  rules<{ planeIndex: number }>('vkGetDisplayPlaneSupportedDisplaysKHR', {
    'vkGetDisplayPlaneSupportedDisplaysKHR-planeIndex-01249': ({ planeIndex }) => checkPlane(planeIndex, 'planeIndex'),
  }),
  rules<vk.VkDisplayModeParametersKHR>('VkDisplayModeParametersKHR', {
    'VkDisplayModeParametersKHR-width-01990': ({ visibleRegion }) =>
      !visibleRegion.width && 'visibleRegion has no width. Pass at least 1.',
    'VkDisplayModeParametersKHR-height-01991': ({ visibleRegion }) =>
      !visibleRegion.height && 'visibleRegion has no height. Pass at least 1.',
    'VkDisplayModeParametersKHR-refreshRate-01992': ({ refreshRate }) =>
      !refreshRate && 'refreshRate is 0. Pass the rate in millihertz.',
  }),
  rules<vk.VkDisplaySurfaceCreateInfoKHR>('VkDisplaySurfaceCreateInfoKHR', {
    'VkDisplaySurfaceCreateInfoKHR-planeIndex-01252': ({ planeIndex }) => checkPlane(planeIndex, 'planeIndex'),
    'VkDisplaySurfaceCreateInfoKHR-planeReorderPossible-01253': ({ planeStackIndex }) =>
      checkPlane(planeStackIndex, 'planeStackIndex'),
    'VkDisplaySurfaceCreateInfoKHR-alphaMode-01254': ({ alphaMode, globalAlpha = 0 }) =>
      alphaMode === vk.VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR &&
      !(globalAlpha >= 0 && globalAlpha <= 1) &&
      `globalAlpha is ${globalAlpha}. Pass 0 to 1.`,
    'VkDisplaySurfaceCreateInfoKHR-alphaMode-01255': ({ alphaMode }) =>
      !(isOneBit(alphaMode) && alphaMode <= vk.VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) &&
      `alphaMode is ${hex(alphaMode)}. Pass one bit of the plane's supportedAlpha.`,
    'VkDisplaySurfaceCreateInfoKHR-transform-06740': ({ transform }) =>
      transform !== vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR &&
      `transform is ${hex(transform)}. Pass the identity, the only one that a display supports.`,
    'VkDisplaySurfaceCreateInfoKHR-width-01256': ({ displayMode, imageExtent }) => {
      const limit = (behind(displayMode, DisplayMode).display.parent as PhysicalDevice).probe.level.maxSide;
      return (
        Math.max(imageExtent.width, imageExtent.height) > limit &&
        `imageExtent is ${showExtent(imageExtent)}. Keep each side within ${limit}.`
      );
    },
    'VkDisplaySurfaceCreateInfoKHR-pNext-10284': (info) =>
      chain(info, '').get(vk.VK_STRUCTURE_TYPE_DISPLAY_SURFACE_STEREO_CREATE_INFO_NV)?.stereoType ===
        vk.VK_DISPLAY_SURFACE_STEREO_TYPE_HDMI_3D_NV &&
      !behind(info.displayMode, DisplayMode).display.monitor.supportsStereo &&
      'stereoType is HDMI 3D, which the mode lacks. Check hdmi3DSupported first.',
  }),
  rules<{ swapchain: unknown }>('vkGetSwapchainCounterEXT', {
    'vkGetSwapchainCounterEXT-swapchain-01245': ({ swapchain }) =>
      !swapchainBehind(swapchain).hasPresented && 'Nothing has been presented to the swapchain. Present first.',
  }),
  rules<{ swapchain: unknown }>('vkAcquireFullScreenExclusiveModeEXT', {
    'vkAcquireFullScreenExclusiveModeEXT-swapchain-02674': checkNotRetired,
    'vkAcquireFullScreenExclusiveModeEXT-swapchain-02675': checkControlled,
    'vkAcquireFullScreenExclusiveModeEXT-swapchain-02676': ({ swapchain }) =>
      swapchainBehind(swapchain).target.exclusive?.lost === false &&
      'The swapchain has full-screen access already. Acquire it again only after it is lost or released.',
  }),
  rules('vkReleaseFullScreenExclusiveModeEXT', {
    'vkReleaseFullScreenExclusiveModeEXT-swapchain-02677': checkNotRetired,
    'vkReleaseFullScreenExclusiveModeEXT-swapchain-02678': checkControlled,
  }),
];
