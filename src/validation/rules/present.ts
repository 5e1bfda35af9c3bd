import { chain, type Chain } from '../../api/call/read.js';
import { showExtent } from '../../base/extent.js';
import { hex } from '../../base/failure.js';
import { uprightExtent } from '../../color/geometry.js';
import type { PlaneTraits } from '../../surface/backend.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import { isFifo } from '../../swapchain/present-modes.js';
import { timeDomainsOf } from '../../swapchain/timing.js';
import * as vk from '../../vulkan.js';
import {
  anyOf,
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
import { SemaphoreStates, type Use } from '../semaphore-states.js';
import { checkAcquired, checkCreatedWith } from './acquire.js';
import { checkKind, checkNotPending, checkUnsignaled } from './sync.js';

/** A present info, with the arrays of its chain by their struct. */
interface Present {
  info: vk.VkPresentInfoKHR;
  links: Chain;
  swapchains: BoundSwapchain[];
  planes: PlaneTraits[];
  ids: vk.VkUint64[];
  ids2: vk.VkUint64[];
  modes: vk.VkPresentModeKHR[];
  fences: unknown[];
  regions: vk.VkPresentRegionKHR[];
  times: vk.VkPresentTimeGOOGLE[];
  timings: vk.VkPresentTimingInfoEXT[];
  masks: number[];
  groupMode?: number;
  display?: vk.VkDisplayPresentInfoKHR;
}

type ArrayName = 'ids' | 'ids2' | 'modes' | 'fences' | 'regions' | 'times' | 'timings' | 'masks';

const RELATIVE = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;

function prepare(info: vk.VkPresentInfoKHR): Present {
  const links = chain(info, '');
  const swapchains = list(info.pSwapchains).map(swapchainBehind);
  const group = links.get(vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR);
  return {
    info,
    links,
    swapchains,
    planes: swapchains.flatMap(({ target }) => target.surface.traits.plane ?? []),
    ids: list(links.get(vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR)?.pPresentIds),
    ids2: list(links.get(vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR)?.pPresentIds),
    modes: list(links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR)?.pPresentModes),
    fences: list(links.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR)?.pFences),
    regions: list(links.get(vk.VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR)?.pRegions),
    times: list(links.get(vk.VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE)?.pTimes),
    timings: list(links.get(vk.VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT)?.pTimingInfos),
    masks: list(group?.pDeviceMasks),
    groupMode: group?.mode,
    display: links.get(vk.VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR),
  };
}

function oneForEachSwapchain(array: ArrayName, member: string): (present: Present) => Finding {
  return ({ swapchains, [array]: { length } }): Finding =>
    length &&
    length !== swapchains.length &&
    `${member} has ${length} elements for ${swapchains.length} swapchains. Pass one for each.`;
}

/** The id of a present that was turned away may come again, for a second try. */
function checkRising(ids: vk.VkUint64[], swapchains: BoundSwapchain[]): Finding {
  return anyOf(ids, (id, i) => {
    const { lastId, turnedAwayId } = swapchains[i];
    const earlier = id <= lastId ? lastId : id < turnedAwayId && turnedAwayId;
    return id && earlier && `The present id ${id} follows ${earlier}. Make each greater than the last.`;
  });
}

function checkAgreement(planes: PlaneTraits[], member: 'mode' | 'stereoType'): Finding {
  const differs = planes.some((a) => planes.some((b) => a.display === b.display && a[member] !== b[member]));
  return differs && `Planes of one display differ in their ${member}. Create their surfaces with the same.`;
}

function checkWithin(name: string, { offset, extent }: vk.VkRect2D, bounds: vk.VkExtent2D, least = 0): Finding {
  const { x = 0, y = 0 } = offset ?? {};
  const isInside = x >= least && y >= least && x + extent.width <= bounds.width && y + extent.height <= bounds.height;
  return !isInside && `${name} is ${showExtent(extent)} at ${x}, ${y}. Keep it within ${showExtent(bounds)}.`;
}

function masksInMode(mode: vk.VkDeviceGroupPresentModeFlagBitsKHR): (present: Present) => Finding {
  return ({ groupMode, masks }): Finding =>
    groupMode === mode &&
    anyOf(masks, (mask) => mask !== 1 && `A device mask is ${hex(mask)}. Pass 1, the only device that can present.`);
}

