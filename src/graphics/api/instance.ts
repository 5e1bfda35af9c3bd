import { command, TUPLE } from '../../api/call/command.js';
import { createInstance } from '../../api/core/instance.js';
import { refuseValue } from '../../base/failure.js';
import { SCRIPT } from '../../device/client.js';
import { drivers, type Graphics } from '../../dispatch/graphics.js';
import { VK_SUCCESS } from '../../registry/constants.js';
import { defaultGraphics } from './create-graphics.js';
import type * as vk from './types.js';

/** Creates an instance whose devices can draw. For an option of `createGraphics`, pass its result last. */
export const vkCreateInstance = command(
  'vkCreateInstance',
  TUPLE,
  (pCreateInfo: vk.VkInstanceCreateInfo, graphics?: Graphics | null): vk.VkOutcome<[vk.VkInstance]> => {
    const driver =
      drivers.get(graphics ?? defaultGraphics()) ?? refuseValue('graphics', graphics, 'Pass what createGraphics gives');
    return [VK_SUCCESS, createInstance(pCreateInfo, { listeners: [], client: SCRIPT, driver }).handle];
  },
);
