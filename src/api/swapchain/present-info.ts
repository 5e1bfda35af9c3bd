/** Reads what the structs in the chain of a `VkPresentInfoKHR` attach to each swapchain's present. */
import { refuse, refuseValue } from '../../base/failure.js';
import { MAX_REGION_RECTANGLES } from '../../base/limits.js';
import { Fence } from '../../device/fence.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import { compatibleModes } from '../../swapchain/present-modes.js';
import type { PresentOptions, Rect } from '../../swapchain/present-request.js';
import { ALL_STAGES, timeDomainsOf } from '../../swapchain/timing.js';
import * as vk from '../../vulkan.js';
import { warnIgnored } from '../call/command.js';
import * as read from '../call/read.js';

/** One swapchain's part of a present. */
export interface PresentEntry {
  swapchain: BoundSwapchain;
  options: PresentOptions;
  fence?: Fence;
}

type ElementReader<Element> = (entry: PresentEntry, value: Element, name: string) => void;

/** Reads an array with one element for each swapchain. Left out or empty, it attaches nothing. */
function each<Element>(
  entries: PresentEntry[],
  values: ArrayLike<Element> | null | undefined,
  name: string,
  readElement: ElementReader<Element>,
): void {
  if (values === null || values === undefined || values.length === 0) return;
  let index = 0;
  read.array(values, name, (value, at) => readElement(entries[index++], value, at), entries.length, entries.length);
}

function readId({ options }: PresentEntry, value: vk.VkUint64, name: string): void {
  options.presentId = read.uint64(value, name) || options.presentId;
}

function readMode({ swapchain, options }: PresentEntry, value: vk.VkPresentModeKHR, name: string): void {
  options.mode = read.oneOf(value, name, compatibleModes(swapchain.mode, swapchain.target.surface.traits.presentModes));
}

function readFence(entry: PresentEntry, value: vk.VkFence | null | undefined, name: string): void {
  entry.fence = read.optionalHandle(value, name, Fence, entry.swapchain.parent);
}

function readRegion({ options }: PresentEntry, region: vk.VkPresentRegionKHR, name: string): void {
  const readRectangle = (rectangle: vk.VkRectLayerKHR, at: string): Required<vk.VkRectLayerKHR> => ({
    offset: read.offset2D(read.struct(rectangle, at).offset, `${at}.offset`),
    extent: read.extent2D(rectangle.extent, `${at}.extent`, 0),
    layer: read.uint32(rectangle.layer ?? 0, `${at}.layer`),
  });
  const { pRectangles } = read.struct(region, name);
  options.hints.regions = read.array(pRectangles, `${name}.pRectangles`, readRectangle, 0, MAX_REGION_RECTANGLES);
}

function readGoogleTime({ options }: PresentEntry, info: vk.VkPresentTimeGOOGLE, name: string): void {
  const desired = read.struct(info, name).desiredPresentTime ?? 0;
  const time = read.time(desired, `${name}.desiredPresentTime`);
  options.googleTime = {
    presentID: read.uint32(info.presentID ?? 0, `${name}.presentID`),
    desiredPresentTime: exactTime(desired, time),
  };
  if (time) options.target = { time, relative: false, nearest: false };
}

function readTiming({ swapchain, options }: PresentEntry, info: vk.VkPresentTimingInfoEXT, name: string): void {
  const relativeBit = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
  const nearestBit = vk.VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT;
  const flags = read.flags(read.struct(info, name).flags ?? 0, `${name}.flags`, relativeBit | nearestBit);
  const time = read.time(info.targetTime ?? 0, `${name}.targetTime`);
  const stages = read.flags(info.presentStageQueries ?? 0, `${name}.presentStageQueries`, ALL_STAGES);
  const timeDomainId = readTimeDomainId(swapchain, info.timeDomainId, `${name}.timeDomainId`);
  if (time) options.target = { time, relative: !!(flags & relativeBit), nearest: !!(flags & nearestBit) };
  if (stages) options.timingQuery = { stages, timeDomainId, targetTime: exactTime(info.targetTime, time) };
}

/** The id of one of a swapchain's time domains. */
export function readTimeDomainId(swapchain: BoundSwapchain, value: unknown, name: string): number {
  const id = Number(read.uint64(value ?? 0, name));
  return id < timeDomainsOf(swapchain).length
    ? id
    : refuseValue(name, value, 'Pass an id from vkGetSwapchainTimeDomainPropertiesEXT');
}

/** A time as it is reported back: a bigint unchanged, and a number rounded. */
function exactTime(given: unknown, time: number): bigint {
  return typeof given === 'bigint' ? given : time === Infinity ? vk.UINT64_MAX : BigInt(Math.round(time));
}

function readRectWithin(rect: vk.VkRect2D, name: string, bounds: vk.VkExtent2D): Rect {
  const { x, y } = read.offset2D(read.struct(rect, name).offset, `${name}.offset`, 0);
  const { width, height } = read.extent2D(rect.extent, `${name}.extent`, 1);
  if (x + width <= bounds.width && y + height <= bounds.height) return { x, y, width, height };
  refuse(name, `reaching to ${x + width}, ${y + height}`, `Keep it within ${bounds.width} × ${bounds.height}`);
}

/** Fills in `entries` from the structs of a chain. Those that it does not know are ignored. */
export function readPresentChain(entries: PresentEntry[], chain: read.Chain): void {
  if (!chain.size) return;
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_ID_KHR)?.pPresentIds, 'pPresentIds', readId);
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR)?.pPresentIds, 'pPresentIds', readId);
  each(
    entries,
    chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR)?.pPresentModes,
    'pPresentModes',
    readMode,
  );
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR)?.pFences, 'pFences', readFence);
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR)?.pRegions, 'pRegions', readRegion);
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE)?.pTimes, 'pTimes', readGoogleTime);
  each(entries, chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT)?.pTimingInfos, 'pTimingInfos', readTiming);

  const group = chain.get(vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR);
  if (group) read.oneOf(group.mode, 'mode', [vk.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR]);
  each(entries, group?.pDeviceMasks, 'pDeviceMasks', (_, mask, name) => read.integer(mask, name, 1, 1));

  const display = chain.get(vk.VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR);
  const token = chain.get(vk.VK_STRUCTURE_TYPE_PRESENT_FRAME_TOKEN_GGP);
  for (const {
    swapchain,
    options: { hints },
  } of entries) {
    const { surface, config, output } = swapchain.target;
    if (token) hints.frameToken = read.uint64(token.frameToken ?? 0, 'frameToken');
    if (token && output.describe) warnIgnored('vkQueuePresentKHR', swapchain, 'a frame token');
    if (!display || !surface.traits.plane) continue;
    hints.srcRect = readRectWithin(display.srcRect, 'srcRect', config.extent);
    hints.dstRect = readRectWithin(display.dstRect, 'dstRect', surface.traits.plane.visibleRegion);
  }
}