const CORE_CHECKS: Checks<Present> = {
  'vkQueuePresentKHR-pWaitSemaphores-03267': ({ info }) =>
    anyOf(info.pWaitSemaphores, (semaphore) => checkKind(semaphore, 'binary')),
  'vkQueuePresentKHR-pWaitSemaphores-03268': ({ info, swapchains }, call) => {
    const isNew = (handle: object): boolean =>
      !swapchains.some((swapchain, i) => swapchain.hasWaitedOn(info.pImageIndices[i], handle));
    const waits = list(info.pWaitSemaphores)
      .filter(isNew)
      .map((handle): Use => [handle]);
    return new SemaphoreStates(call.device!, [{ waits, signals: [] }]).unsignaledWait;
  },
  'VkPresentInfoKHR-pSwapchain-09231': ({ swapchains }) =>
    new Set(swapchains).size < swapchains.length && 'pSwapchains repeats a swapchain. Present each once in a call.',
  'VkPresentInfoKHR-pImageIndices-01430': ({ info, swapchains }) =>
    anyOf(swapchains, (swapchain, i) => checkAcquired(swapchain, info.pImageIndices[i])),
  'VkPresentRegionsKHR-swapchainCount-01260': oneForEachSwapchain('regions', 'pRegions'),
  'VkRectLayerKHR-offset-04864': ({ regions, swapchains }) =>
    anyOf(regions, ({ pRectangles }, i) => {
      const { extent, preTransform } = swapchains[i].target.config;
      return anyOf(pRectangles, (rectangle) =>
        checkWithin('A rectangle', rectangle, uprightExtent(extent, preTransform), -Infinity),
      );
    }),
  'VkRectLayerKHR-layer-01262': ({ regions }) =>
    anyOf(regions, ({ pRectangles }) =>
      anyOf(pRectangles, ({ layer }) => layer && `layer is ${layer}. Pass 0, the only layer.`),
    ),
};

const ID_CHECKS: Checks<Present> = {
  'VkPresentInfoKHR-pNext-06235': ({ ids }, call) =>
    ids.some(Boolean) && needsFeature(call, 'presentId', 'An id in VkPresentIdKHR'),
  'VkPresentInfoKHR-pNext-10821': ({ ids2 }, call) =>
    ids2.some(Boolean) && needsFeature(call, 'presentId2', 'An id in VkPresentId2KHR'),
  'VkPresentIdKHR-swapchainCount-04998': oneForEachSwapchain('ids', 'pPresentIds'),
  'VkPresentId2KHR-swapchainCount-10818': oneForEachSwapchain('ids2', 'pPresentIds'),
  'VkPresentIdKHR-presentIds-04999': ({ ids, swapchains }) => checkRising(ids, swapchains),
  'VkPresentId2KHR-presentIds-10819': ({ ids2, swapchains }) => checkRising(ids2, swapchains),
  'VkPresentId2KHR-None-10820': ({ links, swapchains }) =>
    links.has(vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR) &&
    anyOf(swapchains, (swapchain) => checkCreatedWith(swapchain, vk.VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR)),
};

const MAINTENANCE_CHECKS: Checks<Present> = {
  'VkPresentInfoKHR-swapchainMaintenance1-10158': ({ links }, call) =>
    links.has(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR) &&
    needsFeature(call, 'swapchainMaintenance1', 'A present fence'),
  'VkPresentInfoKHR-pSwapchains-09199': ({ swapchains }) =>
    new Set(swapchains.map(({ target }) => !target.config.presentModes)).size > 1 &&
    'Only some of the swapchains were created with VkSwapchainPresentModesCreateInfoKHR. Present them in separate calls.',
  'VkSwapchainPresentModeInfoKHR-swapchainCount-07760': oneForEachSwapchain('modes', 'pPresentModes'),
  'VkSwapchainPresentModeInfoKHR-pPresentModes-07761': ({ modes, swapchains }) =>
    anyOf(modes, (mode, i) => {
      const { presentModes = [] } = swapchains[i].target.config;
      return (
        !presentModes.includes(mode) &&
        `The swapchain was not created for ${enumName('VkPresentModeKHR', mode)}. List it in VkSwapchainPresentModesCreateInfoKHR.`
      );
    }),
  'VkSwapchainPresentFenceInfoKHR-swapchainCount-07757': oneForEachSwapchain('fences', 'pFences'),
  'VkSwapchainPresentFenceInfoKHR-pFences-07758': ({ fences }, call) =>
    anyOf(fences, (fence) => checkUnsignaled(fence, call)),
  'VkSwapchainPresentFenceInfoKHR-pFences-07759': ({ fences }, call) =>
    anyOf(fences, (fence, i) =>
      fence && fences.indexOf(fence) < i
        ? 'pFences repeats a fence. Give each swapchain its own.'
        : checkNotPending(fence, call),
    ),
};

