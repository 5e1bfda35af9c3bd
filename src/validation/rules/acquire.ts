import { Semaphore } from '../../device/semaphore.js';
import { FLAGS } from '../../registry/schema.js';
import { isShared } from '../../swapchain/present-modes.js';
import * as vk from '../../vulkan.js';
import type { CheckedCall } from '../call.js';
import { imagesOf, wasPresented } from '../history.js';
import { isUsedByHeldWork } from '../image-uses.js';
import {
  anyOf,
  behind,
  needsFeature,
  rules,
  swapchainBehind,
  type Checks,
  type Finding,
  type RuleGroup,
} from '../rule.js';
import { checkKind, checkNotPending, checkUnsignaled } from './sync.js';

type Acquire = Omit<vk.VkAcquireNextImageInfoKHR, 'deviceMask'>;

/** A finding if a swapchain has been replaced. */
export function checkNotRetired({ swapchain }: { swapchain: unknown }): Finding {
  return swapchainBehind(swapchain).retired && 'The swapchain is retired. Use the one that replaced it.';
}

/** A finding if the application does not hold an image. */
export function checkAcquired(swapchain: unknown, index: number): Finding {
  const target = swapchainBehind(swapchain);
  return (
    !target.holds(index) &&
    `Image ${index} is not acquired; the application holds [${[...target.acquired].join(', ')}]. Acquire it first.`
  );
}

/** A finding if work on an image has yet to be handed to WebGPU, which keeps alive whatever it has been handed. */
export function checkNotInUse(swapchain: unknown, index: number, call: CheckedCall): Finding {
  return (
    isUsedByHeldWork(call.device!, imagesOf(swapchainBehind(swapchain))[index]) &&
    `A command buffer that uses image ${index} waits for a timeline value. Await vkQueueWaitIdle first.`
  );
}

/** A finding if a swapchain was created without a flag. */
export function checkCreatedWith(swapchain: unknown, flag: vk.VkSwapchainCreateFlagBitsKHR): Finding {
  const [name] = FLAGS.VkSwapchainCreateFlagsKHR.find(([, bit]) => bit === flag)!;
  return (
    !(swapchainBehind(swapchain).target.config.flags & flag) &&
    `The swapchain was created without ${name}. Add it to flags.`
  );
}

/** Each rule of an acquire, with its VUID for `vkAcquireNextImageKHR` and for `vkAcquireNextImage2KHR`. */
const ACQUIRE_CHECKS: [string, string, Checks<Acquire>[string]][] = [
  ['swapchain-01285', 'VkAcquireNextImageInfoKHR-swapchain-01675', checkNotRetired],
  [
    'semaphore-01286',
    'VkAcquireNextImageInfoKHR-semaphore-01288',
    ({ semaphore }, call): Finding => {
      const target = behind(semaphore, Semaphore);
      return (
        !call.device!.loss &&
        !target.isTimeline &&
        target.hasSignal &&
        `${target} is signalled. Let a submit or a present wait on it first.`
      );
    },
  ],
  [
    'semaphore-01779',
    'VkAcquireNextImageInfoKHR-semaphore-01781',
    ({ semaphore }): Finding =>
      behind(semaphore, Semaphore).queuedUses &&
      'A batch that uses the semaphore has yet to run. Use one for each frame in flight.',
  ],
  ['fence-01287', 'VkAcquireNextImageInfoKHR-fence-01289', ({ fence }, call): Finding => checkUnsignaled(fence, call)],
  ['fence-10066', 'VkAcquireNextImageInfoKHR-fence-10067', ({ fence }, call): Finding => checkNotPending(fence, call)],
  [
    'semaphore-01780',
    'VkAcquireNextImageInfoKHR-semaphore-01782',
    ({ semaphore, fence }): Finding => !semaphore && !fence && 'semaphore and fence are both null. Pass at least one.',
  ],
  [
    'semaphore-03265',
    'VkAcquireNextImageInfoKHR-semaphore-03266',
    ({ semaphore }): Finding => checkKind(semaphore, 'binary'),
  ],
  [
    'surface-07783',
    'vkAcquireNextImage2KHR-surface-07784',
    ({ swapchain, timeout = 0 }): Finding => {
      const { acquired, imageCount, mode, target } = swapchainBehind(swapchain);
      const spare = imageCount - (isShared(mode) ? 1 : target.surface.traits.minImageCount);
      return (
        timeout >= vk.UINT64_MAX &&
        acquired.size > spare &&
        `The application holds ${acquired.size} of ${imageCount} images, so an endless wait may never end. Present one, or pass a timeout.`
      );
    },
  ],
];

