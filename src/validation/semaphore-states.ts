/** Plays a call's waits and signals through, in order, behind all that the queue has taken already. */
import type { Device } from '../device/device.js';
import { Semaphore } from '../device/semaphore.js';
import type * as vk from '../vulkan.js';
import { behind, type Finding } from './rule.js';

/** A wait or a signal, as the application gave it. */
export type Use = [handle: unknown, value?: vk.VkUint64];

/** The states that the semaphores would be in, and the first mistake of each kind on the way. */
export class SemaphoreStates {
  unsignaledWait: Finding;
  doubleSignal: Finding;
  staleValue: Finding;
  /** Binary semaphores. A held signal is behind a wait for a timeline value that nothing has submitted. */
  private readonly signals = new Map<Semaphore, 'none' | 'ready' | 'held'>();
  private readonly values = new Map<Semaphore, bigint>();
  private isHeld: boolean;

  constructor({ queue, loss }: Device, batches: { waits: Use[]; signals: Use[] }[]) {
    this.isHeld = queue.held.length > 0;
    for (const { semaphore, value } of queue.held.flatMap(({ signals }) => signals)) {
      if (semaphore.isTimeline) this.raise(semaphore, value);
      else if (semaphore.hasSignal) this.signals.set(semaphore, 'held');
    }
    // A lost device turns submits away, so its semaphores are in no state that the application could know.
    for (const { waits, signals } of loss ? [] : batches) {
      for (const [handle, value = 0] of waits) this.wait(behind(handle, Semaphore), BigInt(value));
      for (const [handle, value] of signals) this.signal(behind(handle, Semaphore), value);
    }
  }

  private wait(semaphore: Semaphore, value: bigint): void {
    if (semaphore.isTimeline) {
      this.isHeld ||= value > this.reached(semaphore);
      return;
    }
    const signal = this.signalOf(semaphore);
    if (signal === 'none')
      this.unsignaledWait ||= `${semaphore} is waited on with no signal on its way. Signal it from an acquire or an earlier submit.`;
    else if (signal === 'held')
      this.unsignaledWait ||= `The signal of ${semaphore} waits for a timeline value that nothing has submitted. Signal that first.`;
    this.signals.set(semaphore, 'none');
  }

  private signal(semaphore: Semaphore, value?: vk.VkUint64): void {
    if (!semaphore.isTimeline) {
      this.doubleSignal ||=
        this.signalOf(semaphore) !== 'none' &&
        `${semaphore} is signalled again before a wait has taken its last signal. Wait on it first.`;
      this.signals.set(semaphore, this.isHeld ? 'held' : 'ready');
    } else if (value !== undefined) {
      const current = this.reached(semaphore);
      this.staleValue ||=
        value <= current &&
        `${semaphore} is signalled with ${value}, but reaches ${current} before that. Signal a greater value.`;
      this.raise(semaphore, BigInt(value));
    }
  }

  private signalOf(semaphore: Semaphore): 'none' | 'ready' | 'held' {
    return this.signals.get(semaphore) ?? (semaphore.hasSignal ? 'ready' : 'none');
  }

  private raise(semaphore: Semaphore, value: bigint): void {
    if (value > this.reached(semaphore)) this.values.set(semaphore, value);
  }

  private reached(semaphore: Semaphore): bigint {
    return this.values.get(semaphore) ?? semaphore.submittedValue;
  }
}
