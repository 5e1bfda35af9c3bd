/** `vkQueuePresentKHR`, and the waits of `VK_KHR_present_wait` and `VK_KHR_present_wait2`. */
import { refuse, refuseValue } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import type { Semaphore } from '../../device/semaphore.js';
import * as vk from '../../vulkan.js';
import { readAcquiredImage } from './acquire.js';
import { blockingCommand, command, RESULT } from '../call/command.js';
import { readDevice, readQueue, readSwapchain } from '../call/handles.js';
import { readPresentChain, type PresentEntry } from './present-info.js';
import * as read from '../call/read.js';
import { readSemaphore } from '../core/semaphore.js';

/** With these, a present is not even enqueued, and leaves all that it names as it was. */
const NOT_ENQUEUED: vk.VkResult[] = [vk.VK_ERROR_OUT_OF_DEVICE_MEMORY, vk.VK_ERROR_UNKNOWN];

/** Where the swapchains of a present disagree, the first of these wins. */
const RESULT_ORDER: vk.VkResult[] = [
  vk.VK_ERROR_DEVICE_LOST,
  vk.VK_ERROR_SURFACE_LOST_KHR,
  ...NOT_ENQUEUED,
  vk.VK_ERROR_OUT_OF_DATE_KHR,
  vk.VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
  vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  vk.VK_SUBOPTIMAL_KHR,
];

function firstOf(results: vk.VkResult[]): vk.VkResult {
  return RESULT_ORDER.find((result) => results.includes(result)) ?? vk.VK_SUCCESS;
}

function readEntries(device: Device, info: vk.VkPresentInfoKHR): PresentEntry[] {
  const swapchains = read.array(
    info.pSwapchains,
    'pSwapchains',
    (value, name) => readSwapchain(device, value, name),
    1,
  );
  const { length } = swapchains;
  if (length > 1 && new Set(swapchains).size < length)
    refuse('pSwapchains', 'repeating a swapchain', 'Present each once in a call');
  let index = 0;
  const readEntry = (imageIndex: number, name: string): PresentEntry => {
    const swapchain = swapchains[index++];
    const { hdrMetadata, localDimming } = swapchain.target;
    const options = {
      imageIndex: readAcquiredImage(swapchain, imageIndex, name),
      presentId: 0n,
      hints: { hdrMetadata, localDimming },
    };
    return { swapchain, options };
  };
  return read.array(info.pImageIndices, 'pImageIndices', readEntry, length, length);
}

/** The semaphores to wait on. A second try may name those that the first has already waited on. */
function readWaits(device: Device, info: vk.VkPresentInfoKHR, entries: PresentEntry[]): Semaphore[] {
  const wasTaken = (semaphore: Semaphore): boolean =>
    entries.some(({ swapchain, options }) => swapchain.hasWaitedOn(options.imageIndex, semaphore));
  const semaphores = read.array(info.pWaitSemaphores, 'pWaitSemaphores', (value, name) =>
    readSemaphore(device, value, name, 'binary'),
  );
  for (const { options } of entries) options.waits = semaphores;
  return semaphores.filter((semaphore) => semaphore.hasSignal || !wasTaken(semaphore));
}

function readResults({ pResults }: vk.VkPresentInfoKHR, count: number): vk.VkPresentInfoKHR['pResults'] {
  const isWritable = Array.isArray(pResults)
    ? !Object.isFrozen(pResults)
    : pResults instanceof Int32Array && pResults.length >= count;
  if (isWritable || pResults === null || pResults === undefined) return pResults;
  refuseValue('pResults', pResults, 'Pass an array to fill, or an Int32Array with room for each swapchain');
}

/**
 * Queues images for presentation. Work submitted before it, here or straight to `GPUDevice.queue`, comes first. A
 * present that its swapchain turns away still waits on its semaphores, frees its image and signals its fence. One
 * that fails for memory changes nothing.
 */
export const vkQueuePresentKHR = command(
  'vkQueuePresentKHR',
  RESULT,
  (queue: vk.VkQueue, pPresentInfo: vk.VkPresentInfoKHR): vk.VkResult => {
    const target = readQueue(queue);
    const { device } = target;
    const chain = read.chain(pPresentInfo, 'pPresentInfo');
    const entries = readEntries(device, pPresentInfo);
    readPresentChain(entries, chain);
    const pResults = readResults(pPresentInfo, entries.length);
    const waits = readWaits(device, pPresentInfo, entries).map((semaphore) => ({ semaphore, value: 0n }));
    // On a lost device, the submit that should have signalled a semaphore was itself turned away.
    if (!device.loss) target.checkWaits([{ waits, signals: [] }]);

    const conclude = (results: vk.VkResult[]): vk.VkResult => {
      if (pResults) results.forEach((result, index) => (pResults[index] = result));
      return firstOf(results);
    };
    const expected = firstOf(entries.map(({ swapchain }) => swapchain.target.status()));
    if (NOT_ENQUEUED.includes(expected)) return conclude(entries.map(() => expected));

    const requests = entries.map(({ swapchain, options, fence }) => {
      options.signalFence = fence?.arm();
      return swapchain.present(options);
    });
    device.latestSwapchain = entries[0].swapchain;
    target.enqueue({
      waits,
      signals: [],
      work: requests,
      run: () => requests.forEach((request, index) => entries[index].swapchain.schedule(request)),
    });
    return conclude(requests.map(({ result }) => result));
  },
);

function waitForPresent(
  device: vk.VkDevice,
  handle: vk.VkSwapchainKHR,
  presentId: bigint,
  timeout: number,
): Promise<vk.VkResult> {
  const swapchain = readSwapchain(readDevice(device), handle);
  return swapchain.waiters.wait(
    () => swapchain.presentStatus(presentId),
    timeout,
    vk.VK_TIMEOUT,
    swapchain.queue.clock.source,
  );
}

/** Waits until the present with this id, or a later one, has been displayed or given up. */
export const vkWaitForPresentKHR = blockingCommand(
  'vkWaitForPresentKHR',
  RESULT,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    presentId: vk.VkUint64,
    timeout: vk.VkUint64,
  ): Promise<vk.VkResult> =>
    waitForPresent(device, swapchain, read.uint64(presentId, 'presentId'), read.time(timeout, 'timeout')),
);

/** As {@link vkWaitForPresentKHR}. Both see the ids of `VkPresentIdKHR` and of `VkPresentId2KHR`. */
export const vkWaitForPresent2KHR = blockingCommand(
  'vkWaitForPresent2KHR',
  RESULT,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    pPresentWait2Info: vk.VkPresentWait2InfoKHR,
  ): Promise<vk.VkResult> => {
    read.chain(pPresentWait2Info, 'pPresentWait2Info');
    const presentId = read.uint64(pPresentWait2Info.presentId ?? 0, 'pPresentWait2Info.presentId');
    return waitForPresent(
      device,
      swapchain,
      presentId,
      read.time(pPresentWait2Info.timeout ?? 0, 'pPresentWait2Info.timeout'),
    );
  },
);
