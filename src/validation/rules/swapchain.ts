import { chain, type Chain } from '../../api/call/read.js';
import { extent, showExtent } from '../../base/extent.js';
import { hex } from '../../base/failure.js';
import { ALL_GRAVITIES, ALL_SCALINGS } from '../../color/geometry.js';
import type { Device } from '../../device/device.js';
import { hasFormat, supportedUsage, swapchainFormat } from '../../physical/swapchain-formats.js';
import { Surface } from '../../surface/surface.js';
import { isShared } from '../../swapchain/present-modes.js';
import * as vk from '../../vulkan.js';
import type { CheckedCall } from '../call.js';
import {
  anyOf,
  behind,
  enumName,
  isOneBit,
  list,
  needsFeature,
  rules,
  swapchainBehind,
  type Checks,
  type Finding,
  type RuleGroup,
} from '../rule.js';
import { checkOffered, checkWin32Monitor } from './surface.js';

/** A create info, with what it is judged against. */
interface Creation extends vk.VkSwapchainCreateInfoKHR {
  flags: number;
  device: Device;
  target: Surface;
  caps: vk.VkSurfaceCapabilitiesKHR;
  links: Chain;
  modes?: vk.VkPresentModeKHR[];
  scaling: Omit<vk.VkSwapchainPresentScalingCreateInfoKHR, 'sType'>;
  viewFormats: vk.VkFormat[];
  families?: number[];
}

const LATEST_READY = vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR;
/** Of an extension that is not advertised, so the registry here has no name for it. */
const MULTISAMPLED_BIT = 0x100;
/** The two compatibility classes of a swapchain's formats: bytes in a texel, then the first and last `VkFormat` of a run. */
const FORMAT_CLASSES = [
  [4, 37, 69],
  [4, 77, 83],
  [4, 98, 100],
  [4, 122, 123],
  [8, 91, 97],
  [8, 101, 103],
  [8, 110, 112],
];

function prepare(info: vk.VkSwapchainCreateInfoKHR, call: CheckedCall): Creation {
  const device = call.device!;
  const target = behind(info.surface, Surface);
  const links = chain(info, '');
  const modesInfo = links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_KHR);
  return {
    ...info,
    flags: info.flags ?? 0,
    device,
    target,
    links,
    caps: target.capabilities(device.physicalDevice),
    modes: modesInfo && list(modesInfo.pPresentModes),
    scaling: links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR) ?? {},
    viewFormats: list(links.get(vk.VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO)?.pViewFormats),
    families: info.imageSharingMode === vk.VK_SHARING_MODE_CONCURRENT ? list(info.pQueueFamilyIndices) : undefined,
  };
}

/** A window can change between a query and the creation, so what the application was last told is good enough. */
function checkExtent(
  { imageExtent, caps, target }: Creation,
  rangeOf: (caps: vk.VkSurfaceCapabilitiesKHR) => vk.VkExtent2D[],
): Finding {
  const { width, height } = imageExtent;
  const ranges = [caps, target.answers.recall<vk.VkSurfaceCapabilitiesKHR>('capabilities') ?? caps].map(rangeOf);
  return (
    !ranges.some(
      ([min, max]) => width >= min.width && height >= min.height && width <= max.width && height <= max.height,
    ) &&
    `imageExtent is ${showExtent(imageExtent)}. Pass ${ranges[0].map(showExtent).join(' to ')}, from a fresh query.`
  );
}

