/** `VK_KHR_display` and `VK_KHR_get_display_properties2`. */
import { extent } from '../../base/extent.js';
import { Failure, refuseValue } from '../../base/failure.js';
import type { VulkanObject } from '../../base/object.js';
import type { ColorPlan } from '../../color/plan.js';
import type { PhysicalDevice } from '../../device/physical-device.js';
import { DisplaySet, PLANE_COUNT } from '../../display/display-set.js';
import { Display, DisplayMode } from '../../display/display.js';
import * as vk from '../../vulkan.js';
import { command, TUPLE } from '../call/command.js';
import { readInstance, readPhysicalDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** What each way of blending a plane makes of its image's alpha. */
const PLANE_ALPHAS: Record<number, ColorPlan['alpha']> = {
  [vk.VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR]: 'opaque',
  [vk.VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR]: 'opaque',
  [vk.VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR]: 'straight',
  [vk.VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR]: 'premultiplied',
};
const ALL_PLANE_ALPHAS = 0b1111;

/** A display of the same instance as `relative`. */
export function readDisplay(relative: VulkanObject, value: unknown): Display {
  return read.handle(value, 'display', Display, relative.root);
}

/** The displays and planes of the `physicalDevice` argument. */
export function readDisplaySet(physicalDevice: vk.VkPhysicalDevice): DisplaySet {
  return DisplaySet.of(readPhysicalDevice(physicalDevice));
}

function readPlaneIndex(value: unknown, name: string): number {
  return read.integer(value, name, 0, PLANE_COUNT - 1);
}

function displayProperties(physicalDevice: vk.VkPhysicalDevice): vk.VkDisplayPropertiesKHR[] {
  return readDisplaySet(physicalDevice)
    .list()
    .map(({ handle, monitor }) => ({
      display: handle,
      displayName: monitor.name,
      // No browser tells a screen's size in millimetres.
      physicalDimensions: extent(0),
      physicalResolution: monitor.modes()[0].visibleRegion,
      supportedTransforms: vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
      planeReorderPossible: true,
      persistentContent: false,
    }));
}

function planeProperties(physicalDevice: vk.VkPhysicalDevice): vk.VkDisplayPlanePropertiesKHR[] {
  return readDisplaySet(physicalDevice).planes.map((plane) => plane.properties());
}

function modeProperties({ builtInModes }: Display): vk.VkDisplayModePropertiesKHR[] {
  return builtInModes.map(({ handle, parameters }) => ({ displayMode: handle, parameters: parameters() }));
}

function planeCapabilities(
  physicalDevice: vk.VkPhysicalDevice,
  mode: unknown,
  planeIndex: unknown,
): vk.VkDisplayPlaneCapabilitiesKHR {
  const { root, level } = readPhysicalDevice(physicalDevice);
  const { visibleRegion } = read.handle(mode, 'mode', DisplayMode, root).parameters();
  const side = level.maxSide;
  readPlaneIndex(planeIndex, 'planeIndex');
  return {
    supportedAlpha: ALL_PLANE_ALPHAS,
    minSrcPosition: { x: 0, y: 0 },
    maxSrcPosition: { x: side - 1, y: side - 1 },
    minSrcExtent: extent(1),
    maxSrcExtent: extent(side),
    minDstPosition: { x: 0, y: 0 },
    maxDstPosition: { x: visibleRegion.width - 1, y: visibleRegion.height - 1 },
    minDstExtent: extent(1),
    maxDstExtent: visibleRegion,
  };
}

/** The window's screen, or every screen where the Window Management permission is already granted. It never prompts. */
export const vkGetPhysicalDeviceDisplayPropertiesKHR = command(
  'vkGetPhysicalDeviceDisplayPropertiesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice): VkOutcome<[vk.VkDisplayPropertiesKHR[]]> => [
    vk.VK_SUCCESS,
    displayProperties(physicalDevice),
  ],
);

/** As {@link vkGetPhysicalDeviceDisplayPropertiesKHR}, with chains. */
export const vkGetPhysicalDeviceDisplayProperties2KHR = command(
  'vkGetPhysicalDeviceDisplayProperties2KHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice): VkOutcome<[vk.VkDisplayProperties2KHR[]]> => [
    vk.VK_SUCCESS,
    displayProperties(physicalDevice).map((displayProperties) => ({
      sType: vk.VK_STRUCTURE_TYPE_DISPLAY_PROPERTIES_2_KHR,
      pNext: [],
      displayProperties,
    })),
  ],
);

