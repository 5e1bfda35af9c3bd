import * as vk from 'webgpu-wsi';
import { addVirtualDisplay } from 'webgpu-wsi/testing';
import { size } from './structs.js';

const { vkCheck } = vk;

export const MODES = [
  { visibleRegion: size(64, 32), refreshRate: 60_000 },
  { visibleRegion: size(32, 16), refreshRate: 144_000 },
];

export function listDisplays(rig) {
  return vkCheck(vk.vkGetPhysicalDeviceDisplayPropertiesKHR(rig.physicalDevice));
}

export function modesOf(rig, display) {
  return vkCheck(vk.vkGetDisplayModePropertiesKHR(rig.physicalDevice, display));
}

/** Plugs in a virtual display with {@link MODES}. */
export function plugIn(rig, options) {
  return addVirtualDisplay(rig.physicalDevice, { modes: MODES, ...options });
}

/** A valid create info for a plane's surface, with `changes`. */
export function planeInfo(rig, display, changes) {
  return {
    displayMode: modesOf(rig, display)[0].displayMode,
    transform: vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
    alphaMode: vk.VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
    imageExtent: size(32, 16),
    ...changes,
  };
}

/** A window for a plane. */
export function openPlane(rig, display, changes) {
  return rig.adopt(vkCheck(vk.vkCreateDisplayPlaneSurfaceKHR(rig.instance, planeInfo(rig, display, changes))));
}
