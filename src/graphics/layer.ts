import type * as wsi from '../index.js';
import { commandsOf, type Layer } from '../wasm/commands/layer.js';
import * as barriers from './commands/barriers.js';
import * as clears from './commands/clears.js';
import * as labels from './commands/labels.js';
import * as pools from './commands/pools.js';
import { submitLayer } from './commands/submit.js';
import { Device } from './device.js';
import * as imageViews from './resources/image-view.js';
import * as images from './resources/unbound-image.js';

/** Every command of the graphics entry point. */
export const graphicsLayer: Layer = (program, next) => ({
  ...commandsOf(images, imageViews, pools, barriers, clears, labels),
  ...submitLayer(program, next),
  async vkCreateDevice(physicalDevice: wsi.VkPhysicalDevice, info: wsi.VkDeviceCreateInfo): Promise<unknown> {
    const outcome = await next.vkCreateDevice(physicalDevice, info);
    if (outcome[1]) Device.start(program, physicalDevice, outcome[1]);
    return outcome;
  },
});