/** The planes, which are canvases stacked over the viewport. */
export const vkGetPhysicalDeviceDisplayPlanePropertiesKHR = command(
  'vkGetPhysicalDeviceDisplayPlanePropertiesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice): VkOutcome<[vk.VkDisplayPlanePropertiesKHR[]]> => [
    vk.VK_SUCCESS,
    planeProperties(physicalDevice),
  ],
);

/** As {@link vkGetPhysicalDeviceDisplayPlanePropertiesKHR}, with chains. */
export const vkGetPhysicalDeviceDisplayPlaneProperties2KHR = command(
  'vkGetPhysicalDeviceDisplayPlaneProperties2KHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice): VkOutcome<[vk.VkDisplayPlaneProperties2KHR[]]> => [
    vk.VK_SUCCESS,
    planeProperties(physicalDevice).map((displayPlaneProperties) => ({
      sType: vk.VK_STRUCTURE_TYPE_DISPLAY_PLANE_PROPERTIES_2_KHR,
      pNext: [],
      displayPlaneProperties,
    })),
  ],
);

/** The displays that a plane can be shown on: the screen that the window is on, and virtual ones. */
export const vkGetDisplayPlaneSupportedDisplaysKHR = command(
  'vkGetDisplayPlaneSupportedDisplaysKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, planeIndex: number): VkOutcome<[vk.VkDisplayKHR[]]> => {
    const displays = readDisplaySet(physicalDevice).list();
    readPlaneIndex(planeIndex, 'planeIndex');
    return [vk.VK_SUCCESS, displays.filter((display) => display.isUsable()).map(({ handle }) => handle)];
  },
);

/** A display's built-in modes. A screen has its own size first, and then the common ones. Their rate is an estimate. */
export const vkGetDisplayModePropertiesKHR = command(
  'vkGetDisplayModePropertiesKHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, display: vk.VkDisplayKHR): VkOutcome<[vk.VkDisplayModePropertiesKHR[]]> => [
    vk.VK_SUCCESS,
    modeProperties(readDisplay(readPhysicalDevice(physicalDevice), display)),
  ],
);

/** As {@link vkGetDisplayModePropertiesKHR}, with chains that say whether a mode has stereo. */
export const vkGetDisplayModeProperties2KHR = command(
  'vkGetDisplayModeProperties2KHR',
  TUPLE,
  (physicalDevice: vk.VkPhysicalDevice, display: vk.VkDisplayKHR): VkOutcome<[vk.VkDisplayModeProperties2KHR[]]> => {
    const target = readDisplay(readPhysicalDevice(physicalDevice), display);
    const describe = (displayModeProperties: vk.VkDisplayModePropertiesKHR): vk.VkDisplayModeProperties2KHR => ({
      sType: vk.VK_STRUCTURE_TYPE_DISPLAY_MODE_PROPERTIES_2_KHR,
      pNext: [
        {
          sType: vk.VK_STRUCTURE_TYPE_DISPLAY_MODE_STEREO_PROPERTIES_NV,
          hdmi3DSupported: target.monitor.supportsStereo,
        },
      ],
      displayModeProperties,
    });
    return [vk.VK_SUCCESS, modeProperties(target).map(describe)];
  },
);

/** Creates a mode. A screen takes any resolution, at its own rate only. */
export const vkCreateDisplayModeKHR = command(
  'vkCreateDisplayModeKHR',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    display: vk.VkDisplayKHR,
    pCreateInfo: vk.VkDisplayModeCreateInfoKHR,
  ): VkOutcome<[vk.VkDisplayModeKHR]> => {
    const device = readPhysicalDevice(physicalDevice);
    const target = readDisplay(device, display);
    const parameters = read.struct(read.struct(pCreateInfo, 'pCreateInfo').parameters, 'pCreateInfo.parameters');
    const visibleRegion = read.extent2D(parameters.visibleRegion, 'visibleRegion', 0, device.probe.level.maxSide);
    const refreshRate = read.uint32(parameters.refreshRate, 'refreshRate');
    if (!visibleRegion.width || !visibleRegion.height)
      throw new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, 'No display can show an empty visibleRegion. Pass a size.');
    if (!target.monitor.supportsMode({ visibleRegion, refreshRate })) {
      throw new Failure(
        vk.VK_ERROR_INITIALIZATION_FAILED,
        `The display cannot show this mode at ${refreshRate} mHz. Use the rate of a built-in mode.`,
      );
    }
    return [
      vk.VK_SUCCESS,
      new DisplayMode(target, () => ({ visibleRegion: { ...visibleRegion }, refreshRate })).handle,
    ];
  },
);

