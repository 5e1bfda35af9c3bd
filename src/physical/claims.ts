/** Features and extensions that a device reports although it lacks them, for programs that demand more than they use. */
import { EXTENDERS, STRUCTS } from '../registry/c/layouts.js';

/** The names of the structs that hold features. That of Vulkan 1.0 comes first. */
export const FEATURE_STRUCT_NAMES: string[] = ['VkPhysicalDeviceFeatures', ...EXTENDERS.VkPhysicalDeviceFeatures2];

/** The features that a struct has. */
export function featuresIn(struct: string): string[] {
  return STRUCTS[struct].members.flatMap(({ name, type }) => (type === 'VkBool32' ? name : []));
}

/** Whether a name is spelt as an extension's. */
export function isExtension(name: string): boolean {
  return /^VK_[A-Z\d]+_\w{1,200}$/.test(name);
}

/** Whether a name is an extension's, or that of a feature which the device could report. */
export function canBeClaimed(name: string): boolean {
  return isExtension(name) || FEATURE_STRUCT_NAMES.some((struct) => featuresIn(struct).includes(name));
}
