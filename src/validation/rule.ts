import * as read from '../api/call/read.js';
import { show } from '../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../base/limits.js';
import type { ObjectClass, VulkanObject } from '../base/object.js';
import { ENUMS } from '../registry/schema.js';
import type { BoundSwapchain } from '../surface/binding.js';
import { Swapchain } from '../swapchain/swapchain.js';
import type { CheckedCall } from './call.js';

/** What a rule says: nothing, or the values that break it and the remedy. */
export type Finding = string | false | undefined | null | 0 | 0n;

/** Rules by their VUID, less its prefix. */
export type Checks<View> = Record<string, (view: View, call: CheckedCall) => Finding>;

/** The explicit rules that apply wherever a command or a struct appears. */
export interface RuleGroup {
  /** The name of the command or struct. */
  subject: string;
  vuids: string[];
  /** `value` is the struct, or the command's arguments by name. */
  check(value: unknown, call: CheckedCall): void;
}

/** A rule assumes that its input has the right shape. Where it has not, an implicit rule has said so already. */
function unlessMalformed<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch {
    return undefined;
  }
}

/** Rules about a command or struct. `prepare` works out what they have in common. */
export function rules<View, Input = View>(
  subject: string,
  checks: Checks<View>,
  prepare?: (input: Input, call: CheckedCall) => View,
): RuleGroup {
  return {
    subject,
    vuids: Object.keys(checks).map((key) => `VUID-${key}`),
    check(value, call): void {
      const view = prepare ? unlessMalformed(() => prepare(value as Input, call)) : (value as View);
      if (view === undefined) return;
      for (const [key, check] of Object.entries(checks)) {
        const finding = unlessMalformed(() => check(view, call));
        if (finding) call.flag(`VUID-${key}`, finding);
      }
    },
  };
}

/** The elements of an array that may be null or typed. */
export function list<T>(values: ArrayLike<T> | null | undefined): T[] {
  return values && values.length <= MAX_ARRAY_LENGTH ? Array.from(values) : [];
}

/** The first finding about any element. */
export function anyOf<T>(
  values: ArrayLike<T> | null | undefined,
  check: (value: T, index: number) => Finding,
): Finding {
  return list(values).map(check).find(Boolean);
}

/** A finding if a feature is not enabled. `use` names what needs it. */
export function needsFeature(call: CheckedCall, feature: string, use: string): Finding {
  return !call.hasFeature(feature) && `${use} needs the feature ${feature}. Enable it in vkCreateDevice.`;
}

/** Whether exactly one bit is set. */
export function isOneBit(flags: number): boolean {
  return flags > 0 && !(flags & (flags - 1));
}

/** The name of an enumerant. */
export function enumName(type: string, value: unknown): string {
  return ENUMS[type].find(([, other]) => other === value)?.[0] ?? show(value);
}

/** What stands behind a handle. It throws if that is anything else, which ends the rule. */
export function behind<T extends VulkanObject>(handle: unknown, type: ObjectClass<T>): T {
  return read.handle(handle, 'handle', type);
}

/** As {@link behind}, for a swapchain. */
export function swapchainBehind(handle: unknown): BoundSwapchain {
  return behind(handle, Swapchain) as BoundSwapchain;
}