function checkImageSupport({
  imageFormat: format,
  imageUsage,
  imageExtent,
  imageArrayLayers,
  flags,
  device,
}: Creation): Finding {
  const { level, physicalDevice } = device;
  const known = hasFormat(format, level.isCore) && swapchainFormat(format);
  const isMutable = flags & vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
  const lack = !known
    ? 'a swapchain'
    : (imageUsage & ~supportedUsage(known, physicalDevice.capabilities.gpuFeatures) &&
        `the usage ${hex(imageUsage)}`) ||
      (Math.max(imageExtent.width, imageExtent.height) > level.maxSide && `an extent of ${showExtent(imageExtent)}`) ||
      (imageArrayLayers > 1 && `${imageArrayLayers} layers`) ||
      (isMutable && !level.isCore && 'a mutable format');
  return (
    lack && `${enumName('VkFormat', format)} does not allow ${lack}. Ask vkGetPhysicalDeviceImageFormatProperties.`
  );
}

/** Colour formats are compatible if their texels have the same size. */
function texelBytes(format: vk.VkFormat): number | undefined {
  return FORMAT_CLASSES.find(([, first, last]) => first <= format && format <= last)?.[0];
}

function checkBits(name: string, value: number | undefined, supported: number): Finding {
  return value! & ~supported && `${name} is ${hex(value)}. Pass only what the surface supports: ${hex(supported)}.`;
}

function checkOneBitOf(name: string, value: number, supported: number): Finding {
  return !(isOneBit(value) && value & supported) && `${name} is ${hex(value)}. Pass one bit of ${hex(supported)}.`;
}

function checkLocalDimming({ traits }: Surface): Finding {
  return !traits.localDimmingSupport && 'The surface has no local dimming. Check localDimmingSupport first.';
}

const IMAGE_CHECKS: Checks<Creation> = {
  'minImageCount-01272': ({ minImageCount: count, caps }) =>
    count > caps.maxImageCount && `minImageCount is ${count}. Pass at most ${caps.maxImageCount}.`,
  'presentMode-02839': ({ minImageCount: count, caps, presentMode }) =>
    !isShared(presentMode) &&
    count < caps.minImageCount &&
    `minImageCount is ${count}. Pass at least ${caps.minImageCount}.`,
  'minImageCount-01383': ({ minImageCount: count, presentMode }) =>
    isShared(presentMode) && count !== 1 && `minImageCount is ${count} in a shared mode. Pass 1.`,
  'imageFormat-01273': ({ target, device, imageFormat: format, imageColorSpace: space }) =>
    ![
      ...target.formats(device.physicalDevice),
      ...(target.answers.recall<vk.VkSurfaceFormatKHR[]>('formats') ?? []),
    ].some((pair) => pair.format === format && pair.colorSpace === space) &&
    `The surface does not list ${enumName('VkFormat', format)} with ${enumName('VkColorSpaceKHR', space)}. Choose from vkGetPhysicalDeviceSurfaceFormatsKHR.`,
  'pNext-07781': (creation) =>
    !creation.scaling.scalingBehavior && checkExtent(creation, (caps) => [caps.minImageExtent, caps.maxImageExtent]),
  'pNext-07782': (creation) =>
    creation.scaling.scalingBehavior &&
    checkExtent(creation, ({ currentExtent: { width } }) => [
      extent(width && 1),
      extent(width && creation.device.level.maxSide),
    ]),
  'imageExtent-01689': ({ imageExtent }) =>
    !(imageExtent.width && imageExtent.height) &&
    `imageExtent is ${showExtent(imageExtent)}. Await vkWaitForSurfaceChangeWEB until the surface has a size.`,
  'imageArrayLayers-01275': ({ imageArrayLayers }) =>
    imageArrayLayers !== 1 && `imageArrayLayers is ${imageArrayLayers}. Pass 1.`,
  'presentMode-01427': ({ presentMode, imageUsage, caps }) =>
    !isShared(presentMode) && checkBits('imageUsage', imageUsage, caps.supportedUsageFlags),
  'imageUsage-01384': ({ presentMode, imageUsage, caps }) =>
    isShared(presentMode) && checkBits('imageUsage', imageUsage, caps.supportedUsageFlags),
  'imageFormat-01778': checkImageSupport,
  'imageSharingMode-01277': ({ families, pQueueFamilyIndices }) =>
    families && !pQueueFamilyIndices && 'Concurrent sharing has no pQueueFamilyIndices. Use exclusive sharing.',
  'imageSharingMode-01278': ({ families }) =>
    families &&
    families.length < 2 &&
    `Concurrent sharing names ${families.length} queue families. There is only one, so use exclusive sharing.`,
  'imageSharingMode-01428': ({ families }) =>
    families &&
    (families.length > 1 || families[0] > 0) &&
    `pQueueFamilyIndices is [${families.join(', ')}]. There is only family 0, so use exclusive sharing.`,
  'flags-03168': ({ flags, viewFormats, imageFormat: format }) =>
    flags & vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR &&
    !viewFormats.includes(format) &&
    'A mutable swapchain does not list its own format. Chain a VkImageFormatListCreateInfo that has imageFormat.',
  'pNext-04099': ({ viewFormats, imageFormat: format }) =>
    anyOf(
      viewFormats,
      (view) =>
        texelBytes(view) !== texelBytes(format) &&
        `The view format ${enumName('VkFormat', view)} does not suit ${enumName('VkFormat', format)}. Its texels have another size. List only the SRGB or UNORM twin.`,
    ),
  'flags-04100': ({ flags, viewFormats: { length } }) =>
    !(flags & vk.VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR) &&
    length > 1 &&
    `${length} view formats are listed. Add VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR to flags.`,
};

