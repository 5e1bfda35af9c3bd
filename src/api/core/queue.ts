import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import { Fence } from '../../device/fence.js';
import type { Queue, SemaphoreUse } from '../../device/queue.js';
import { Semaphore } from '../../device/semaphore.js';
import * as vk from '../../vulkan.js';
import { blockingCommand, command, RESULT } from '../call/command.js';
import { readDevice, readQueue } from '../call/handles.js';
import * as read from '../call/read.js';

interface Batch {
  waits: SemaphoreUse[];
  commandBuffers: GPUCommandBuffer[];
  signals: SemaphoreUse[];
  /** The present that the batch belongs to, or zero. */
  presentId: bigint;
}

/** WebGPU takes a command buffer once, and would drop the whole submit that repeats one. */
const submitted = new WeakSet<GPUCommandBuffer>();

function readCommandBuffer({ driver }: Device, value: GPUCommandBuffer, name: string): GPUCommandBuffer {
  return driver?.encode(value, name) ?? read.platformObject(value, name, 'GPUCommandBuffer');
}

function readPresentId(chain: read.Chain): bigint {
  return read.uint64(chain.get(vk.VK_STRUCTURE_TYPE_LATENCY_SUBMISSION_PRESENT_ID_NV)?.presentID ?? 0n, 'presentID');
}

/** The command buffers that the group's one device is to run. */
function readCommandBuffers(
  device: Device,
  info: vk.VkSubmitInfo,
  chain: read.Chain,
  name: string,
): GPUCommandBuffer[] {
  const group = chain.get(vk.VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO);
  const upTo = (most: number, member: keyof vk.VkDeviceGroupSubmitInfo & `p${'W' | 'C' | 'S'}${string}`): number[] =>
    read.array(group?.[member], member, (value, at) => read.integer(value, at, 0, most));
  upTo(0, 'pWaitSemaphoreDeviceIndices');
  upTo(0, 'pSignalSemaphoreDeviceIndices');
  const masks = upTo(1, 'pCommandBufferDeviceMasks');
  return read
    .array(info.pCommandBuffers, `${name}.pCommandBuffers`, (value, at) => readCommandBuffer(device, value, at))
    .filter((_, index) => masks[index] !== 0);
}

