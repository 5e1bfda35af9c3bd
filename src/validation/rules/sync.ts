import { chain } from '../../api/call/read.js';
import { Fence } from '../../device/fence.js';
import { Semaphore } from '../../device/semaphore.js';
import * as vk from '../../vulkan.js';
import { nameOf, type Call } from '../call.js';
import { anyOf, behind, list, needsFeature, rules, type Finding, type RuleGroup } from '../rule.js';

/** A finding if a fence that is about to be used is signalled. */
export function checkUnsignaled(handle: unknown, call: Call): Finding {
  const fence = handle ? behind(handle, Fence) : undefined;
  return !call.device!.loss && fence?.signaled && `${nameOf(fence)} is signalled. Reset it first.`;
}

/** A finding if a fence still belongs to an operation. */
export function checkNotPending(handle: unknown, call: Call): Finding {
  const fence = handle ? behind(handle, Fence) : undefined;
  return (
    !call.device!.loss &&
    fence?.pending &&
    !fence.unsubscribe &&
    `${nameOf(fence)} belongs to an operation that has not completed. Wait for it first.`
  );
}

/** A finding if a semaphore is of the other kind. */
export function checkKind(handle: unknown, kind: 'binary' | 'timeline'): Finding {
  const semaphore = handle ? behind(handle, Semaphore) : undefined;
  return (
    semaphore &&
    semaphore.isTimeline !== (kind === 'timeline') &&
    `${nameOf(semaphore)} is not a ${kind} semaphore. Pass one that is.`
  );
}

type Use = [handle: unknown, value?: vk.VkUint64];

/** What playing the batches of a submit through, in order, turns up. */
interface Playthrough {
  fence: unknown;
  unsignaledWait?: Finding;
  doubleSignal?: Finding;
  staleValue?: Finding;
}

function playThrough(fence: unknown, batches: { waits: Use[]; signals: Use[] }[], call: Call): Playthrough {
  const found: Playthrough = { fence };
  const signals = new Map<Semaphore, boolean>();
  const values = new Map<Semaphore, bigint>();
  const hasSignal = (semaphore: Semaphore): boolean => signals.get(semaphore) ?? semaphore.hasSignal;
  for (const batch of call.device!.loss ? [] : batches) {
    for (const semaphore of batch.waits
      .map(([handle]) => behind(handle, Semaphore))
      .filter(({ isTimeline }) => !isTimeline)) {
      found.unsignaledWait ||=
        !hasSignal(semaphore) &&
        `${nameOf(semaphore)} is waited on with no signal on its way. Signal it from an acquire or an earlier submit.`;
      signals.set(semaphore, false);
    }
    for (const [handle, value] of batch.signals) {
      const semaphore = behind(handle, Semaphore);
      const current = values.get(semaphore) ?? semaphore.submittedValue;
      if (semaphore.isTimeline)
        found.staleValue ||=
          value! <= current &&
          `${nameOf(semaphore)} is signalled with ${value}, but reaches ${current} before that. Signal a greater value.`;
      else
        found.doubleSignal ||=
          hasSignal(semaphore) &&
          `${nameOf(semaphore)} is signalled again before a wait has taken its last signal. Wait on it first.`;
      signals.set(semaphore, true);
      values.set(semaphore, BigInt(value ?? 0));
    }
  }
  return found;
}

function timelineInfo(info: vk.VkSubmitInfo): vk.VkTimelineSemaphoreSubmitInfo | undefined {
  return chain(info, '').get(vk.VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
}

function hasTimeline(semaphores: ArrayLike<unknown> | null | undefined): boolean {
  return list(semaphores).some((handle) => behind(handle, Semaphore).isTimeline);
}

function checkValueCount(info: vk.VkSubmitInfo, side: 'Wait' | 'Signal'): Finding {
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
      'vkQueueSubmit-pSignalSemaphores-00067': ({ doubleSignal }) => doubleSignal,
      'vkQueueSubmit-pWaitSemaphores-03238': ({ unsignaledWait }) => unsignaledWait,
      'VkSubmitInfo-pSignalSemaphores-03242': ({ staleValue }) => staleValue,
    },
    ({ pSubmits, fence }, call) => {
      const batches = list(pSubmits).map((info) => ({
        waits: list(info.pWaitSemaphores).map((handle): Use => [handle]),
        signals: list(info.pSignalSemaphores).map((handle, index): Use => [
          handle,
          timelineInfo(info)?.pSignalSemaphoreValues?.[index],
        ]),
      }));
      return playThrough(fence, batches, call);
    },
  ),
  rules<Playthrough, { pSubmits: vk.VkSubmitInfo2[]; fence: unknown }>(
    'vkQueueSubmit2',
    {
      'vkQueueSubmit2-synchronization2-03866': (_, call) => needsFeature(call, 'synchronization2', 'The command'),
      'vkQueueSubmit2-fence-04894': ({ fence }, call) => checkUnsignaled(fence, call),
      'vkQueueSubmit2-fence-04895': ({ fence }, call) => checkNotPending(fence, call),
      'vkQueueSubmit2-semaphore-03868': ({ doubleSignal }) => doubleSignal,
      'vkQueueSubmit2-semaphore-03873': ({ unsignaledWait }) => unsignaledWait,
      'VkSubmitInfo2-semaphore-03882': ({ staleValue }) => staleValue,
    },
    ({ pSubmits, fence }, call) => {
      const uses = (infos?: ArrayLike<vk.VkSemaphoreSubmitInfo> | null): Use[] =>
        list(infos).map(({ semaphore, value }) => [semaphore, value ?? 0]);
      return playThrough(
        fence,
        list(pSubmits).map((info) => ({
          waits: uses(info.pWaitSemaphoreInfos),
          signals: uses(info.pSignalSemaphoreInfos),
        })),
        call,
      );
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
    'vkDestroyFence-fence-01120': ({ fence }, call) => checkNotPending(fence, call),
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
      const pending = [...held.map((use) => use.value), target.submittedValue].find(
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