const PRESENTATION_CHECKS: Checks<Creation> = {
  'preTransform-01279': ({ preTransform, caps }) =>
    checkOneBitOf('preTransform', preTransform, caps.supportedTransforms),
  'compositeAlpha-01280': ({ compositeAlpha, caps }) =>
    checkOneBitOf('compositeAlpha', compositeAlpha, caps.supportedCompositeAlpha),
  'presentMode-01281': ({ target, presentMode }) => checkOffered(target, presentMode),
  'presentModeFifoLatestReady-10161': ({ presentMode }, call) =>
    presentMode === LATEST_READY && needsFeature(call, 'presentModeFifoLatestReady', 'FIFO latest ready'),
  'swapchainMaintenance1-10155': ({ modes }, call) =>
    modes && needsFeature(call, 'swapchainMaintenance1', 'VkSwapchainPresentModesCreateInfoKHR'),
  'swapchainMaintenance1-10157': ({ flags }, call) =>
    flags & vk.VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR &&
    needsFeature(call, 'swapchainMaintenance1', 'Deferred allocation'),
  'physicalDeviceCount-01429': ({ flags }) =>
    flags & vk.VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR &&
    'flags asks for split instances, on a group of one device. Leave the bit out.',
  'flags-03187': ({ flags, target }) =>
    flags & vk.VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR &&
    !target.traits.supportsProtected &&
    'flags asks for protection, which the surface lacks. Check supportsProtected first.',
  'multisampledRenderToSwapchain-12447': ({ flags }) =>
    flags & MULTISAMPLED_BIT &&
    'flags asks for a multisampled swapchain, which is not offered. Resolve into the image instead.',
  'presentTiming-12232': ({ flags }, call) =>
    flags & vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT &&
    !call.hasFeature('presentAtAbsoluteTime') &&
    !call.hasFeature('presentAtRelativeTime') &&
    needsFeature(call, 'presentTiming', 'The timing flag'),
  'oldSwapchain-01933': ({ oldSwapchain, target }) => {
    const old = swapchainBehind(oldSwapchain);
    return (
      (old.retired || old.target.surface.backend.window !== target.backend.window) &&
      "oldSwapchain is retired, or of another window. Pass the window's current swapchain, or null."
    );
  },
  'pNext-02679': checkWin32Monitor,
};

