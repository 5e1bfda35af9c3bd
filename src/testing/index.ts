/**
 * Tools for testing an engine: a clock stepped by hand, control over a headless surface, and virtual displays.
 * Unlike the commands, these throw on bad input.
 * @module webgpu-wsi/testing
 */
export { createSteppedClock, type SteppedClock, type SteppedClockOptions } from './stepped-clock.js';
export {
  controlHeadlessSurface,
  type HeadlessCapabilities,
  type HeadlessControl,
  type HeadlessOptions,
} from './headless-control.js';
export type { DisplayedImage } from './logged-output.js';
export { addVirtualDisplay, type VirtualDisplay, type VirtualDisplayOptions } from './virtual-display.js';
