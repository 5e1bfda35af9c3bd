/**
 * Canvases behind other window systems: the native platforms' surface commands, and the way into a worker.
 * @module webgpu-wsi/platforms
 */
export * from './surfaces.js';
export type { SupportQuery, SurfaceCommand } from './rules.js';
export { acceptCanvas, offerCanvas, type AcceptedCanvas, type CanvasOffer, type CanvasOfferMessage } from './worker.js';
export { observeCanvas, type CanvasObserver } from './observer.js';
