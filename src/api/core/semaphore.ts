import type { Device } from '../../device/device.js';
import { refuse } from '../../base/failure.js';
import { Semaphore } from '../../device/semaphore.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, NULL, RESULT, TUPLE } from '../call/command.js';
import { readDevice } from '../call/handles.js';
import * as read from '../call/read.js';
import type { VkOutcome } from '../call/result.js';

/** A semaphore of `device` that has to be of one kind. */
export function readSemaphore(device: Device, value: unknown, name: string, kind: 'binary' | 'timeline'): Semaphore {
  const semaphore = read.handle(value, name, Semaphore, device);
  if (semaphore.isTimeline !== (kind === 'timeline')) refuse(name, `not a ${kind} semaphore`, 'Pass one that is');
  return semaphore;
}

/** Creates a binary semaphore or, with a `VkSemaphoreTypeCreateInfo`, a timeline. */
export const vkCreateSemaphore = command(
  'vkCreateSemaphore',
  TUPLE,
  (device: vk.VkDevice, pCreateInfo: vk.VkSemaphoreCreateInfo): VkOutcome<[vk.VkSemaphore]> => {
    const parent = readDevice(device);
    const typeInfo = read.chain(pCreateInfo, 'pCreateInfo').get(vk.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    const types = [vk.VK_SEMAPHORE_TYPE_BINARY, vk.VK_SEMAPHORE_TYPE_TIMELINE];
    const isTimeline =
      read.oneOf(typeInfo?.semaphoreType ?? 0, 'semaphoreType', types) === vk.VK_SEMAPHORE_TYPE_TIMELINE;
    const initialValue = read.uint64(typeInfo?.initialValue ?? 0, 'initialValue');
    return [vk.VK_SUCCESS, new Semaphore(parent, isTimeline, initialValue).handle];
  },
);

/** Destroys a semaphore. Work that waits for it goes ahead. */
export const vkDestroySemaphore = command(
  'vkDestroySemaphore',
  NULL,
  (device: vk.VkDevice, semaphore: vk.VkSemaphore | null | undefined): void => {
    read.optionalHandle(semaphore, 'semaphore', Semaphore, readDevice(device))?.destroy();
  },
);

/** A timeline's value. */
export const vkGetSemaphoreCounterValue = command(
  'vkGetSemaphoreCounterValue',
  TUPLE,
  (device: vk.VkDevice, semaphore: vk.VkSemaphore): VkOutcome<[bigint]> => {
    const parent = readDevice(device);
    const { value } = readSemaphore(parent, semaphore, 'semaphore', 'timeline');
    return parent.lostResult ? [parent.lostResult] : [vk.VK_SUCCESS, value];
  },
);

/** Raises a timeline from the host, which lets submits that wait for the value go ahead. */
export const vkSignalSemaphore = command(
  'vkSignalSemaphore',
  RESULT,
  (device: vk.VkDevice, pSignalInfo: vk.VkSemaphoreSignalInfo): vk.VkResult => {
    const parent = readDevice(device);
    read.chain(pSignalInfo, 'pSignalInfo');
    const semaphore = readSemaphore(parent, pSignalInfo.semaphore, 'pSignalInfo.semaphore', 'timeline');
    semaphore.signal(read.uint64(pSignalInfo.value ?? 0, 'pSignalInfo.value'));
    return vk.VK_SUCCESS;
  },
);

/** Waits until all of the timelines, or any, reach their values. */
export const vkWaitSemaphores = blockingCommand(
  'vkWaitSemaphores',
  RESULT,
  (device: vk.VkDevice, pWaitInfo: vk.VkSemaphoreWaitInfo, timeout: vk.VkUint64): Promise<vk.VkResult> => {
    const parent = readDevice(device);
    const { flags, pSemaphores, pValues } = read.struct(pWaitInfo, 'pWaitInfo');
    const semaphores = read.array(
      pSemaphores,
      'pWaitInfo.pSemaphores',
      (value, name) => readSemaphore(parent, value, name, 'timeline'),
      1,
    );
    const values = read.array(pValues, 'pWaitInfo.pValues', read.uint64, semaphores.length, semaphores.length);
    const quantifier = read.flags(flags ?? 0, 'pWaitInfo.flags', vk.VK_SEMAPHORE_WAIT_ANY_BIT) ? 'some' : 'every';
    const isDone = (): boolean => semaphores[quantifier](({ value }, index) => value >= values[index]);
    return parent.wait(semaphores, isDone, read.time(timeout, 'timeout'));
  },
);
