/** Objects that Vulkan requires and graphics lacks. Their creation is refused by name, so a program can do without. */
import { unsupported } from './checks.js';
import { destructor } from './device.js';

/** The commands that would create and destroy them, by name. */
export const ABSENT_OBJECTS = {
  vkCreateBufferView: (): never => unsupported('texel buffers', 'Use a storage buffer'),
  vkCreateQueryPool: (): never => unsupported("queries that work as Vulkan's do", 'Do without the pool'),
  vkCreateSamplerYcbcrConversion: (): never => unsupported('samplerYcbcrConversion', 'Convert in the shader'),
  vkDestroyBufferView: destructor('bufferView'),
  vkDestroyQueryPool: destructor('queryPool'),
  vkDestroySamplerYcbcrConversion: destructor('ycbcrConversion'),
};
