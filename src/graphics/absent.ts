/** Objects that Vulkan requires and graphics lacks. Their creation is refused by name, so a program can do without. */
import { Failure } from '../base/failure.js';
import { COMMAND_SUPPORT } from '../dispatch/commands.js';
import * as vk from '../dispatch/vulkan.js';
import { destructor } from './object.js';

const refusals = [...COMMAND_SUPPORT].flatMap(([name, { note, remedy }]) => {
  const refuse = (): never => {
    throw new Failure(vk.VK_ERROR_FEATURE_NOT_PRESENT, `${note}. ${remedy}.`);
  };
  return remedy ? [[name, refuse] as const] : [];
});

/** The commands that would create and destroy them, by name. */
export const ABSENT_OBJECTS = {
  ...Object.fromEntries(refusals),
  vkDestroySamplerYcbcrConversion: destructor('ycbcrConversion'),
};