const TIMING_CHECKS: Checks<Present> = {
  'VkPresentTimesInfoGOOGLE-swapchainCount-01247': oneForEachSwapchain('times', 'pTimes'),
  'VkPresentTimingsInfoEXT-swapchainCount-12233': oneForEachSwapchain('timings', 'pTimingInfos'),
  'VkPresentTimingsInfoEXT-pSwapchains-12234': ({ links, swapchains }) =>
    links.has(vk.VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT) &&
    anyOf(swapchains, (swapchain) => checkCreatedWith(swapchain, vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT)),
  'VkPresentTimingsInfoEXT-pSwapchains-12235': ({ timings, modes, swapchains }) =>
    anyOf(timings, ({ targetTime }, i) => {
      const mode = modes[i] ?? swapchains[i].mode;
      return (
        targetTime &&
        !isFifo(mode) &&
        `A target time is given in ${enumName('VkPresentModeKHR', mode)}. Use a FIFO mode.`
      );
    }),
  'VkPresentTimingInfoEXT-targetTime-12236': ({ timings }, call) =>
    timings.some(({ targetTime, flags = 0 }) => targetTime && !(flags & RELATIVE)) &&
    needsFeature(call, 'presentAtAbsoluteTime', 'An absolute target time'),
  'VkPresentTimingInfoEXT-targetTime-12237': ({ timings }, call) =>
    timings.some(({ targetTime, flags = 0 }) => targetTime && flags & RELATIVE) &&
    needsFeature(call, 'presentAtRelativeTime', 'A relative target time'),
  'VkPresentTimingInfoEXT-timeDomainId-12238': ({ timings, swapchains }) =>
    anyOf(timings, ({ targetTime, timeDomainId = 0, targetTimeDomainPresentStage: stage = 0 }, i) => {
      const isStageLocal =
        timeDomainsOf(swapchains[i])[Number(timeDomainId)] === vk.VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT;
      return (
        targetTime &&
        isStageLocal &&
        !isOneBit(stage) &&
        `targetTimeDomainPresentStage is ${hex(stage)} in a domain local to a stage. Name exactly one stage.`
      );
    }),
  'VkPresentTimingInfoEXT-timeDomainId-12400': ({ timings, swapchains }) =>
    anyOf(
      timings,
      ({ timeDomainId = 0 }, i) =>
        timeDomainId >= timeDomainsOf(swapchains[i]).length &&
        `timeDomainId is ${timeDomainId}. Pass one from vkGetSwapchainTimeDomainPropertiesEXT.`,
    ),
};

const DISPLAY_CHECKS: Checks<Present> = {
  'vkQueuePresentKHR-pSwapchains-01293': ({ planes }) => checkAgreement(planes, 'mode'),
  'vkQueuePresentKHR-pSwapchains-10285': ({ planes }) => checkAgreement(planes, 'stereoType'),
  'VkDisplayPresentInfoKHR-srcRect-01257': ({ display, swapchains }) =>
    display && anyOf(swapchains, ({ target }) => checkWithin('srcRect', display.srcRect, target.config.extent)),
  'VkDisplayPresentInfoKHR-dstRect-01258': ({ display, planes }) =>
    display && anyOf(planes, ({ visibleRegion }) => checkWithin('dstRect', display.dstRect, visibleRegion)),
  'VkDisplayPresentInfoKHR-persistentContent-01259': ({ display }) =>
    display?.persistent && 'persistent is true, but no display has persistentContent. Pass false.',
};

const GROUP_CHECKS: Checks<Present> = {
  'VkDeviceGroupPresentInfoKHR-swapchainCount-01297': oneForEachSwapchain('masks', 'pDeviceMasks'),
  'VkDeviceGroupPresentInfoKHR-mode-01298': masksInMode(vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR),
  'VkDeviceGroupPresentInfoKHR-mode-01299': masksInMode(vk.VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR),
  'VkDeviceGroupPresentInfoKHR-mode-01300': masksInMode(vk.VK_DEVICE_GROUP_PRESENT_MODE_SUM_BIT_KHR),
  'VkDeviceGroupPresentInfoKHR-mode-01301': masksInMode(vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR),
  'VkDeviceGroupPresentInfoKHR-pDeviceMasks-01302': ({ masks }) =>
    anyOf(masks, (mask) => mask !== 1 && `A device mask is ${hex(mask)}, but every image is acquired with 1. Pass 1.`),
  'VkDeviceGroupPresentInfoKHR-mode-01303': ({ groupMode }) =>
    groupMode !== undefined &&
    groupMode !== vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR &&
    `mode is ${hex(groupMode)}. Pass the local mode, the only one that a swapchain can have.`,
};

/** Rules about presenting. */
export const PRESENT_RULES: RuleGroup[] = [
  rules(
    'VkPresentInfoKHR',
    { ...CORE_CHECKS, ...ID_CHECKS, ...MAINTENANCE_CHECKS, ...TIMING_CHECKS, ...DISPLAY_CHECKS, ...GROUP_CHECKS },
    prepare,
  ),
];
