/** The runtime of a pack with `--validate`. */
import '../../validation/index.js';

export { launch } from './index.js';
