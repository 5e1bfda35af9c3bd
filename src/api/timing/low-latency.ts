/** `VK_NV_low_latency2` and `VK_AMD_anti_lag`, which share one pacer. */
import { hostTimers } from '../../base/time.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import { pacerOf } from '../../surface/swapchain-pacer.js';
import { LatencyLog } from '../../swapchain/latency-log.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, NULL, RESULT } from '../call/command.js';
import { readDevice, readQueue, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import { readSemaphore } from '../core/semaphore.js';

const logs = new WeakMap<BoundSwapchain, LatencyLog>();

/** The log of a swapchain, which is kept from the first marker or query on. */
function logOf(swapchain: BoundSwapchain): LatencyLog {
  if (!logs.has(swapchain)) {
    const log = new LatencyLog();
    const { submitListeners } = swapchain.target.device;
    const onSubmit = (presentId: bigint): void => log.submitted(presentId, swapchain.queue.clock.source.now());
    submitListeners.add(onSubmit);
    swapchain.target.cleanups.push(() => submitListeners.delete(onSubmit));
    pacerOf(swapchain).onPresent = (request): void => log.presented(request);
    logs.set(swapchain, log);
  }
  return logs.get(swapchain)!;
}

/** Turns pacing on or off, and sets a frame-rate cap. Null turns both off. A page cannot boost the GPU's clock. */
export const vkSetLatencySleepModeNV = command(
  'vkSetLatencySleepModeNV',
  RESULT,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    pSleepModeInfo: vk.VkLatencySleepModeInfoNV | null,
  ): vk.VkResult => {
    const target = readSwapchain(readDevice(device), swapchain);
    const info = read.struct(pSleepModeInfo ?? {}, 'pSleepModeInfo');
    const lowLatency = read.bool(info.lowLatencyMode ?? false, 'pSleepModeInfo.lowLatencyMode');
    pacerOf(target).starter.pacer.configure(
      lowLatency,
      read.uint32(info.minimumIntervalUs ?? 0, 'pSleepModeInfo.minimumIntervalUs') * 1000,
    );
    return vk.VK_SUCCESS;
  },
);

/** Returns at once, and signals the timeline when the next frame should start. Await {@link vkWaitSemaphores} for it. */
export const vkLatencySleepNV = command(
  'vkLatencySleepNV',
  RESULT,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR, pSleepInfo: vk.VkLatencySleepInfoNV): vk.VkResult => {
    const parent = readDevice(device);
    const target = readSwapchain(parent, swapchain);
    const semaphore = readSemaphore(
      parent,
      read.struct(pSleepInfo, 'pSleepInfo').signalSemaphore,
      'pSleepInfo.signalSemaphore',
      'timeline',
    );
    const value = read.uint64(pSleepInfo.value ?? 0, 'pSleepInfo.value');
    pacerOf(target).starter.sleep(() => semaphore.signal(value));
    return vk.VK_SUCCESS;
  },
);

/** Notes the time of a step in a frame, for {@link vkGetLatencyTimingsNV}. */
export const vkSetLatencyMarkerNV = command(
  'vkSetLatencyMarkerNV',
  NULL,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR, pLatencyMarkerInfo: vk.VkSetLatencyMarkerInfoNV): void => {
    const target = readSwapchain(readDevice(device), swapchain);
    const { presentID, marker } = read.struct(pLatencyMarkerInfo, 'pLatencyMarkerInfo');
    const id = read.uint64(presentID ?? 0, 'pLatencyMarkerInfo.presentID');
    const step = read.integer(
      marker ?? 0,
      'pLatencyMarkerInfo.marker',
      0,
      vk.VK_LATENCY_MARKER_OUT_OF_BAND_PRESENT_END_NV,
    );
    logOf(target).mark(id, step, target.queue.clock.source.now());
  },
);

/** The reports of the latest frames, oldest first. The time at which the GPU started a frame is an estimate. */
export const vkGetLatencyTimingsNV = command(
  'vkGetLatencyTimingsNV',
  NULL,
  (device: vk.VkDevice, swapchain: vk.VkSwapchainKHR): vk.VkGetLatencyMarkerInfoNV => ({
    sType: vk.VK_STRUCTURE_TYPE_GET_LATENCY_MARKER_INFO_NV,
    pNext: [],
    pTimings: logOf(readSwapchain(readDevice(device), swapchain)).reports(),
  }),
);

/** A hint that changes nothing here: the pacer judges by presents, and a device has only one queue. */
export const vkQueueNotifyOutOfBandNV = command(
  'vkQueueNotifyOutOfBandNV',
  NULL,
  (queue: vk.VkQueue, pQueueTypeInfo: vk.VkOutOfBandQueueTypeInfoNV): void => {
    readQueue(queue);
    const { queueType } = read.struct(pQueueTypeInfo, 'pQueueTypeInfo');
    read.integer(queueType ?? 0, 'pQueueTypeInfo.queueType', 0, vk.VK_OUT_OF_BAND_QUEUE_TYPE_PRESENT_NV);
  },
);

/**
 * With `VK_ANTI_LAG_MODE_ON_AMD`, resolves when the next frame should read its input. It paces the swapchain that the
 * device presented to last. The driver's own choice is off.
 */
export const vkAntiLagUpdateAMD = blockingCommand(
  'vkAntiLagUpdateAMD',
  NULL,
  async (device: vk.VkDevice, pData: vk.VkAntiLagDataAMD): Promise<void> => {
    const { latestSwapchain, waiters } = readDevice(device);
    const { mode, maxFPS, pPresentationInfo } = read.struct(pData, 'pData');
    const isOn = read.integer(mode ?? 0, 'pData.mode', 0, vk.VK_ANTI_LAG_MODE_OFF_AMD) === vk.VK_ANTI_LAG_MODE_ON_AMD;
    const cap = read.uint32(maxFPS ?? 0, 'pData.maxFPS');
    const { stage } = read.struct(pPresentationInfo ?? {}, 'pData.pPresentationInfo');
    const isInput = read.integer(stage ?? 0, 'pData.pPresentationInfo.stage', 0, 1) === vk.VK_ANTI_LAG_STAGE_INPUT_AMD;

    let isTime = true;
    if (latestSwapchain && isInput) {
      const { starter } = pacerOf(latestSwapchain as BoundSwapchain);
      isTime = false;
      starter.pacer.configure(isOn, isOn && cap ? 1e9 / cap : 0);
      starter.sleep(() => {
        isTime = true;
        waiters.notify();
      });
    }
    await waiters.wait(() => isTime || undefined, Infinity, true, hostTimers);
  },
);
