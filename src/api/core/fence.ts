import type { Device } from '../../device/device.js';
import { Fence } from '../../device/fence.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, NULL, RESULT, TUPLE } from '../call/command.js';
import { readDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

function readFences(device: Device, pFences: ArrayLike<vk.VkFence>): Fence[] {
  return read.array(pFences, 'pFences', (fence, name) => read.handle(fence, name, Fence, device), 1);
}

/** Creates a fence. */
export const vkCreateFence = command(
  'vkCreateFence',
  TUPLE,
  (device: vk.VkDevice, pCreateInfo: vk.VkFenceCreateInfo): VkOutcome<[vk.VkFence]> => {
    const parent = readDevice(device);
    read.chain(pCreateInfo, 'pCreateInfo');
    const flags = read.flags(pCreateInfo.flags ?? 0, 'pCreateInfo.flags', vk.VK_FENCE_CREATE_SIGNALED_BIT);
    return [vk.VK_SUCCESS, new Fence(parent, flags !== 0).handle];
  },
);

/** Destroys a fence. A wait for it ends with `VK_ERROR_VALIDATION_FAILED`. */
export const vkDestroyFence = command(
  'vkDestroyFence',
  NULL,
  (device: vk.VkDevice, fence: vk.VkFence | null | undefined): void => {
    read.optionalHandle(fence, 'fence', Fence, readDevice(device))?.destroy();
  },
);

/** Makes fences unsignalled. */
export const vkResetFences = command(
  'vkResetFences',
  RESULT,
  (device: vk.VkDevice, pFences: ArrayLike<vk.VkFence>): vk.VkResult => {
    for (const fence of readFences(readDevice(device), pFences)) fence.signaled = false;
    return vk.VK_SUCCESS;
  },
);

/** `VK_SUCCESS` or `VK_NOT_READY`. GPU work is seen to end only between tasks, so polling needs an `await`. */
export const vkGetFenceStatus = command(
  'vkGetFenceStatus',
  RESULT,
  (device: vk.VkDevice, fence: vk.VkFence): vk.VkResult => {
    const parent = readDevice(device);
    const { signaled } = read.handle(fence, 'fence', Fence, parent);
    return parent.lostResult ?? (signaled ? vk.VK_SUCCESS : vk.VK_NOT_READY);
  },
);

/** Waits for all of the fences, or for any. */
export const vkWaitForFences = blockingCommand(
  'vkWaitForFences',
  RESULT,
  (
    device: vk.VkDevice,
    pFences: ArrayLike<vk.VkFence>,
    waitAll: boolean,
    timeout: vk.VkUint64,
  ): Promise<vk.VkResult> => {
    const parent = readDevice(device);
    const fences = readFences(parent, pFences);
    const quantifier = read.bool(waitAll, 'waitAll') ? 'every' : 'some';
    return parent.wait(fences, () => fences[quantifier](({ signaled }) => signaled), read.time(timeout, 'timeout'));
  },
);
