import { refuse } from '../base/failure.js';
import { VulkanObject } from '../base/object.js';
import * as vk from '../vulkan.js';
import type { Semaphore } from './semaphore.js';

/** A wait or a signal. A binary semaphore ignores the value. */
export interface SemaphoreUse {
  semaphore: Semaphore;
  value: bigint;
}

/** A batch of a submit, a present or an idle wait. */
export interface QueueOperation {
  waits: SemaphoreUse[];
  signals: SemaphoreUse[];
  /** Its command buffers, or its present requests. */
  work?: readonly object[];
  /** Runs when the queue reaches the operation, and also when the device is lost first. */
  run(): void;
}

/** What a queue needs of its device. */
export interface QueueOwner extends VulkanObject {
  readonly loss?: string;
  afterGpuWork(callback: () => void): void;
}

/** The device's one `VkQueue`. It runs operations in order, so a wait for a timeline value holds up all behind it. */
export class Queue<Owner extends QueueOwner = QueueOwner> extends VulkanObject<'VkQueue'> {
  static readonly typeName = 'VkQueue';
  /** The open labels of `VK_EXT_debug_utils`, then the last inserted one. */
  readonly labels: (vk.VkDebugUtilsLabelEXT & { inserted: boolean })[] = [];
  /** Operations that have yet to be handed to WebGPU. */
  readonly held: QueueOperation[] = [];

  constructor(readonly device: Owner) {
    super(vk.VK_OBJECT_TYPE_QUEUE, device);
  }

  /** Refuses operations that wait on a binary semaphore which nothing before them signals: they could never run. */
  checkWaits(operations: Omit<QueueOperation, 'run'>[]): void {
    const states = new Map<Semaphore, boolean>();
    for (const { waits, signals } of operations) {
      for (const { semaphore } of waits) {
        if (!semaphore.isTimeline && !(states.get(semaphore) ?? semaphore.hasSignal)) {
          refuse(
            'A wait semaphore',
            'binary and has no signal on its way',
            'Signal it from an acquire or an earlier submit',
          );
        }
        states.set(semaphore, false);
      }
      for (const { semaphore } of signals) states.set(semaphore, true);
    }
  }

  enqueue(operation: QueueOperation): void {
    for (const { semaphore } of operation.waits) semaphore.hasSignal = false;
    for (const { semaphore } of operation.signals) semaphore.hasSignal = true;
    countUses(operation, 1);
    this.held.push(operation);
    this.advance();
  }

  /** Calls back once all that is enqueued now has run and the GPU has finished it. */
  whenIdle(callback: () => void): void {
    this.enqueue({ waits: [], signals: [], run: () => this.device.afterGpuWork(callback) });
  }

  /** Runs every operation whose turn has come. */
  advance(): void {
    while (this.held.length && (this.device.loss || this.held[0].waits.every(isSatisfied))) {
      const operation = this.held.shift()!;
      countUses(operation, -1);
      operation.run();
      for (const { semaphore, value } of operation.signals) {
        if (!semaphore.isTimeline) continue;
        semaphore.submit(value);
        this.device.afterGpuWork(() => semaphore.signal(value));
      }
    }
  }
}

function isSatisfied({ semaphore, value }: SemaphoreUse): boolean {
  return !semaphore.isTimeline || semaphore.destroyed || semaphore.submittedValue >= value;
}

function countUses({ waits, signals }: QueueOperation, change: number): void {
  for (const { semaphore } of waits) semaphore.queuedUses += change;
  for (const { semaphore } of signals) semaphore.queuedUses += change;
}
