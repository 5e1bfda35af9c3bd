/**
 * A ready-made low-latency frame loop, and pacing for an engine that has a loop of its own.
 * @module webgpu-wsi/presenter
 */
export { createPresenter } from './create.js';
export { paceCanvas } from './paced/pace-canvas.js';
export type { CanvasPacing, Frame, FrameStatistics, PacingOptions, Presenter, PresenterOptions } from './types.js';
