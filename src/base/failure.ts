import * as vk from '../vulkan.js';

/** Ends a command early with an error result. No command lets it out: the wrapper reports it. */
export class Failure extends Error {
  /**
   * An empty message is not sent. `kind` groups failures that differ only in their values, so that the console
   * hears of each kind once.
   */
  constructor(
    readonly result: vk.VkResult,
    message: string,
    readonly kind: string = message,
  ) {
    super(message);
  }
}

/** Flags, an address or a handle, for a message. */
export function hex(value: number | bigint = 0): string {
  return `0x${value.toString(16)}`;
}

/** A short rendering of any value for a message. It runs none of the value's own code. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise, which needs an await';
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return `an object (${Object.prototype.toString.call(value).slice(8, -1)})`;
}

/** Refuses a call that cannot be carried out. `problem` completes "`argument` is …". */
export function refuse(argument: string, problem: string, remedy: string): never {
  throw new Failure(vk.VK_ERROR_VALIDATION_FAILED, `${argument} is ${problem}. ${remedy}.`, argument + remedy);
}

/** Refuses a call because of one argument's value. */
export function refuseValue(argument: string, value: unknown, remedy: string): never {
  refuse(argument, show(value), remedy);
}
