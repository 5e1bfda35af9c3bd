import { Failure } from '../../base/failure.js';
import { VulkanObject } from '../../base/object.js';
import { endStreak, isRepeated } from '../../base/tasks.js';
import { Device } from '../../device/device.js';
import type { Instance, Layer } from '../../device/instance.js';
import { report, type Recipients } from '../../device/messenger.js';
import * as vk from '../../vulkan.js';
import { recordCause } from './result.js';

/** What a command returns when it has failed with a result. */
export type FailureShape = (result: vk.VkResult) => unknown;

/** For a command that returns a bare `VkResult`. */
export const RESULT: FailureShape = (result) => result;
/** For a command that returns `[result, ...outputs]`. */
export const TUPLE: FailureShape = (result) => [result];
/** For a command with no `VkResult`. */
export const NULL: FailureShape = () => null;
/** For a command that returns a `VkBool32`. */
export const FALSE: FailureShape = () => false;

/** How long a loop that keeps failing is made to rest. */
const RETRY_DELAY_MS = 10;

/** The causes of the errors that send no message. */
const ROUTINE_CAUSES: Record<number, string> = {
  [vk.VK_ERROR_LAYER_NOT_PRESENT]: "There is no such layer. For validation, first import 'webgpu-wsi/validation'.",
  [vk.VK_ERROR_OUT_OF_DATE_KHR]:
    'The swapchain is retired, or no longer fits its surface. Recreate it once the surface has a size.',
  [vk.VK_ERROR_VALIDATION_FAILED]: 'A debug callback aborted the call.',
  [vk.VK_ERROR_SURFACE_LOST_KHR]: 'The surface was destroyed, or its window is gone.',
  [vk.VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT]:
    'The swapchain has no full-screen access. Acquire it, or recreate the swapchain without application control.',
  [vk.VK_ERROR_OUT_OF_DEVICE_MEMORY]: 'WebGPU could not allocate the images. Ask for fewer or smaller ones.',
};

function resultOf(outcome: unknown): unknown {
  return Array.isArray(outcome) ? outcome[0] : outcome;
}

/** Ends a call that a debug callback has aborted. The callback has had the message already. */
export function abort(): never {
  throw new Failure(vk.VK_ERROR_VALIDATION_FAILED, '');
}

/** A failure of a command that takes no handle, and so has no instance through which to find its recipients. */
export type GlobalFailure = Failure & { recipients?: Recipients };

/** Says why a command was not carried out, by default to the recipients of the first of its objects. */
export function reportFailure(
  name: string,
  failure: GlobalFailure,
  objects: VulkanObject[],
  recipients?: Recipients,
): void {
  const isMisuse = failure.result === vk.VK_ERROR_VALIDATION_FAILED;
  const message = {
    severity: vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    types: isMisuse
      ? vk.VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT
      : vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
    id: `WSI-${name}`,
    text: `${name}: ${failure.message}`,
    // No frame loop calls a global command, so its messages cannot flood the console.
    kind: failure.recipients ? undefined : name + failure.kind,
    objects,
  };
  if (failure.message) report(message, failure.recipients ?? recipients);
}

/** Reports the {@link Failure} of a call, and gives what its command returns. Any other error is thrown on. */
export function failCommand(name: string, shape: FailureShape, error: unknown, args: unknown[]): unknown {
  if (!(error instanceof Failure)) throw error;
  reportFailure(
    name,
    error,
    args.filter((arg) => arg instanceof VulkanObject),
  );
  const outcome = shape(error.result);
  return error.message ? recordCause(outcome, error.result, `${name}: ${error.message}`) : explain(name, outcome, args);
}

function explain<T>(name: string, outcome: T, [first]: unknown[]): T {
  const result = resultOf(outcome);
  if (typeof result !== 'number' || result >= 0) return outcome;
  const device = first instanceof Device ? first : (first as { device?: Device } | undefined)?.device;
  const ofDevice = { [vk.VK_ERROR_DEVICE_LOST]: device?.loss, [vk.VK_ERROR_UNKNOWN]: device?.refusal }[result];
  const cause = ofDevice ?? ROUTINE_CAUSES[result];
  return recordCause(outcome, result as vk.VkResult, cause ? `${name}: ${cause}` : name);
}

function layerOf([first]: unknown[]): Layer | undefined {
  return first instanceof VulkanObject ? (first.root as Instance).layer : undefined;
}

function intercept(name: string, args: unknown[]): void {
  if (layerOf(args)?.intercept(name, args)) abort();
}

function conclude<T>(name: string, outcome: T, args: unknown[]): T {
  layerOf(args)?.observe(name, args, outcome);
  return explain(name, outcome, args);
}

/** Makes a public command of `body`: the layer sees the call first, and a {@link Failure} becomes a result and a message. */
/* @__NO_SIDE_EFFECTS__ */
export function command<Args extends unknown[], Outcome>(
  name: string,
  shape: FailureShape,
  body: (...args: Args) => Outcome,
): (...args: Args) => Outcome {
  return (...args: Args): Outcome => {
    try {
      intercept(name, args);
      return conclude(name, body(...args), args);
    } catch (error) {
      return failCommand(name, shape, error, args) as Outcome;
    }
  };
}

/** As {@link command}, for one that can block. It always returns a promise, and slows a loop that retries on errors. */
/* @__NO_SIDE_EFFECTS__ */
export function blockingCommand<Args extends unknown[], Outcome>(
  name: string,
  shape: FailureShape,
  body: (...args: Args) => Promise<Outcome>,
): (...args: Args) => Promise<Outcome> {
  return async (...args: Args): Promise<Outcome> => {
    let outcome: Outcome;
    try {
      intercept(name, args);
      outcome = conclude(name, await body(...args), args);
    } catch (error) {
      outcome = failCommand(name, shape, error, args) as Outcome;
    }
    const hasFailed = outcome === null || (resultOf(outcome) as number) < 0;
    if (hasFailed && isRepeated(name)) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_DELAY_MS));
      endStreak();
    }
    return outcome;
  };
}

/** Tells the application that something it passed has no effect, where no result or capability can say so. */
export function warnIgnored(name: string, object: VulkanObject, what: string): void {
  report({
    severity: vk.VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
    types: vk.VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
    id: `WSI-${name}`,
    text: `${name}: A canvas does not support ${what}, which is ignored. Leave it out.`,
    kind: what,
    objects: [object],
  });
}
