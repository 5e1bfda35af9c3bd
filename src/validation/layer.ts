import type { Instance, InstanceSetup } from '../device/instance.js';
import { recipientsOf, type Recipients } from '../device/messenger.js';
import { COMMAND_SCHEMAS } from '../registry/schema.js';
import { CheckedCall } from './call.js';
import { ImplicitChecker } from './implicit.js';
import { list, type RuleGroup } from './rule.js';
import { ACQUIRE_RULES } from './rules/acquire.js';
import { DISPLAY_RULES } from './rules/display.js';
import { LIFETIME_RULES } from './rules/lifetime.js';
import { PRESENT_RULES } from './rules/present.js';
import { SURFACE_RULES } from './rules/surface.js';
import { SWAPCHAIN_RULES } from './rules/swapchain.js';
import { SYNC_RULES } from './rules/sync.js';

/** Every explicit rule that the layer checks. */
export const RULE_GROUPS: RuleGroup[] = [
  ...LIFETIME_RULES,
  ...SYNC_RULES,
  ...SURFACE_RULES,
  ...DISPLAY_RULES,
  ...SWAPCHAIN_RULES,
  ...ACQUIRE_RULES,
  ...PRESENT_RULES,
];

const groupsBySubject = new Map<string, RuleGroup[]>();
for (const group of RULE_GROUPS)
  groupsBySubject.set(group.subject, [...(groupsBySubject.get(group.subject) ?? []), group]);

/** Checks one call, sends what it finds, and says whether a callback asked to abort the call. */
export function validate(command: string, args: unknown[], setup?: InstanceSetup): boolean {
  const schema = COMMAND_SCHEMAS[command];
  if (!schema) return false;
  const call = new CheckedCall(command, args[0], setup);
  const byName = Object.fromEntries(schema.fields.map(({ name }, index) => [name, args[index]]));
  const { ppEnabledExtensionNames } = (byName.pCreateInfo ?? {}) as { ppEnabledExtensionNames?: string[] };
  for (const name of list(ppEnabledExtensionNames)) call.enabling.add(name);

  const checkExplicit = (subject: string, value: unknown): void => {
    for (const group of groupsBySubject.get(subject) ?? []) group.check(value, call);
  };
  new ImplicitChecker(call, checkExplicit).checkCommand(schema, byName);
  return call.send(command === 'vkDestroyInstance' ? recipientsOfDestruction(args[0] as Instance) : setup);
}

/** The callbacks of the instance's create info hear of its destruction, beside any messenger that is left. */
function recipientsOfDestruction(instance: Instance): Recipients {
  const { listeners, client } = recipientsOf(instance);
  return { listeners: [...instance.setup.listeners, ...listeners], client };
}
