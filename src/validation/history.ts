/** What the layer remembers of earlier calls, where the core has no need to. */
import { chain } from '../api/call/read.js';
import { Device } from '../device/device.js';
import type { Fence } from '../device/fence.js';
import type { Queue } from '../device/queue.js';
import * as vk from '../vulkan.js';
import { followDevice, followImage } from './image-uses.js';
import { list, swapchainBehind } from './rule.js';

/** Ids that rise by one make a single run. Beyond this many, the gap between the oldest two is forgotten. */
const MAX_ID_RUNS = 4096;

const idRuns = new WeakMap<object, { first: bigint; last: bigint }[]>();
const givenImages = new WeakMap<object, GPUTexture[]>();
/** The fences of a queue's presents since it was last idle. */
const presentFences = new WeakMap<object, Fence[]>();
const idledFences = new WeakSet<Fence>();

function noteId(handle: unknown): void {
  const swapchain = swapchainBehind(handle);
  const runs = idRuns.get(swapchain) ?? [];
  const id = swapchain.lastId;
  const run = runs.at(-1);
  idRuns.set(swapchain, runs);
  if (run && id <= run.last + 1n) run.last = id;
  else if (id) runs.push({ first: id, last: id });
  if (runs.length > MAX_ID_RUNS) runs.splice(0, 2, { first: runs[0].first, last: runs[1].last });
}

function notePresent(queue: Queue, info: vk.VkPresentInfoKHR): void {
  list(info.pSwapchains).forEach(noteId);
  const fenceInfo = chain(info, '').get(vk.VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR);
  const fences = [...(presentFences.get(queue) ?? []), ...(list<unknown>(fenceInfo?.pFences) as Fence[])];
  presentFences.set(
    queue,
    fences.filter((fence) => fence?.pending),
  );
}

function noteIdle(queue: Queue): void {
  for (const fence of presentFences.get(queue) ?? []) if (fence.pending) idledFences.add(fence);
  presentFences.delete(queue);
}

function noteImages(swapchain: object, [, images = []]: [vk.VkResult, GPUTexture[]?]): void {
  givenImages.set(swapchain, [...images]);
  images.forEach(followImage);
}

/** By command. The core has accepted the arguments, so their types can be trusted. */
const NOTES: Record<string, ((args: never, outcome: never) => void) | undefined> = {
  vkCreateDevice: (_, [, device]: unknown[]) => device instanceof Device && followDevice(device),
  vkGetSwapchainImagesKHR: ([, swapchain]: object[], outcome) => noteImages(swapchain, outcome),
  vkQueuePresentKHR: (args: [Queue, vk.VkPresentInfoKHR]) => notePresent(...args),
  vkQueueWaitIdle: ([queue]: [Queue]) => noteIdle(queue),
  vkDeviceWaitIdle: ([device]: [Device]) => noteIdle(device.queue),
  vkResetFences: ([, fences]: [Device, Fence[]]) => list(fences).forEach((fence) => idledFences.delete(fence)),
};

/** Takes note of a call that has run. */
export function remember(command: string, args: unknown[], outcome: unknown): void {
  NOTES[command]?.(args as never, outcome as never);
}

/** Whether a present with this id has succeeded. */
export function wasPresented(swapchain: object, id: vk.VkUint64): boolean {
  return !!idRuns.get(swapchain)?.some(({ first, last }) => first <= id && id <= last);
}

/** A swapchain's images, or none if the application has never asked for them. */
export function imagesOf(swapchain: object): GPUTexture[] {
  return givenImages.get(swapchain) ?? [];
}

/** Whether a fence is that of a present after which the queue has been idle. Only the display has yet to come. */
export function isOfIdledPresent(fence: Fence): boolean {
  return idledFences.has(fence);
}
