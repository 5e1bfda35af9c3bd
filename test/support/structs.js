/** Short names for the present modes, and for the structs that cases chain most. */
import * as vk from 'webgpu-wsi';

export const FIFO = vk.VK_PRESENT_MODE_FIFO_KHR;
export const RELAXED = vk.VK_PRESENT_MODE_FIFO_RELAXED_KHR;
export const LATEST_READY = vk.VK_PRESENT_MODE_FIFO_LATEST_READY_KHR;
export const MAILBOX = vk.VK_PRESENT_MODE_MAILBOX_KHR;
export const IMMEDIATE = vk.VK_PRESENT_MODE_IMMEDIATE_KHR;
export const DEMAND = vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR;
export const CONTINUOUS = vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
export const EXCLUSIVE_MODES = { FIFO, RELAXED, LATEST_READY, MAILBOX, IMMEDIATE };

/** A chained struct, by its `sType` less the prefix. */
export function link(name, members) {
  const sType = vk[`VK_STRUCTURE_TYPE_${name}`];
  if (sType === undefined) throw new Error(`No sType ${name}`);
  return { sType, ...members };
}

export const size = (width, height) => ({ width, height });
export const rect = (x, y, width, height) => ({ offset: { x, y }, extent: { width, height } });
export const withModes = (...pPresentModes) => link('SWAPCHAIN_PRESENT_MODES_CREATE_INFO_KHR', { pPresentModes });
export const withViewFormats = (...pViewFormats) => link('IMAGE_FORMAT_LIST_CREATE_INFO', { pViewFormats });
export const withScaling = (scalingBehavior, presentGravityX = 0, presentGravityY = 0) =>
  link('SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR', { scalingBehavior, presentGravityX, presentGravityY });
export const inBarrier = link('SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV', { presentBarrierEnable: true });
export const controlledFullScreen = link('SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT', {
  fullScreenExclusive: vk.VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT,
});

export const switchTo = (...pPresentModes) => link('SWAPCHAIN_PRESENT_MODE_INFO_KHR', { pPresentModes });
export const signalFence = (...pFences) => link('SWAPCHAIN_PRESENT_FENCE_INFO_KHR', { pFences });
export const id2 = (...pPresentIds) => link('PRESENT_ID_2_KHR', { pPresentIds });
export const regions = (...pRectangles) => link('PRESENT_REGIONS_KHR', { pRegions: [{ pRectangles }] });
export const googleTime = (presentID, desiredPresentTime = 0) =>
  link('PRESENT_TIMES_INFO_GOOGLE', { pTimes: [{ presentID, desiredPresentTime }] });
/** In the domain that is local to the swapchain. */
export const timing = (members) =>
  link('PRESENT_TIMINGS_INFO_EXT', { pTimingInfos: [{ timeDomainId: 1, ...members }] });
