/** The ways to acquire an image, and to give one back. */
import { refuse, refuseValue } from '../../base/failure.js';
import { Fence } from '../../device/fence.js';
import type { BoundSwapchain } from '../../surface/binding.js';
import { isShared } from '../../swapchain/present-modes.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, RESULT, TUPLE } from '../call/command.js';
import { readDevice, readSwapchain } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';
import { readSemaphore } from '../core/semaphore.js';

type Acquired = VkOutcome<[imageIndex: number]>;
type Arguments = Pick<vk.VkAcquireNextImageInfoKHR, 'swapchain' | 'semaphore' | 'fence'>;

/** Reads the arguments of an acquire, and returns its swapchain and a function that tries it once. */
function prepare(handle: vk.VkDevice, args: Arguments, timeout: number): [BoundSwapchain, () => Acquired | undefined] {
  const device = readDevice(handle);
  const swapchain = readSwapchain(device, args.swapchain);
  const hasSemaphore = args.semaphore !== null && args.semaphore !== undefined;
  const semaphore = hasSemaphore ? readSemaphore(device, args.semaphore, 'semaphore', 'binary') : undefined;
  const fence = read.optionalHandle(args.fence, 'fence', Fence, device);

  const attempt = (): Acquired | undefined => {
    const status = swapchain.report(swapchain.status());
    if (status < 0) return [status] as Acquired;
    // A shared image never comes free again, and an endless wait for it would never end.
    const index = swapchain.takeImage() ?? (isShared(swapchain.mode) && timeout === Infinity ? 0 : undefined);
    if (index === undefined) return undefined;
    // WebGPU orders new work after the latch that last read the image, so there is nothing left to wait for.
    if (semaphore) semaphore.hasSignal = true;
    fence?.arm()();
    return [status, index] as Acquired;
  };
  return [swapchain, attempt];
}

function acquire(device: vk.VkDevice, args: Arguments, timeout: number): Promise<Acquired> {
  const [{ waiters, queue }, attempt] = prepare(device, args, timeout);
  return waiters.wait<Acquired>(attempt, timeout, [timeout ? vk.VK_TIMEOUT : vk.VK_NOT_READY], queue.clock.source);
}

/** The index of an image that the application holds. */
export function readAcquiredImage(swapchain: BoundSwapchain, index: number, name: string): number {
  return swapchain.holds(index) ? index : refuseValue(name, index, 'Pass the index of an image that is acquired');
}

/** Waits for an image to draw into. It may be held across any `await`. */
export const vkAcquireNextImageKHR = blockingCommand(
  'vkAcquireNextImageKHR',
  TUPLE,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    timeout: vk.VkUint64,
    semaphore?: vk.VkSemaphore | null,
    fence?: vk.VkFence | null,
  ): Promise<VkOutcome<[imageIndex: number]>> =>
    acquire(device, { swapchain, semaphore, fence }, read.time(timeout, 'timeout')),
);

/** As {@link vkAcquireNextImageKHR}. The only device mask is 1. */
export const vkAcquireNextImage2KHR = blockingCommand(
  'vkAcquireNextImage2KHR',
  TUPLE,
  (device: vk.VkDevice, pAcquireInfo: vk.VkAcquireNextImageInfoKHR): Promise<VkOutcome<[imageIndex: number]>> => {
    read.chain(pAcquireInfo, 'pAcquireInfo');
    read.integer(pAcquireInfo.deviceMask, 'pAcquireInfo.deviceMask', 1, 1);
    return acquire(device, pAcquireInfo, read.time(pAcquireInfo.timeout ?? 0, 'pAcquireInfo.timeout'));
  },
);

/** Acquires an image if one is free now, for an engine that runs from its own frame callback. Else `VK_NOT_READY`. */
export const vkTryAcquireNextImageWEB = command(
  'vkTryAcquireNextImageWEB',
  TUPLE,
  (
    device: vk.VkDevice,
    swapchain: vk.VkSwapchainKHR,
    semaphore?: vk.VkSemaphore | null,
    fence?: vk.VkFence | null,
  ): VkOutcome<[imageIndex: number]> => {
    const [, attempt] = prepare(device, { swapchain, semaphore, fence }, 0);
    return attempt() ?? [vk.VK_NOT_READY];
  },
);

/** Gives acquired images back without presenting them. */
export const vkReleaseSwapchainImagesKHR = command(
  'vkReleaseSwapchainImagesKHR',
  RESULT,
  (device: vk.VkDevice, pReleaseInfo: vk.VkReleaseSwapchainImagesInfoKHR): vk.VkResult => {
    read.chain(pReleaseInfo, 'pReleaseInfo');
    const swapchain = readSwapchain(readDevice(device), pReleaseInfo.swapchain, 'pReleaseInfo.swapchain');
    const name = 'pReleaseInfo.pImageIndices';
    const indices = read.array(
      pReleaseInfo.pImageIndices,
      name,
      (index, at) => readAcquiredImage(swapchain, index, at),
      1,
    );
    if (new Set(indices).size < indices.length) refuse(name, 'repeating an index', 'Release each image once');
    for (const index of indices) swapchain.releaseImage(index);
    return vk.VK_SUCCESS;
  },
);
