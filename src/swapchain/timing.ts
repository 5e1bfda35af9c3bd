/** What the timing extensions report of a swapchain's requests. */
import { hostTimers, toUint64 } from '../base/time.js';
import * as vk from '../vulkan.js';
import type { PresentRequest } from './present-request.js';
import type { Swapchain } from './swapchain.js';

/** When each stage happened. */
const STAGE_TIMES: [vk.VkPresentStageFlagBitsEXT, (request: PresentRequest) => number][] = [
  [vk.VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT, ({ renderedAt }): number => renderedAt],
  [
    vk.VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT,
    ({ latchedAt, renderedAt }): number => latchedAt && renderedAt && Math.max(latchedAt, renderedAt),
  ],
  [vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT, ({ displayedAt }): number => displayedAt],
  [vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT, ({ displayedAt }): number => displayedAt],
];

/** The stages that have a time on a screen. No page knows when a pixel becomes visible there. */
export const SCREEN_STAGES: vk.VkPresentStageFlagsEXT =
  vk.VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT |
  vk.VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT |
  vk.VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT;

/** The stages that a present can ask for. */
export const ALL_STAGES: vk.VkPresentStageFlagsEXT = 0b1111;

/** A swapchain's domains never change. */
export const TIME_DOMAINS_COUNTER = 1n;

/** The share by which the refresh estimate must move before it is reported as changed. */
const NOTABLE_CHANGE = 0.002;

/** A swapchain's time domains, by id. All tell the time of its surface's clock. */
export function timeDomainsOf({ queue }: Swapchain): vk.VkTimeDomainKHR[] {
  const local = [vk.VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT, vk.VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT];
  return queue.clock.source.now === hostTimers.now ? [...local, vk.VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR] : local;
}

/** The refresh duration as last reported, zero until it is measured, and how often that has changed. */
export interface ReportedRefresh {
  duration: number;
  counter: bigint;
}

const reportedRefreshes = new WeakMap<Swapchain, ReportedRefresh>();

/** The refresh duration to report. It holds still while the estimate only wavers. */
export function reportedRefresh(swapchain: Swapchain): ReportedRefresh {
  const { duration, known } = swapchain.queue.clock.estimator;
  const last = reportedRefreshes.get(swapchain) ?? { duration: 0, counter: 0n };
  if (!known || Math.abs(duration - last.duration) < duration * NOTABLE_CHANGE) return last;
  const next = { duration, counter: last.counter + 1n };
  reportedRefreshes.set(swapchain, next);
  return next;
}

function isComplete({ finished, renderedAt }: PresentRequest): boolean {
  return finished && renderedAt > 0;
}

/** Takes the results of `VK_GOOGLE_display_timing` that are new. A request that was never displayed has none. */
export function takeGoogleTimings(
  { googleHistory }: Swapchain,
  takeCount: number,
): vk.VkPastPresentationTimingGOOGLE[] {
  const pending = googleHistory.findIndex((request) => !isComplete(request));
  const displayed = googleHistory.splice(0, pending < 0 ? Infinity : pending).filter(({ displayedAt }) => displayedAt);
  googleHistory.unshift(...displayed.slice(takeCount));
  return displayed.map(({ options, mode, displayedAt, earliestAt, renderedAt }) => {
    const wasHeld = earliestAt && mode !== vk.VK_PRESENT_MODE_IMMEDIATE_KHR;
    const earliest = wasHeld ? Math.min(Math.max(earliestAt, renderedAt), displayedAt) : displayedAt;
    return {
      ...options.googleTime!,
      actualPresentTime: toUint64(displayedAt),
      earliestPresentTime: toUint64(earliest),
      presentMargin: toUint64(earliest - renderedAt),
    };
  });
}

/** Takes the results of `VK_EXT_present_timing`, in order of presentation. An incomplete one keeps its slot. */
export function takePresentTimings(
  swapchain: Swapchain,
  allowPartial: boolean,
  allowOutOfOrder: boolean,
  takeCount: number,
): vk.VkPastPresentationTimingEXT[] {
  const { timingQueue, target } = swapchain;
  const timings: vk.VkPastPresentationTimingEXT[] = [];
  let isTurn = true;
  for (const request of timingQueue.splice(0)) {
    const { stages, targetTime, timeDomainId } = request.options.timingQuery!;
    const times = STAGE_TIMES.filter(([stage]) => stages & stage).map(([stage, timeOf]) => ({
      stage,
      time: target.presentStages & stage ? toUint64(timeOf(request)) : 0n,
    }));
    const reportComplete: boolean = isTurn && (isComplete(request) || times.every(({ time }) => time));
    isTurn = allowOutOfOrder || reportComplete;
    if (!reportComplete || timings.length >= takeCount) timingQueue.push(request);
    if (!reportComplete && !allowPartial) continue;
    timings.push({
      sType: vk.VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_EXT,
      pNext: [],
      presentId: request.options.presentId,
      targetTime,
      pPresentStages: times,
      timeDomain: timeDomainsOf(swapchain)[timeDomainId],
      timeDomainId: BigInt(timeDomainId),
      reportComplete,
    });
  }
  return timings;
}
