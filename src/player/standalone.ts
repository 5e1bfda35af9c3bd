/** A pack's `player.js`, for a page with no bundler. */
export * from './element/index.js';
export * from './index.js';
