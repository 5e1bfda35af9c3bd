import { RESULT_NAMES } from '../../registry/tables.js';
import type * as vk from '../../vulkan.js';

/** The results that come with a command's outputs: `VK_SUCCESS` and `VK_SUBOPTIMAL_KHR`. */
export type VkSuccess = typeof vk.VK_SUCCESS | typeof vk.VK_SUBOPTIMAL_KHR;

/** What a command with outputs returns. Testing the result narrows the rest. */
export type VkOutcome<Outputs extends unknown[]> =
  | [result: VkSuccess, ...outputs: Outputs]
  | [result: Exclude<vk.VkResult, VkSuccess>, ...outputs: { [Index in keyof Outputs]?: undefined }];

/** The name of a result, such as `'VK_ERROR_OUT_OF_DATE_KHR'`. */
export function vkResultName(result: number): string {
  return (typeof result === 'number' && RESULT_NAMES[result]) || `VkResult(${String(result)})`;
}

/** What {@link vkCheck} throws. */
export class VkError extends Error {
  override readonly name = 'VkError';

  constructor(
    /** The result that the command returned. */
    readonly result: vk.VkResult,
    cause?: string,
  ) {
    super(vkResultName(result) + (cause ? ` from ${cause}` : ''));
  }
}

const tupleCauses = new WeakMap<object, string>();
/** A bare result is only a number, so it gets the cause of the latest like it. */
const latestCauses = new Map<vk.VkResult, string>();

/** Remembers why a command failed, for {@link vkCheck}. */
export function recordCause<T>(outcome: T, result: vk.VkResult, cause: string): T {
  if (Array.isArray(outcome)) tupleCauses.set(outcome, cause);
  if (outcome) latestCauses.set(result, cause);
  return outcome;
}

/** What {@link vkCheck} makes of a command's return value. */
export type VkChecked<T> = T extends [VkSuccess, infer Only]
  ? Only
  : T extends [VkSuccess, ...infer Several]
    ? Several
    : T extends number
      ? T
      : never;

/**
 * Returns a command's output: a tuple for several, and the result for none.
 * @throws {@link VkError} if the result is an error, or comes without its output as `VK_TIMEOUT` from an acquire does.
 */
export function vkCheck<T extends vk.VkResult | [vk.VkResult, ...unknown[]]>(outcome: T): VkChecked<T> {
  const isTuple = Array.isArray(outcome);
  const [result, ...outputs] = (isTuple ? outcome : [outcome]) as [vk.VkResult, ...unknown[]];
  if (typeof result !== 'number') throw new TypeError('vkCheck takes a result or a tuple. Is an await missing?');
  if (result < 0 || (isTuple && outputs[0] === undefined)) {
    throw new VkError(result, (isTuple && tupleCauses.get(outcome)) || latestCauses.get(result));
  }
  return (outputs.length > 1 ? outputs : isTuple ? outputs[0] : result) as VkChecked<T>;
}
