/**
 * Importing this installs the validation layer. An instance enables it by either of its names.
 * @module webgpu-wsi/validation
 */
import { installedLayers } from '../device/instance.js';
import { remember } from './history.js';
import { validate } from './layer.js';

/** The layer's name. `VK_LAYER_KHRONOS_validation` is accepted too. */
export const VK_LAYER_WEB_VALIDATION_NAME = 'VK_LAYER_WEB_validation';

installedLayers.push({
  names: [VK_LAYER_WEB_VALIDATION_NAME, 'VK_LAYER_KHRONOS_validation'],
  description: 'Checks the valid-usage rules of window-system integration',
  intercept: validate,
  observe: remember,
});
