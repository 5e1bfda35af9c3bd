import { chain } from '../../api/call/read.js';
import { Fence } from '../../device/fence.js';
import { Semaphore } from '../../device/semaphore.js';
import * as vk from '../../vulkan.js';
import type { CheckedCall } from '../call.js';
import { isOfIdledPresent } from '../history.js';
import { anyOf, behind, list, needsFeature, rules, type Finding, type RuleGroup } from '../rule.js';
import { SemaphoreStates, type Use } from '../semaphore-states.js';

/** A finding if a fence that is about to be used is signalled. */
export function checkUnsignaled(handle: unknown, call: CheckedCall): Finding {
  const fence = handle ? behind(handle, Fence) : undefined;
  return !call.device!.loss && fence?.signaled && `${fence} is signalled. Reset it first.`;
}

/** A finding if a fence still belongs to an operation. */
export function checkNotPending(handle: unknown, call: CheckedCall): Finding {
  const fence = handle ? behind(handle, Fence) : undefined;
  return (
    !call.device!.loss &&
    fence?.pending &&
    !fence.unsubscribe &&
    `${fence} belongs to an operation that has not completed. Wait for it first.`
  );
}

/** A finding if a semaphore is of the other kind. */
export function checkKind(handle: unknown, kind: 'binary' | 'timeline'): Finding {
  const semaphore = handle ? behind(handle, Semaphore) : undefined;
  return (
    semaphore &&
    semaphore.isTimeline !== (kind === 'timeline') &&
    `${semaphore} is not a ${kind} semaphore. Pass one that is.`
  );
}

type Side = 'Wait' | 'Signal';

/** A submit's fence, and what playing its batches through turns up. */
interface Playthrough {
  fence: unknown;
  states: SemaphoreStates;
}

