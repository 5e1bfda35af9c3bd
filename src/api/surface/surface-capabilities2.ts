/** `VK_KHR_get_surface_capabilities2`, with the structs that other extensions add to its answer. */
import { extent } from '../../base/extent.js';
import { ALL_GRAVITIES, ALL_SCALINGS } from '../../color/geometry.js';
import type { PhysicalDevice } from '../../device/physical-device.js';
import { defaultTraits } from '../../surface/backend.js';
import type { Surface } from '../../surface/surface.js';
import { compatibleModes, isShared } from '../../swapchain/present-modes.js';
import { SCREEN_STAGES } from '../../swapchain/timing.js';
import * as vk from '../../vulkan.js';
import { command, TUPLE } from '../call/command.js';
import { readPhysicalDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { queryFormats, queryPresentModes, readQueriedSurface } from './surface.js';

type Extensions = vk.VkSurfaceCapabilities2KHR['pNext'];

/** The surface of a `VkPhysicalDeviceSurfaceInfo2KHR`. */
export function readSurfaceInfo(
  physicalDevice: PhysicalDevice,
  info: vk.VkPhysicalDeviceSurfaceInfo2KHR,
): Surface | undefined {
  read.chain(info, 'pSurfaceInfo');
  return readQueriedSurface(physicalDevice, info.surface, 'pSurfaceInfo.surface');
}

/** What depends on the surface has the special values that the specification gives it. */
function surfacelessCapabilities({ level }: PhysicalDevice): vk.VkSurfaceCapabilitiesKHR {
  const { supportedTransforms, supportedCompositeAlpha, supportedUsageFlags } = defaultTraits();
  return {
    minImageCount: vk.UINT32_MAX,
    maxImageCount: vk.UINT32_MAX,
    currentExtent: extent(vk.UINT32_MAX),
    minImageExtent: extent(1),
    maxImageExtent: extent(level.maxSide),
    maxImageArrayLayers: 1,
    supportedTransforms,
    currentTransform: vk.VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
    supportedCompositeAlpha,
    supportedUsageFlags,
  };
}

function generalExtensions(surface: Surface | undefined): Extensions {
  const { supportsProtected, localDimmingSupport, supportedUsageFlags } = surface?.traits ?? defaultTraits();
  return [
    { sType: vk.VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR, supportsProtected: !!supportsProtected },
    {
      sType: vk.VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR,
      sharedPresentSupportedUsageFlags: supportedUsageFlags,
    },
    { sType: vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR, presentId2Supported: true },
    { sType: vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR, presentWait2Supported: true },
    {
      sType: vk.VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT,
      presentTimingSupported: true,
      presentAtAbsoluteTimeSupported: true,
      presentAtRelativeTimeSupported: true,
      presentStageQueries: surface?.backend.presentStages ?? SCREEN_STAGES,
    },
    {
      sType: vk.VK_STRUCTURE_TYPE_LATENCY_SURFACE_CAPABILITIES_NV,
      pPresentModes: queryPresentModes(surface).filter((mode) => !isShared(mode)),
    },
    { sType: vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_BARRIER_NV, presentBarrierSupported: true },
    {
      sType: vk.VK_STRUCTURE_TYPE_DISPLAY_NATIVE_HDR_SURFACE_CAPABILITIES_AMD,
      localDimmingSupport: !!localDimmingSupport,
    },
    {
      sType: vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT,
      fullScreenExclusiveSupported: !!surface?.backend.offersFullScreen?.(),
    },
  ];
}

function modeExtensions(surface: Surface, mode: vk.VkPresentModeKHR, maxSide: number): Extensions {
  return [
    {
      sType: vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_KHR,
      pPresentModes: compatibleModes(mode, surface.traits.presentModes),
    },
    {
      sType: vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_KHR,
      supportedPresentScaling: ALL_SCALINGS,
      supportedPresentGravityX: ALL_GRAVITIES,
      supportedPresentGravityY: ALL_GRAVITIES,
      minScaledImageExtent: extent(maxSide && 1),
      maxScaledImageExtent: extent(maxSide),
    },
  ];
}

/** A surface's capabilities, with those of every extension. A `VkSurfacePresentModeKHR` adds those of that mode. */
export const vkGetPhysicalDeviceSurfaceCapabilities2KHR = command(
  'vkGetPhysicalDeviceSurfaceCapabilities2KHR',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    pSurfaceInfo: vk.VkPhysicalDeviceSurfaceInfo2KHR,
  ): VkOutcome<[vk.VkSurfaceCapabilities2KHR]> => {
    const device = readPhysicalDevice(physicalDevice);
    const surface = readSurfaceInfo(device, pSurfaceInfo);
    const modeInfo = read.chain(pSurfaceInfo, 'pSurfaceInfo').get(vk.VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR);
    const mode = modeInfo && read.oneOf(modeInfo.presentMode, 'presentMode', queryPresentModes(surface));

    const surfaceCapabilities = surface?.answer('capabilities', device) ?? surfacelessCapabilities(device);
    const pNext = [...generalExtensions(surface)];
    if (surface && mode !== undefined) {
      if (isShared(mode)) surfaceCapabilities.minImageCount = surfaceCapabilities.maxImageCount = 1;
      pNext.push(...modeExtensions(surface, mode, surfaceCapabilities.currentExtent.width && device.level.maxSide));
    }
    return [vk.VK_SUCCESS, { sType: vk.VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, pNext, surfaceCapabilities }];
  },
);

/** As {@link vkGetPhysicalDeviceSurfaceFormatsKHR}, with chains. */
export const vkGetPhysicalDeviceSurfaceFormats2KHR = command(
  'vkGetPhysicalDeviceSurfaceFormats2KHR',
  TUPLE,
  (
    physicalDevice: vk.VkPhysicalDevice,
    pSurfaceInfo: vk.VkPhysicalDeviceSurfaceInfo2KHR,
  ): VkOutcome<[vk.VkSurfaceFormat2KHR[]]> => {
    const device = readPhysicalDevice(physicalDevice);
    const pairs = queryFormats(device, readSurfaceInfo(device, pSurfaceInfo));
    return [
      vk.VK_SUCCESS,
      pairs.map((surfaceFormat) => ({ sType: vk.VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR, pNext: [], surfaceFormat })),
    ];
  },
);
