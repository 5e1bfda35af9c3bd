/** Features and extensions that a device reports although it lacks them, for programs that demand more than they use. */
import { STRUCTS } from '../registry/c/layouts.js';

/** The names of the structs that hold features. */
export const FEATURE_STRUCTS: string[] = Object.keys(STRUCTS).filter((name) =>
  /^VkPhysicalDevice\w*Features[A-Z]*$/.test(name),
);

/** Whether a name is spelt as an extension's. */
export function isExtension(name: string): boolean {
  return /^VK_[A-Z\d]+_\w{1,200}$/.test(name);
}

/** Whether a name is an extension's, or that of a feature which the device could report. */
export function canBeClaimed(name: string): boolean {
  const isFeatureOf = (struct: string): boolean =>
    STRUCTS[struct].members.some((member) => member.name === name && member.type === 'VkBool32');
  return isExtension(name) || FEATURE_STRUCTS.some(isFeatureOf);
}