function readBatch(device: Device, info: vk.VkSubmitInfo, name: string): Batch {
  const chain = read.chain(info, name);
  if (chain.get(vk.VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO)?.protectedSubmit)
    refuse('protectedSubmit', 'true', 'Pass false: WebGPU has no protected memory');
  const timeline = chain.get(vk.VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
  const uses = (
    list: 'pWaitSemaphores' | 'pSignalSemaphores',
    values: 'pWaitSemaphoreValues' | 'pSignalSemaphoreValues',
  ): SemaphoreUse[] => {
    const semaphores = read.array(info[list], `${name}.${list}`, (value, at) =>
      read.handle(value, at, Semaphore, device),
    );
    const { length } = semaphores;
    const needsValues = semaphores.some(({ isTimeline }) => isTimeline);
    const points = needsValues
      ? read.array(timeline?.[values], `${name}.pNext.${values}`, read.uint64, length, length)
      : [];
    return semaphores.map((semaphore, index) => ({ semaphore, value: points[index] ?? 0n }));
  };
  return {
    waits: uses('pWaitSemaphores', 'pWaitSemaphoreValues'),
    commandBuffers: readCommandBuffers(device, info, chain, name),
    signals: uses('pSignalSemaphores', 'pSignalSemaphoreValues'),
    presentId: readPresentId(chain),
  };
}

function readBatch2(device: Device, info: vk.VkSubmitInfo2, name: string): Batch {
  const chain = read.chain(info, name);
  const use = (entry: vk.VkSemaphoreSubmitInfo, at: string): SemaphoreUse => ({
    semaphore: read.handle(read.struct(entry, at).semaphore, `${at}.semaphore`, Semaphore, device),
    value: read.uint64(entry.value ?? 0, `${at}.value`),
  });
  const commandBuffer = (entry: vk.VkCommandBufferSubmitInfo, at: string): GPUCommandBuffer =>
    readCommandBuffer(device, read.struct(entry, at).commandBuffer, `${at}.commandBuffer`);
  return {
    waits: read.array(info.pWaitSemaphoreInfos, `${name}.pWaitSemaphoreInfos`, use),
    commandBuffers: read.array(info.pCommandBufferInfos, `${name}.pCommandBufferInfos`, commandBuffer),
    signals: read.array(info.pSignalSemaphoreInfos, `${name}.pSignalSemaphoreInfos`, use),
    presentId: readPresentId(chain),
  };
}

function submit<Info>(
  handle: vk.VkQueue,
  pSubmits: ArrayLike<Info> | null,
  fence: unknown,
  readInfo: (device: Device, info: Info, name: string) => Batch,
): vk.VkResult {
  const queue = readQueue(handle);
  const { device } = queue;
  device.driver?.checkMemory();
  const batches = read.array(pSubmits, 'pSubmits', (info, name) => readInfo(device, info, name));
  const toSignal = read.optionalHandle(fence, 'fence', Fence, device);
  if (device.lostResult) return device.lostResult;
  const buffers = batches.flatMap(({ commandBuffers }) => commandBuffers);
  if (
    buffers.some((buffer) => submitted.has(buffer)) ||
    (buffers.length > 1 && new Set(buffers).size < buffers.length)
  ) {
    refuse('A command buffer', 'submitted twice, which WebGPU does not allow', 'Record a new one for each submit');
  }
  queue.checkWaits(batches);

  for (const buffer of buffers) submitted.add(buffer);
  device.driver?.onEnqueue(buffers);
  for (const { waits, commandBuffers, signals, presentId } of batches) {
    if (presentId) for (const listener of device.submitListeners) listener(presentId);
    queue.enqueue({ waits, signals, work: commandBuffers, run: () => device.submit(commandBuffers) });
  }
  if (toSignal) queue.whenIdle(toSignal.arm());
  return vk.VK_SUCCESS;
}

/** Submits command buffers. A batch that waits for a timeline value holds up all that follows it. */
export const vkQueueSubmit = command(
  'vkQueueSubmit',
  RESULT,
  (queue: vk.VkQueue, pSubmits: ArrayLike<vk.VkSubmitInfo> | null, fence?: vk.VkFence | null): vk.VkResult =>
    submit(queue, pSubmits, fence, readBatch),
);

/** As {@link vkQueueSubmit}. WebGPU tracks hazards itself, so stage masks are ignored. */
export const vkQueueSubmit2 = command(
  'vkQueueSubmit2',
  RESULT,
  (queue: vk.VkQueue, pSubmits: ArrayLike<vk.VkSubmitInfo2> | null, fence?: vk.VkFence | null): vk.VkResult =>
    submit(queue, pSubmits, fence, readBatch2),
);

function waitIdle(queue: Queue<Device>): Promise<vk.VkResult> {
  let isIdle = false;
  queue.whenIdle(() => {
    isIdle = true;
    queue.device.waiters.notify();
  });
  return queue.device.wait([queue], () => isIdle, Infinity);
}

/** Waits until the GPU has finished what has been submitted. It does not wait for presents to be displayed. */
export const vkQueueWaitIdle = blockingCommand('vkQueueWaitIdle', RESULT, (queue: vk.VkQueue): Promise<vk.VkResult> =>
  waitIdle(readQueue(queue)),
);

/** As {@link vkQueueWaitIdle}, since a device has one queue. */
export const vkDeviceWaitIdle = blockingCommand(
  'vkDeviceWaitIdle',
  RESULT,
  (device: vk.VkDevice): Promise<vk.VkResult> => waitIdle(readDevice(device).queue),
);