/** Every plane has every way of blending, and scales any source rectangle to any destination. */
export const vkGetDisplayPlaneCapabilitiesKHR = command(
  'vkGetDisplayPlaneCapabilitiesKHR',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    mode: vk.VkDisplayModeKHR,
    planeIndex: number,
  ): VkOutcome<[vk.VkDisplayPlaneCapabilitiesKHR]> => [
    vk.VK_SUCCESS,
    planeCapabilities(physicalDevice, mode, planeIndex),
  ],
);

/** As {@link vkGetDisplayPlaneCapabilitiesKHR}, with a chain. */
export const vkGetDisplayPlaneCapabilities2KHR = command(
  'vkGetDisplayPlaneCapabilities2KHR',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    pDisplayPlaneInfo: vk.VkDisplayPlaneInfo2KHR,
  ): VkOutcome<[vk.VkDisplayPlaneCapabilities2KHR]> => {
    const { mode, planeIndex } = read.struct(pDisplayPlaneInfo, 'pDisplayPlaneInfo');
    const capabilities = planeCapabilities(physicalDevice, mode, planeIndex ?? 0);
    return [vk.VK_SUCCESS, { sType: vk.VK_STRUCTURE_TYPE_DISPLAY_PLANE_CAPABILITIES_2_KHR, pNext: [], capabilities }];
  },
);

/** Creates the surface of a plane. The plane appears with the first present, and goes with the last swapchain. */
export const vkCreateDisplayPlaneSurfaceKHR = command(
  'vkCreateDisplayPlaneSurfaceKHR',
  TUPLE,
  (instance: vk.VkInstance, pCreateInfo: vk.VkDisplaySurfaceCreateInfoKHR): VkOutcome<[vk.VkSurfaceKHR]> => {
    const parent = readInstance(instance);
    const stereo = read
      .chain(pCreateInfo, 'pCreateInfo')
      .get(vk.VK_STRUCTURE_TYPE_DISPLAY_SURFACE_STEREO_CREATE_INFO_NV);
    const mode = read.handle(pCreateInfo.displayMode, 'displayMode', DisplayMode, parent);
    const physicalDevice = mode.display.parent as PhysicalDevice;
    const alphaMode = read.bit(pCreateInfo.alphaMode, 'alphaMode', ALL_PLANE_ALPHAS);
    const opacity =
      alphaMode === vk.VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR
        ? read.float(pCreateInfo.globalAlpha ?? 0, 'globalAlpha')
        : 1;
    if (!(opacity >= 0 && opacity <= 1)) refuseValue('globalAlpha', opacity, 'Pass a number from 0 to 1');
    read.bit(pCreateInfo.transform, 'transform', vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
    const lastStereoType = mode.display.monitor.supportsStereo
      ? vk.VK_DISPLAY_SURFACE_STEREO_TYPE_INBAND_DISPLAYPORT_NV
      : 0;

    const plane = DisplaySet.of(physicalDevice).planes[readPlaneIndex(pCreateInfo.planeIndex ?? 0, 'planeIndex')];
    const surface = plane.createSurface(parent, {
      mode,
      opacity,
      alpha: PLANE_ALPHAS[alphaMode],
      stackIndex: readPlaneIndex(pCreateInfo.planeStackIndex ?? 0, 'planeStackIndex'),
      imageExtent: read.extent2D(pCreateInfo.imageExtent, 'imageExtent', 1, physicalDevice.probe.level.maxSide),
      stereoType: read.integer(stereo?.stereoType ?? 0, 'stereoType', 0, lastStereoType),
    });
    return [vk.VK_SUCCESS, surface.handle];
  },
);