function timelineInfo(info: vk.VkSubmitInfo): vk.VkTimelineSemaphoreSubmitInfo | undefined {
  return chain(info, '').get(vk.VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
}

function hasTimeline(semaphores: ArrayLike<unknown> | null | undefined): boolean {
  return list(semaphores).some((handle) => behind(handle, Semaphore).isTimeline);
}

function checkValueCount(info: vk.VkSubmitInfo, side: Side): Finding {
  const semaphores = list(info[`p${side}Semaphores`]);
  const { length } = list(timelineInfo(info)![`p${side}SemaphoreValues`]);
  return (
    hasTimeline(semaphores) &&
    length !== semaphores.length &&
    `p${side}SemaphoreValues has ${length} values for ${semaphores.length} semaphores. Pass one for each.`
  );
}

/** Rules about fences, semaphores and submits. */
export const SYNC_RULES: RuleGroup[] = [
  rules<Playthrough, { pSubmits: vk.VkSubmitInfo[]; fence: unknown }>(
    'vkQueueSubmit',
    {
      'vkQueueSubmit-fence-00063': ({ fence }, call) => checkUnsignaled(fence, call),
      'vkQueueSubmit-fence-00064': ({ fence }, call) => checkNotPending(fence, call),
      'vkQueueSubmit-pSignalSemaphores-00067': ({ states }) => states.doubleSignal,
      'vkQueueSubmit-pWaitSemaphores-03238': ({ states }) => states.unsignaledWait,
      'VkSubmitInfo-pSignalSemaphores-03242': ({ states }) => states.staleValue,
    },
    ({ pSubmits, fence }, call) => {
      const uses = (info: vk.VkSubmitInfo, side: Side): Use[] => {
        const values = timelineInfo(info)?.[`p${side}SemaphoreValues`];
        return list(info[`p${side}Semaphores`]).map((handle, index) => [handle, values?.[index]]);
      };
      const batches = list(pSubmits).map((info) => ({ waits: uses(info, 'Wait'), signals: uses(info, 'Signal') }));
      return { fence, states: new SemaphoreStates(call.device!, batches) };
    },
  ),
  rules<Playthrough, { pSubmits: vk.VkSubmitInfo2[]; fence: unknown }>(
    'vkQueueSubmit2',
    {
      'vkQueueSubmit2-synchronization2-03866': (_, call) => needsFeature(call, 'synchronization2', 'The command'),
      'vkQueueSubmit2-fence-04894': ({ fence }, call) => checkUnsignaled(fence, call),
      'vkQueueSubmit2-fence-04895': ({ fence }, call) => checkNotPending(fence, call),
      'vkQueueSubmit2-semaphore-03868': ({ states }) => states.doubleSignal,
      'vkQueueSubmit2-semaphore-03873': ({ states }) => states.unsignaledWait,
      'VkSubmitInfo2-semaphore-03882': ({ states }) => states.staleValue,
    },
    ({ pSubmits, fence }, call) => {
      const uses = (infos?: ArrayLike<vk.VkSemaphoreSubmitInfo> | null): Use[] =>
        list(infos).map(({ semaphore, value }) => [semaphore, value ?? 0]);
      const batches = list(pSubmits).map((info) => ({
        waits: uses(info.pWaitSemaphoreInfos),
        signals: uses(info.pSignalSemaphoreInfos),
      }));
      return { fence, states: new SemaphoreStates(call.device!, batches) };
    },
  ),
  rules<vk.VkSubmitInfo>('VkSubmitInfo', {
    'VkSubmitInfo-pWaitSemaphores-03239': (info) =>
      (hasTimeline(info.pWaitSemaphores) || hasTimeline(info.pSignalSemaphores)) &&
      !timelineInfo(info) &&
      'A timeline semaphore has no value. Chain a VkTimelineSemaphoreSubmitInfo.',
    'VkSubmitInfo-pNext-03240': (info) => checkValueCount(info, 'Wait'),
    'VkSubmitInfo-pNext-03241': (info) => checkValueCount(info, 'Signal'),
  }),
  rules<{ fence: unknown }>('vkDestroyFence', {
    'vkDestroyFence-fence-01120': ({ fence }, call) =>
      !isOfIdledPresent(behind(fence, Fence)) && checkNotPending(fence, call),
  }),
  rules<{ pFences: unknown[] }>('vkResetFences', {
    'vkResetFences-pFences-01123': ({ pFences }, call) => anyOf(pFences, (fence) => checkNotPending(fence, call)),
  }),
  rules<{ semaphore: unknown }>('vkDestroySemaphore', {
    'vkDestroySemaphore-semaphore-05149': ({ semaphore }) =>
      behind(semaphore, Semaphore).queuedUses &&
      'A batch that uses the semaphore has yet to run. Await vkQueueWaitIdle first.',
  }),
  rules<vk.VkSemaphoreTypeCreateInfo>('VkSemaphoreTypeCreateInfo', {
    'VkSemaphoreTypeCreateInfo-timelineSemaphore-03252': ({ semaphoreType }, call) =>
      semaphoreType && needsFeature(call, 'timelineSemaphore', 'A timeline semaphore'),
    'VkSemaphoreTypeCreateInfo-semaphoreType-03279': ({ semaphoreType, initialValue }) =>
      !semaphoreType && initialValue && `initialValue is ${initialValue} for a binary semaphore. Pass 0.`,
  }),
  rules<{ semaphore: unknown }>('vkGetSemaphoreCounterValue', {
    'vkGetSemaphoreCounterValue-semaphore-03255': ({ semaphore }) => checkKind(semaphore, 'timeline'),
  }),
  rules<vk.VkSemaphoreWaitInfo>('VkSemaphoreWaitInfo', {
    'VkSemaphoreWaitInfo-pSemaphores-03256': ({ pSemaphores }) =>
      anyOf(pSemaphores, (semaphore) => checkKind(semaphore, 'timeline')),
  }),
  rules<vk.VkSemaphoreSignalInfo>('VkSemaphoreSignalInfo', {
    'VkSemaphoreSignalInfo-semaphore-03257': ({ semaphore }) => checkKind(semaphore, 'timeline'),
    'VkSemaphoreSignalInfo-value-03258': ({ semaphore, value = 0 }) => {
      const current = behind(semaphore, Semaphore);
      return (
        current.isTimeline &&
        value <= current.value &&
        `value is ${value}, and the semaphore is at ${current.value}. Signal a greater value.`
      );
    },
    'VkSemaphoreSignalInfo-value-03259': ({ semaphore, value = 0 }, call) => {
      const target = behind(semaphore, Semaphore);
      const held = call.device!.queue.held.flatMap(({ signals }) => signals).filter((use) => use.semaphore === target);
      const pending = [...target.pendingValues, ...held.map((use) => use.value)].find(
        (other) => other > target.value && other <= value,
      );
      return (
        pending &&
        `value is ${value}, but a submit has yet to signal ${pending}. Signal less than that, or wait for it.`
      );
    },
  }),
  rules<vk.VkLatencySleepInfoNV>('VkLatencySleepInfoNV', {
    'VkLatencySleepInfoNV-signalSemaphore-09361': ({ signalSemaphore }) => checkKind(signalSemaphore, 'timeline'),
  }),
  rules('vkAntiLagUpdateAMD', {
    'vkAntiLagUpdateAMD-antiLag-10061': (_, call) => needsFeature(call, 'antiLag', 'The command'),
  }),
];
