/** `VK_GOOGLE_display_timing` and `VK_EXT_present_timing`. */
import { Failure } from '../../base/failure.js';
import { MAX_TIMING_QUEUE_SIZE } from '../../base/limits.js';
import { toUint64 } from '../../base/time.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import {
  reportedRefresh,
  takeGoogleTimings,
  takePresentTimings,
  TIME_DOMAINS_COUNTER,
  timeDomainsOf,
} from '../../swapchain/timing.js';
import * as vk from '../../vulkan.js';
import { command, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** A swapchain whose device and surface are not lost. */
function readLiveSwapchain(device: vk.VkDevice, handle: vk.VkSwapchainKHR, name?: string): BoundSwapchain {
  const swapchain = readSwapchain(readDevice(device), handle, name);
  const loss = swapchain.target.lossResult();
  if (loss) throw new Failure(loss, '');
  return swapchain;
}

/** As {@link readLiveSwapchain}, for the queries that have no result for a lost device. */
function readSwapchainWithSurface(device: vk.VkDevice, handle: vk.VkSwapchainKHR): BoundSwapchain {
  const swapchain = readSwapchain(readDevice(device), handle);
  if (swapchain.target.surface.isLost()) throw new Failure(vk.VK_ERROR_SURFACE_LOST_KHR, '');
  return swapchain;
}

/** The refresh duration, estimated from frame timestamps. Until some frames have been presented, 60 Hz is assumed. */
export const vkGetRefreshCycleDurationGOOGLE = command(
  'vkGetRefreshCycleDurationGOOGLE',
  TUPLE,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): VkOutcome<[vk.VkRefreshCycleDurationGOOGLE]> => [
    vk.VK_SUCCESS,
    { refreshDuration: toUint64(readLiveSwapchain(device, swapchain).queue.clock.estimator.duration) },
  ],
);

function readTakeCount(takeCount: number | undefined): number {
  return read.uint32(takeCount ?? vk.UINT32_MAX, 'takeCount');
}

/**
 * The times of the presents with a `VkPresentTimeGOOGLE` that have been displayed since the last call. With
 * `takeCount`, all but the first so many are returned again by the next call.
 */
export const vkGetPastPresentationTimingGOOGLE = command(
  'vkGetPastPresentationTimingGOOGLE',
  TUPLE,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    takeCount?: number,
  ): VkOutcome<[vk.VkPastPresentationTimingGOOGLE[]]> => [
    vk.VK_SUCCESS,
    takeGoogleTimings(readLiveSwapchain(device, swapchain), readTakeCount(takeCount)),
  ],
);

/** Sizes the results queue, which starts at zero. `VK_NOT_READY` means that more results than that are outstanding. */
export const vkSetSwapchainPresentTimingQueueSizeEXT = command(
  'vkSetSwapchainPresentTimingQueueSizeEXT',
  RESULT,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR, size: number): vk.VkResult => {
    const target = readSwapchain(readDevice(device), swapchain);
    if (read.integer(size, 'size', 0, MAX_TIMING_QUEUE_SIZE) < target.timingQueue.length) return vk.VK_NOT_READY;
    target.timingQueueSize = size;
    return vk.VK_SUCCESS;
  },
);

/** The refresh duration, and a counter that rises when it changes. `VK_NOT_READY` until it has been measured. */
export const vkGetSwapchainTimingPropertiesEXT = command(
  'vkGetSwapchainTimingPropertiesEXT',
  TUPLE,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
  ): VkOutcome<[properties: vk.VkSwapchainTimingPropertiesEXT, counter: bigint]> => {
    const { duration, counter } = reportedRefresh(readSwapchainWithSurface(device, swapchain));
    if (!duration) return [vk.VK_NOT_READY];
    const refreshDuration = toUint64(duration);
    const sType = vk.VK_STRUCTURE_TYPE_SWAPCHAIN_TIMING_PROPERTIES_EXT;
    return [vk.VK_SUCCESS, { sType, pNext: [], refreshDuration, refreshInterval: refreshDuration }, counter];
  },
);

/** The time domains, which all tell the same time, and their counter. */
export const vkGetSwapchainTimeDomainPropertiesEXT = command(
  'vkGetSwapchainTimeDomainPropertiesEXT',
  TUPLE,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
  ): VkOutcome<[properties: vk.VkSwapchainTimeDomainPropertiesEXT, counter: bigint]> => {
    const pTimeDomains = timeDomainsOf(readSwapchainWithSurface(device, swapchain));
    const pTimeDomainIds = pTimeDomains.map((_, id) => BigInt(id));
    const sType = vk.VK_STRUCTURE_TYPE_SWAPCHAIN_TIME_DOMAIN_PROPERTIES_EXT;
    return [vk.VK_SUCCESS, { sType, pNext: [], pTimeDomains, pTimeDomainIds }, TIME_DOMAINS_COUNTER];
  },
);

/**
 * Takes results from the queue. Each has every stage that was asked for, with the time zero for one that has not been
 * reached or cannot be measured. With `takeCount`, all but the first so many keep their slots.
 */
export const vkGetPastPresentationTimingEXT = command(
  'vkGetPastPresentationTimingEXT',
  TUPLE,
  (
    device: vk.VkDevice,
    pPastPresentationTimingInfo: vk.VkPastPresentationTimingInfoEXT,
    takeCount?: number,
  ): VkOutcome<[vk.VkPastPresentationTimingPropertiesEXT]> => {
    const name = 'pPastPresentationTimingInfo';
    const partial = vk.VK_PAST_PRESENTATION_TIMING_ALLOW_PARTIAL_RESULTS_BIT_EXT;
    const outOfOrder = vk.VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT;
    read.chain(pPastPresentationTimingInfo, name);
    const flags = read.flags(pPastPresentationTimingInfo.flags ?? 0, `${name}.flags`, partial | outOfOrder);
    const swapchain = readLiveSwapchain(device, pPastPresentationTimingInfo.swapchain, `${name}.swapchain`);
    return [
      vk.VK_SUCCESS,
      {
        sType: vk.VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_PROPERTIES_EXT,
        pNext: [],
        timingPropertiesCounter: reportedRefresh(swapchain).counter,
        timeDomainsCounter: TIME_DOMAINS_COUNTER,
        pPresentationTimings: takePresentTimings(
          swapchain,
          !!(flags & partial),
          !!(flags & outOfOrder),
          readTakeCount(takeCount),
        ),
      },
    ];
  },
);