const MODE_CHECKS: Checks<Creation> = {
  'None-07762': ({ modes, target }) => anyOf(modes, (mode) => checkOffered(target, mode)),
  'presentModeFifoLatestReady-10160': ({ modes }, call) =>
    modes?.includes(LATEST_READY) && needsFeature(call, 'presentModeFifoLatestReady', 'FIFO latest ready'),
  'pPresentModes-07763': ({ modes, presentMode }) =>
    anyOf(
      modes,
      (mode) =>
        isShared(mode) !== isShared(presentMode) &&
        `The swapchain cannot switch to ${enumName('VkPresentModeKHR', mode)}. Choose from VkSurfacePresentModeCompatibilityKHR.`,
    ),
  'presentMode-07764': ({ modes, presentMode }) =>
    modes &&
    !modes.includes(presentMode) &&
    `pPresentModes lacks ${enumName('VkPresentModeKHR', presentMode)}, the first mode. Add it.`,
};

/** Each member of the scaling info: what is supported, and its rules for one bit, for the first mode and for the others. */
const SCALING_MEMBERS = [
  ['scalingBehavior', ALL_SCALINGS, '07767', '07770', '07771'],
  ['presentGravityX', ALL_GRAVITIES, '07768', '07772', '07773'],
  ['presentGravityY', ALL_GRAVITIES, '07769', '07774', '07775'],
] as const;

const SCALING_CHECKS: Checks<Creation> = {
  'presentGravityX-07765': ({ scaling }) =>
    !scaling.presentGravityX &&
    scaling.presentGravityY &&
    'Only presentGravityY is set. Set both gravities, or neither.',
  'presentGravityX-07766': ({ scaling }) =>
    scaling.presentGravityX &&
    !scaling.presentGravityY &&
    'Only presentGravityX is set. Set both gravities, or neither.',
  'swapchainMaintenance1-10154': ({ scaling }, call) =>
    SCALING_MEMBERS.some(([member]) => scaling[member]) &&
    needsFeature(call, 'swapchainMaintenance1', 'Scaling or gravity'),
};
for (const [member, supported, oneBit, forMode, forModes] of SCALING_MEMBERS) {
  SCALING_CHECKS[`${member}-${oneBit}`] = ({ scaling }): Finding =>
    scaling[member] && !isOneBit(scaling[member]) && `${member} is ${hex(scaling[member])}. Set at most one bit.`;
  SCALING_CHECKS[`${member}-${forMode}`] = ({ scaling }): Finding => checkBits(member, scaling[member], supported);
  SCALING_CHECKS[`${member}-${forModes}`] = ({ scaling, modes }): Finding =>
    modes && checkBits(member, scaling[member], supported);
}

function about(struct: string, checks: Checks<Creation>): Checks<Creation> {
  return Object.fromEntries(Object.entries(checks).map(([key, check]) => [`${struct}-${key}`, check]));
}

/** Rules about creating a swapchain. */
export const SWAPCHAIN_RULES: RuleGroup[] = [
  rules(
    'VkSwapchainCreateInfoKHR',
    {
      ...about('VkSwapchainCreateInfoKHR', { ...IMAGE_CHECKS, ...PRESENTATION_CHECKS }),
      ...about('VkSwapchainPresentModesCreateInfoKHR', MODE_CHECKS),
      ...about('VkSwapchainPresentScalingCreateInfoKHR', SCALING_CHECKS),
      'VkSwapchainDisplayNativeHdrCreateInfoAMD-localDimmingEnable-04449': ({ links, target }) =>
        links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD)?.localDimmingEnable &&
        checkLocalDimming(target),
      'VkSwapchainCounterCreateInfoEXT-surfaceCounters-01244': ({ links, target }) =>
        checkBits(
          'surfaceCounters',
          links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT)?.surfaceCounters,
          target.counters(),
        ),
    },
    prepare,
  ),
  rules<{ swapChain: unknown }>('vkSetLocalDimmingAMD', {
    'vkSetLocalDimmingAMD-localDimmingSupport-04618': ({ swapChain }) =>
      checkLocalDimming(swapchainBehind(swapChain).target.surface),
  }),
];
