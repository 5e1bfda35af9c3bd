/** Reads a `VkSwapchainCreateInfoKHR` and its chain against what the surface offers. */
import { refuse, refuseValue } from '../../base/failure.js';
import { swapchainFormat, isSrgb, supportedUsage, type SwapchainFormat } from '../../physical/swapchain-formats.js';
import { ALL_GRAVITIES, ALL_SCALINGS, ALL_TRANSFORMS, type Placement } from '../../color/geometry.js';
import type { Device } from '../../device/device.js';
import { COLOR_SPACE_NAMES, FORMAT_NAMES } from '../../registry/tables.js';
import type { Surface } from '../../surface/surface.js';
import type { SwapchainConfig } from '../../surface/swapchain-config.js';
import { compatibleModes, isShared } from '../../swapchain/present-modes.js';
import * as vk from '../../vulkan.js';
import * as read from '../call/read.js';

type Info = vk.VkSwapchainCreateInfoKHR;

const SUPPORTED_FLAGS =
  vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR |
  vk.VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR |
  vk.VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR |
  vk.VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR |
  vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT;

function readFormat(device: Device, surface: Surface, info: Info): SwapchainFormat {
  const format = read.uint32(info.imageFormat, 'imageFormat');
  const colorSpace = read.uint32(info.imageColorSpace, 'imageColorSpace');
  const pairs = surface.formats(device.physicalDevice);
  if (pairs.some((pair) => pair.format === format && pair.colorSpace === colorSpace)) return swapchainFormat(format)!;

  const listed = [...new Set(pairs.map((pair) => pair.colorSpace))].map((space) => {
    const formats = pairs.filter((pair) => pair.colorSpace === space).map((pair) => FORMAT_NAMES[pair.format]);
    return `${COLOR_SPACE_NAMES[space]} with ${formats.join(', ')}`;
  });
  refuse(
    'imageFormat with imageColorSpace',
    `${FORMAT_NAMES[format] ?? format} with ${COLOR_SPACE_NAMES[colorSpace] ?? colorSpace}`,
    `Pass a pair that the surface lists: ${listed.join('; ')}`,
  );
}

function readUsage(device: Device, surface: Surface, info: Info, format: SwapchainFormat): vk.VkImageUsageFlags {
  const usage = read.flags(
    read.integer(info.imageUsage, 'imageUsage', 1),
    'imageUsage',
    surface.traits.supportedUsageFlags,
  );
  if (!(usage & ~supportedUsage(format, device.gpu.features))) return usage;
  refuse(
    'imageUsage',
    `storage, which ${FORMAT_NAMES[format.format]} lacks on this device`,
    isSrgb(format)
      ? 'Create the swapchain UNORM and mutable, and list the SRGB view format'
      : 'Use R8G8B8A8_UNORM or R16G16B16A16_SFLOAT',
  );
}

function readViewFormats({ level }: Device, chain: read.Chain, format: SwapchainFormat): SwapchainFormat[] {
  const formats = chain.get(vk.VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO)?.pViewFormats;
  return read.array(formats, 'pViewFormats', (value, name) => {
    const view = swapchainFormat(value);
    if (view !== format && !level.isCore)
      refuseValue(name, value, 'Pass only imageFormat, since a device in compatibility mode has no other views');
    return view?.raw === format.raw
      ? view
      : refuseValue(name, value, 'Pass imageFormat or its SRGB or UNORM twin, since WebGPU has no other views');
  });
}

function readPlacement({ traits }: Surface, info: Info, chain: read.Chain): Placement {
  const scaling = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR);
  const choice = (member: 'scalingBehavior' | 'presentGravityX' | 'presentGravityY', mask: number): number => {
    const value = scaling?.[member] ?? 0;
    return value === 0 ? 0 : read.bit(value, member, mask);
  };
  const transform = read.bit(info.preTransform, 'preTransform', traits.supportedTransforms);
  return {
    // What is inherited is the page's own transform of the canvas, which the browser applies.
    preTransform: transform & ALL_TRANSFORMS || vk.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
    scaling: choice('scalingBehavior', ALL_SCALINGS),
    gravityX: choice('presentGravityX', ALL_GRAVITIES),
    gravityY: choice('presentGravityY', ALL_GRAVITIES),
  };
}

function readPresentModes(
  { traits }: Surface,
  chain: read.Chain,
  presentMode: vk.VkPresentModeKHR,
): vk.VkPresentModeKHR[] | undefined {
  const info = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_KHR);
  const compatible = compatibleModes(presentMode, traits.presentModes);
  return info && read.array(info.pPresentModes, 'pPresentModes', (mode, name) => read.oneOf(mode, name, compatible));
}

/** A shared mode has one image. Programs also pass it the count that the surface gives for the other modes. */
function readImageCount({ traits }: Surface, { minImageCount }: Info, presentMode: vk.VkPresentModeKHR): number {
  const fewest = isShared(presentMode) ? 1 : traits.minImageCount;
  const count = read.integer(minImageCount, 'minImageCount', fewest, traits.maxImageCount);
  return isShared(presentMode) ? 1 : count;
}

/** Whether local dimming is asked for, which only a surface that has it can grant. */
export function readLocalDimming({ traits }: Surface, value: unknown): boolean {
  const enable = read.bool(value, 'localDimmingEnable');
  if (enable && !traits.localDimmingSupport)
    refuseValue('localDimmingEnable', value, 'Pass false: the surface has no local dimming');
  return enable;
}

/** The swapchain that `info` describes. */
export function readSwapchainInfo(device: Device, surface: Surface, info: Info): SwapchainConfig {
  const { traits } = surface;
  const chain = read.chain(info, 'pCreateInfo');
  const presentMode = read.oneOf(info.presentMode, 'presentMode', traits.presentModes);
  const format = readFormat(device, surface, info);
  const dimming = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD);
  const canvas = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_CANVAS_CREATE_INFO_WEB);
  const barrier = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV);
  const fullScreen = chain.get(vk.VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT);
  const counters = chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT);
  const group = chain.get(vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR);
  read.integer(info.imageArrayLayers, 'imageArrayLayers', 1, 1);
  if (group) read.oneOf(group.modes, 'modes', [vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR]);
  return {
    ...readPlacement(surface, info, chain),
    flags: read.flags(
      info.flags ?? 0,
      'flags',
      SUPPORTED_FLAGS | (traits.supportsProtected ? vk.VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR : 0),
    ),
    imageCount: readImageCount(surface, info, presentMode),
    format,
    viewFormats: readViewFormats(device, chain, format),
    colorSpace: info.imageColorSpace,
    extendedRange: read.bool(canvas?.extendedRange ?? false, 'extendedRange'),
    extent: read.extent2D(info.imageExtent, 'imageExtent', 1, device.level.maxSide),
    usage: readUsage(device, surface, info, format),
    compositeAlpha: read.bit(info.compositeAlpha, 'compositeAlpha', traits.supportedCompositeAlpha),
    presentMode,
    presentModes: readPresentModes(surface, chain, presentMode),
    fullScreenExclusive: read.integer(
      fullScreen?.fullScreenExclusive ?? 0,
      'fullScreenExclusive',
      0,
      vk.VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT,
    ),
    counters: read.flags(counters?.surfaceCounters ?? 0, 'surfaceCounters', surface.counters()),
    presentBarrier: read.bool(barrier?.presentBarrierEnable ?? false, 'presentBarrierEnable'),
    localDimming: dimming
      ? readLocalDimming(surface, dimming.localDimmingEnable ?? false)
      : !!traits.localDimmingSupport,
  };
}
