/**
 * A ready-made low-latency frame loop, built on the public API alone.
 * @module webgpu-wsi/presenter
 */
export { createPresenter } from './create.js';
export type { Frame, FrameStatistics, Presenter, PresenterOptions } from './types.js';