const FIRST_FORM: Checks<Acquire> = Object.fromEntries(
  ACQUIRE_CHECKS.map(([key, , check]) => [`vkAcquireNextImageKHR-${key}`, check]),
);

/** Rules about acquiring and releasing images, and about waiting for presents. */
export const ACQUIRE_RULES: RuleGroup[] = [
  rules('vkAcquireNextImageKHR', FIRST_FORM),
  rules('vkTryAcquireNextImageWEB', FIRST_FORM),
  rules<vk.VkAcquireNextImageInfoKHR>('VkAcquireNextImageInfoKHR', {
    ...Object.fromEntries(ACQUIRE_CHECKS.map(([, key, check]) => [key, check])),
    'VkAcquireNextImageInfoKHR-deviceMask-01290': ({ deviceMask }) =>
      deviceMask > 1 && `deviceMask is ${deviceMask}. Pass 1, the only device.`,
    'VkAcquireNextImageInfoKHR-deviceMask-01291': ({ deviceMask }) =>
      !deviceMask && 'deviceMask is 0. Pass 1, the only device.',
  }),
  rules<vk.VkReleaseSwapchainImagesInfoKHR>('VkReleaseSwapchainImagesInfoKHR', {
    'vkReleaseSwapchainImagesKHR-swapchainMaintenance1-10159': (_, call) =>
      needsFeature(call, 'swapchainMaintenance1', 'The command'),
    'VkReleaseSwapchainImagesInfoKHR-pImageIndices-07785': ({ swapchain, pImageIndices }) =>
      anyOf(pImageIndices, (index) => checkAcquired(swapchain, index)),
    'VkReleaseSwapchainImagesInfoKHR-pImageIndices-07786': ({ swapchain, pImageIndices }, call) =>
      anyOf(pImageIndices, (index) => checkNotInUse(swapchain, index, call)),
  }),
  rules('vkWaitForPresentKHR', {
    'vkWaitForPresentKHR-swapchain-04997': checkNotRetired,
    'vkWaitForPresentKHR-presentWait-06234': (_, call) => needsFeature(call, 'presentWait', 'The command'),
  }),
  rules<{ swapchain: unknown; pPresentWait2Info: vk.VkPresentWait2InfoKHR }>('vkWaitForPresent2KHR', {
    'vkWaitForPresent2KHR-presentWait2-10814': (_, call) => needsFeature(call, 'presentWait2', 'The command'),
    'vkWaitForPresent2KHR-None-10816': ({ swapchain }) =>
      checkCreatedWith(swapchain, vk.VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR),
    'vkWaitForPresent2KHR-presentId-10817': ({ swapchain, pPresentWait2Info: { presentId = 0 } }) =>
      !wasPresented(swapchainBehind(swapchain), presentId) &&
      `presentId is ${presentId}, with which no present to the swapchain has succeeded. Wait only for an id that has been presented.`,
  }),
  rules<{ swapchain: unknown }>('vkSetSwapchainPresentTimingQueueSizeEXT', {
    'vkSetSwapchainPresentTimingQueueSizeEXT-swapchain-12229': ({ swapchain }) =>
      checkCreatedWith(swapchain, vk.VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT),
  }),
];
